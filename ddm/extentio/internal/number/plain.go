package number

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

const (
	exactDigits   = 15 // so many decimal digits always fit a float64's 53 bits
	printedDigits = 17 // so many tell any two float64s apart
	wordDigits    = 19 // and so many fit a uint64
)

var powersOfTen = [wordDigits + 1]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// parsePlain reads a cell that has the usual spelling. Parse is for the rest.
func parsePlain(cell []byte, mark byte) (n Number, ok bool) {
	n, length := ScanPlain(cell, mark)
	return n, length > 0 && length == len(cell)
}

// ScanPlain reads an optional minus, digits, a fraction after mark and an exponent from the start of
// text. The length is 0 if there is no such number, or if it needs a closer look.
func ScanPlain(text []byte, mark byte) (n Number, length int) {
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	mantissa, end := scanFour(text, start)
	mantissa, end = scanDigits(text, end, mantissa)
	whole, fraction := end-start, 0
	if whole == 0 || whole > exactDigits {
		return n, 0
	}
	if end < len(text) && text[end] == mark {
		mantissa, end = scanEight(text, end+1, mantissa)
		mantissa, end = scanDigits(text, end, mantissa)
		fraction = end - start - whole - 1
		n.Mark, n.Doubt = mark, fraction == 3 && whole <= 3 && text[start] != '0'
	}
	switch {
	case end < len(text) && text[end]|0x20 == 'e':
		return scanScaled(text, end+1, mantissa, whole+fraction, fraction, n.Mark)
	case fraction == 0:
		n.Value = float64(int64(mantissa))
	case whole+fraction <= exactDigits:
		n.Value = float64(int64(mantissa)) / float64(int64(powersOfTen[fraction]))
	case whole+fraction <= wordDigits:
		n.Value, n.Digits = quotient(mantissa, fraction)
	default:
		significant := bytes.TrimLeft(text[:end], "-0.,")
		return parseLong(text[:end], n.Mark, len(significant) > printedDigits)
	}
	if start == 1 {
		n.Value = -n.Value
	}
	return n, end
}

func scanDigits(text []byte, at int, value uint64) (uint64, int) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		value = value*10 + uint64(text[at]-'0')
	}
	return value, at
}

// scanScaled goes on from just after the e of a number whose mantissa has so many digits, and so many of
// them after its mark.
func scanScaled(text []byte, at int, mantissa uint64, digits, fraction int, mark byte) (Number, int) {
	power, end := scanExponent(text, at)
	if power > fraction || max(digits, fraction-power) > wordDigits || end == 0 {
		return parseLong(text[:end], mark, digits > wordDigits)
	}
	n := Number{Mark: mark}
	if n.Value, n.Digits = quotient(mantissa, fraction-power); text[0] == '-' {
		n.Value = -n.Value
	}
	return n, end
}

// scanEight reads eight digits at once, or nothing if there are fewer.
func scanEight(text []byte, at int, value uint64) (uint64, int) {
	const ones = 0x0101010101010101
	if len(text)-at < 8 {
		return value, at
	}
	digits := binary.LittleEndian.Uint64(text[at:]) ^ '0'*ones
	if (digits|(digits+6*ones))&(0xf0*ones) != 0 {
		return value, at
	}
	// Each multiplication joins neighbours: digits into pairs, pairs into fours, and those into one number.
	digits = digits * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	digits = digits * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return value*1e8 + digits*(10000<<32+1)>>32, at + 8
}

// scanFour is like scanEight, for the start of a number.
func scanFour(text []byte, at int) (uint64, int) {
	const ones = 0x01010101
	if len(text)-at < 4 {
		return 0, at
	}
	digits := binary.LittleEndian.Uint32(text[at:]) ^ '0'*ones
	if (digits|(digits+6*ones))&(0xf0*ones) != 0 {
		return 0, at
	}
	return uint64(digits * (10<<8 + 1) >> 8 & 0x00ff00ff * (100<<16 + 1) >> 16), at + 4
}

// scanExponent reads a sign and up to three digits. The end is 0 if they are not there.
func scanExponent(text []byte, at int) (power, end int) {
	sign := 1
	if at < len(text) && text[at] == '-' {
		sign, at = -1, at+1
	} else if at < len(text) && text[at] == '+' {
		at++
	}
	size, end := scanDigits(text, at, 0)
	if end == at || end > at+3 {
		return 0, 0
	}
	return sign * int(size), end
}

// quotient returns a over 10 to the power of places, correctly rounded, and its [Number.Digits].
func quotient(a uint64, places int) (value float64, digits uint64) {
	b := powersOfTen[places]
	if a == 0 || a|b < 1<<52 {
		return float64(int64(a)) / float64(b), 0
	}
	shiftA, shiftB := bits.LeadingZeros64(a)&63, bits.LeadingZeros64(b)&63 // the masks save the shifts a check
	q, remainder := bits.Div64(a<<shiftA>>2, a<<shiftA<<62, b<<shiftB)     // 62 or 63 bits
	sticky := min(remainder, 1)                                            // so that what is just above a tie does not round as one
	rounded := float64(int64(q | sticky))
	scale := math.Float64frombits(uint64(1023-62+shiftB-shiftA) << 52)

	// How far the value is from a/b, in units of the last digit that was typed, trailing zeros aside.
	off := math.Abs(float64(int64(q-uint64(rounded)))*float64(b)+float64(remainder>>shiftB)) * scale
	for ; off > 0.5001; a, off = a/10, off/10 {
		if a%10 != 0 {
			return rounded * scale, a
		}
	}
	return rounded * scale, 0
}

// parseLong leaves a number to strconv. suspect is set if it has more digits than programs print of a float64.
func parseLong(text []byte, mark byte, suspect bool) (Number, int) {
	if mark == ',' {
		return Number{}, 0
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil || value == 0 {
		return Number{}, 0
	}
	n := Number{Value: value, Mark: mark}
	if suspect {
		mantissa, _, scaled := strings.Cut(strings.ToLower(string(bytes.TrimLeft(text, "-"))), "e")
		n.Digits = excessDigits(strings.Replace(mantissa, ".", "", 1), value, scaled)
	}
	return n, len(text)
}
