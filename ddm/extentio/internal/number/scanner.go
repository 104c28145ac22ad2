package number

import (
	"bytes"
	"strings"
)

const digits = "0123456789"

var (
	months   = strings.Fields("january february march april may june july august september october november december")
	weekdays = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

// A scanner takes the parts of a date off the start of a text.
type scanner struct {
	rest    []byte
	bad     bool // a part was missing, or out of range
	marked  bool // by a T before the time of day
	compact bool // the last time had no colon
}

// has reports whether one of some characters comes next.
func (s *scanner) has(chars string) bool {
	return len(s.rest) > 0 && strings.IndexByte(chars, s.rest[0]) >= 0
}

func (s *scanner) take(chars string) bool {
	found := s.has(chars)
	if found {
		s.rest = s.rest[1:]
	}
	return found
}

func (s *scanner) skip(chars string) (found bool) {
	for s.take(chars) {
		found = true
	}
	return found
}

// word takes a word in any letter case, unless a letter follows it.
func (s *scanner) word(word string) bool {
	n := len(word)
	if len(s.rest) < n || s.rest[0]|0x20 != word[0] || !bytes.EqualFold(s.rest[:n], []byte(word)) || len(s.rest) > n && isLetter(s.rest[n]) {
		return false
	}
	s.rest = s.rest[n:]
	return true
}

func isLetter(c byte) bool { return c|0x20-'a' < 26 }

// name takes one of some names, or three or more of its first letters, and returns its place from 1, or 0.
func (s *scanner) name(names []string) int {
	n := 0
	for n < len(s.rest) && isLetter(s.rest[n]) {
		n++
	}
	for i := 0; n >= 3 && i < len(names); i++ {
		if n <= len(names[i]) && s.word(names[i][:n]) {
			return i + 1
		}
	}
	return 0
}

// number takes exactly so many digits.
func (s *scanner) number(length int) int {
	value, end := scanDigits(s.rest[:min(length, len(s.rest))], 0, 0)
	s.rest, s.bad = s.rest[end:], s.bad || end < length
	return int(value)
}

// A field is a number of so many digits, or with none, a month by its name.
type field struct{ value, digits int }

func (f field) isName() bool { return f.digits == 0 && f.value > 0 }

func (f field) isShort() bool { return f.isName() || f.digits == 1 || f.digits == 2 }

func (s *scanner) field() field {
	value, end := scanDigits(s.rest, 0, 0)
	if end == 0 {
		return field{value: s.name(months)}
	}
	s.rest = s.rest[end:]
	_ = end <= 2 && s.has("sSnNrRtT") && (s.word("st") || s.word("nd") || s.word("rd") || s.word("th"))
	return field{int(value), end}
}

// mark takes what stands between two fields. It returns a space for a comma, and 0 for nothing.
func (s *scanner) mark() (mark byte) {
	if s.has("-/.") {
		mark, s.rest = s.rest[0], s.rest[1:]
	}
	if s.skip(", ") && mark == 0 {
		return ' '
	}
	return mark
}

// sixties takes hours, and perhaps minutes and seconds, as in 9:30:00 or 093000.
func (s *scanner) sixties() (hours, minutes, seconds, parts int) {
	_, length := scanDigits(s.rest, 0, 0)
	values := [3]int{s.number(min(max(length, 1), 2))}
	s.compact = length > 2 || !s.has(":")
	for parts = 1; parts < 3 && (s.compact && s.has(digits) || !s.compact && s.take(":")); parts++ {
		values[parts] = s.number(2)
	}
	s.bad = s.bad || max(values[1], values[2]) > 60
	return values[0], values[1], values[2], parts
}
