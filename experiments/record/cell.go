package record

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// cell converts one field of a row to and from its text.
type cell struct {
	format func() string
	parse  func(string) error
	isText bool
}

func text(field *string) cell {
	return cell{
		isText: true,
		format: func() string { return *field },
		parse:  func(s string) error { *field = s; return nil },
	}
}

// word is a lower-case name, and one of allowed if any are given.
func word[T ~string](field *T, allowed ...T) cell {
	return cell{
		isText: true,
		format: func() string { return string(*field) },
		parse: func(s string) error {
			*field = T(s)
			if len(allowed) > 0 && !slices.Contains(allowed, *field) {
				return fmt.Errorf("one of %v", allowed)
			}
			if s == "" || strings.Trim(s, "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
				return errors.New("a name in lower-case letters, digits and hyphens")
			}
			return nil
		},
	}
}

// orNothing writes the zero value of a field as an empty cell, and any other as c does.
func orNothing[T comparable](field *T, c cell) cell {
	var zero T
	return emptyFor(zero, field, c)
}

// emptyFor is c, except that one value of the field is the empty cell.
func emptyFor[T comparable](value T, field *T, c cell) cell {
	return cell{
		isText: c.isText,
		format: func() string {
			if *field == value {
				return ""
			}
			return c.format()
		},
		parse: func(s string) error {
			if *field = value; s == "" {
				return nil
			}
			return c.parse(s)
		},
	}
}

// instant is written in UTC, to a millisecond.
func instant(field *time.Time) cell {
	return cell{
		isText: true,
		format: func() string { return field.UTC().Format("2006-01-02T15:04:05.000Z") },
		parse: func(s string) (err error) {
			if *field, err = time.Parse(time.RFC3339, s); err != nil {
				return errors.New("a time such as 2026-01-31T12:00:00.000Z")
			}
			return nil
		},
	}
}

func integer[T int | int64](field *T, least T) cell {
	return cell{
		format: func() string { return strconv.FormatInt(int64(*field), 10) },
		parse: func(s string) error {
			v, err := strconv.ParseInt(s, 10, 64)
			if *field = T(v); err != nil || *field < least {
				return fmt.Errorf("an integer of at least %d", least)
			}
			return nil
		},
	}
}

func number(field *float64) cell {
	return cell{
		format: func() string { return strconv.FormatFloat(*field, 'f', -1, 64) },
		parse: func(s string) error {
			v, err := strconv.ParseFloat(s, 64)
			if *field = v; err != nil || v < 0 || math.IsNaN(v) || math.IsInf(v, 0) {
				return errors.New("a finite number of at least 0")
			}
			return nil
		},
	}
}

func seed(field *uint64) cell {
	return cell{
		isText: true,
		format: func() string { return strconv.FormatUint(*field, 10) },
		parse: func(s string) (err error) {
			if *field, err = strconv.ParseUint(s, 10, 64); err != nil {
				return errors.New("an unsigned integer")
			}
			return nil
		},
	}
}

// checksum is written with a prefix so that no tool takes it for a decimal.
func checksum(field *uint64) cell {
	const width = len("0x") + 16
	return cell{
		isText: true,
		format: func() string { return fmt.Sprintf("0x%016x", *field) },
		parse: func(s string) (err error) {
			digits, prefixed := strings.CutPrefix(s, "0x")
			if *field, err = strconv.ParseUint(digits, 16, 64); err != nil || !prefixed || len(s) != width {
				return errors.New("0x and 16 hexadecimal digits")
			}
			return nil
		},
	}
}

// optional is a count that not every host can report. Unknown is the empty cell.
func optional(field *int64) cell { return emptyFor(Unknown, field, integer(field, 0)) }
