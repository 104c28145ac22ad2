// Package number reads bounds: numbers in the spellings of any country, and dates.
package number

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/decode"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

var (
	errEmpty     = errors.New("the bound is empty; give a number, or -inf or inf for no bound")
	errNotNumber = errors.New("is not a number; write it like 12.5, 1e6 or inf")
	errNaN       = errors.New("is not a bound; drop the row, or write -inf or inf for no bound")
	errTooLarge  = errors.New("is too large for float64; write -inf or inf for no bound")
	errTooSmall  = errors.New("is too small for float64 to tell from zero; rescale the column")
	errInexact   = errors.New("is an integer that float64 cannot hold exactly; subtract an offset or use a coarser unit")
	errNoLimit   = errors.New("is the limit of a 64-bit integer, which float64 cannot hold exactly; if it means no bound, write inf in its place, or -inf for a low bound")
	errComma     = errors.New("has a comma, as the file's separator does, so it is ambiguous; pass --decimal comma if that is a decimal comma, or --decimal point if it groups thousands")
)

// A Number is a cell's value, with what its spelling says about the file's decimal mark.
type Number struct {
	Value float64

	// Digits is 0 if Value, printed again, gives what was typed. Otherwise the cell has more digits
	// than a float64 holds, and Digits tells it from other cells that round to the same Value.
	Digits uint64

	Mark  byte // '.' or ',' if the spelling has a decimal mark or implies one
	Doubt bool // the mark could also group thousands, as in 1,234; Value takes it as decimal
}

// Parse reads any spelling of a number. The decimal mark is the given one, or if that is 0,
// whichever the cell's own form allows.
func Parse(cell []byte, mark byte) (Number, error) {
	text := asciiNumber(cell)
	sign, body := cutSign(text)
	switch {
	case text == "":
		return Number{}, errEmpty
	case body == "inf" || body == "infinity" || body == "∞":
		return Number{Value: math.Inf(1 - 2*len(sign))}, nil
	case body == "nan" || text == "nat":
		return Number{}, errNaN
	}
	mantissa, exponent, scaled := strings.Cut(body, "e")
	if _, power := cutSign(exponent); scaled && (power == "" || !words.AllDigits(power)) {
		return Number{}, errNotNumber
	}
	var n Number
	if mark == 0 {
		mark, n.Doubt = guessMark(mantissa)
		n.Doubt = n.Doubt && !scaled
	}
	if strings.ContainsAny(mantissa, ".,") {
		n.Mark = mark
	}
	whole, fraction, _ := strings.Cut(mantissa, string(mark))
	whole, ok := ungroup(whole)
	if !ok || !words.AllDigits(fraction) || whole+fraction == "" {
		return Number{}, errNotNumber
	}
	plain := sign + cmp.Or(whole, "0") + "." + fraction
	if scaled {
		plain += "e" + exponent
	}
	var err error
	if n.Value, err = toFloat(plain, whole, fraction, scaled); err != nil {
		return n, err
	}
	if quick, ok := parsePlain([]byte(plain), '.'); ok {
		n.Digits = quick.Digits
	} else {
		n.Digits = excessDigits(whole+fraction, n.Value, scaled)
	}
	return n, nil
}

// asciiNumber respells what word processors and East Asian keyboards make of a number.
func asciiNumber(cell []byte) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r == '–':
			return '-'
		case r == '\u00a0' || r == '\u2009' || r == '\u202f':
			return ' '
		case r == '’':
			return '\''
		case '！' <= r && r <= '～':
			return r - '！' + '!'
		}
		return r
	}, strings.ToLower(string(words.Trim(decode.Cell(cell)))))
}

func cutSign(text string) (minus, rest string) {
	if rest, ok := strings.CutPrefix(text, "-"); ok {
		return "-", rest
	}
	return "", strings.TrimPrefix(text, "+")
}

// guessMark takes the last point or comma as the decimal mark, unless it repeats.
func guessMark(mantissa string) (mark byte, doubt bool) {
	last := strings.LastIndexAny(mantissa, ".,")
	if last < 0 {
		return '.', false
	}
	mark = mantissa[last]
	if strings.IndexByte(mantissa, mark) < last {
		return '.' + ',' - mark, false // the other one
	}
	_, doubt = ungroup(mantissa)
	return mark, doubt
}

// ungroup drops thousands separators, if all are of one kind and stand where they should.
func ungroup(whole string) (digits string, ok bool) {
	first := strings.IndexAny(whole, "., '")
	if first < 0 {
		return whole, words.AllDigits(whole)
	}
	groups := strings.Split(whole, whole[first:first+1])
	ok = first >= 1 && first <= 3 && whole[0] != '0'
	for _, group := range groups[1:] {
		ok = ok && len(group) == 3
	}
	digits = strings.Join(groups, "")
	return digits, ok && words.AllDigits(digits)
}

// toFloat converts, and refuses to change what the number means.
func toFloat(text, whole, fraction string, scaled bool) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil:
		return 0, errTooLarge
	case value == 0 && strings.Trim(whole+fraction, "0") != "":
		return 0, errTooSmall
	case !scaled && math.Abs(value) >= 1<<53 && strings.Trim(fraction, "0") == "" &&
		strconv.FormatFloat(math.Abs(value), 'f', 0, 64) != strings.TrimLeft(whole, "0"):
		if size := math.Abs(value); size == 1<<63 || size == 1<<64 {
			return 0, errNoLimit
		}
		return 0, errInexact
	}
	return value, nil
}

// excessDigits works out [Number.Digits] for a mantissa that is too long, or too far from 1, for
// quotient. Up to 19 digits before an exponent are taken for a printed float64, as NumPy writes it.
func excessDigits(mantissa string, value float64, scaled bool) (digits uint64) {
	mantissa = strings.Trim(mantissa, "0")
	if len(mantissa) <= exactDigits || scaled && len(mantissa) <= wordDigits {
		return 0
	}
	printed, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(value), 'e', len(mantissa)-1, 64), "e")
	if printed[:1]+printed[2:] != mantissa {
		digits, _ = scanDigits([]byte(mantissa), 0, 0)
	}
	return digits
}

// IsNumeric reports a cell that is meant as a number, even if it is no valid bound.
func IsNumeric(cell []byte) bool {
	_, err := Parse(cell, 0)
	return !errors.Is(err, errNotNumber) && !errors.Is(err, errEmpty)
}

// Sum adds two numbers as the decimals that were typed, so that a box at 0.1 of width 0.2 ends
// at 0.3, where floating-point addition would make it overlap its neighbour.
func Sum(a, b float64) float64 {
	for scale := 1.0; scale <= 1e15 && (math.Abs(a)+math.Abs(b))*scale < 1e15; scale *= 10 {
		if wholeA, wholeB := math.Round(a*scale), math.Round(b*scale); wholeA/scale == a && wholeB/scale == b {
			return (wholeA + wholeB) / scale
		}
	}
	return a + b
}

// Compare orders two numbers with decimal points, so that 1 and 1.0 are the same. It is exact, since
// nanoseconds since 1970 do not fit a float64.
func Compare(a, b string) (order int, numeric bool) {
	x, okX := parsePlain([]byte(a), '.')
	y, okY := parsePlain([]byte(b), '.')
	if okX && okY && x.Value != y.Value {
		return cmp.Compare(x.Value, y.Value), true
	}
	exactX, exactY := exact(a), exact(b)
	if exactX == nil || exactY == nil {
		return 0, false
	}
	return exactX.Cmp(exactY), true
}

func exact(text string) *big.Rat {
	const longest = 64
	if len(text) > longest || strings.Trim(text, "0123456789.eE+-") != "" {
		return nil
	}
	n, err := Parse([]byte(text), '.')
	if err != nil && !errors.Is(err, errInexact) && !errors.Is(err, errNoLimit) {
		return nil
	}
	if n.Value == 0 && err == nil {
		return new(big.Rat) // whatever exponent it has
	}
	ratio, _ := new(big.Rat).SetString(text)
	return ratio
}
