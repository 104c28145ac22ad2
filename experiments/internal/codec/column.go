// Package codec reads and writes the raw CSV files of runs, comparisons and the peer benchmark.
// A row's type lists its columns once, and that list serves for both.
package codec

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Column converts one field of a row to and from its text.
type Column struct {
	Name   string
	Format func() string
	Parse  func(string) error // its error can follow "want"
	IsText bool               // it is no quantity
	added  bool
}

// Added marks a column that a later format added. A file may lack it, and its cells then read as empty.
func Added(c Column) Column {
	c.added = true
	return c
}

// Text is any text.
func Text(name string, field *string) Column {
	return Column{
		Name:   name,
		IsText: true,
		Format: func() string { return *field },
		Parse:  func(s string) error { *field = s; return nil },
	}
}

// Word is one of allowed if any are given, and otherwise a lower-case name.
func Word[T ~string](name string, field *T, allowed ...T) Column {
	return Column{
		Name:   name,
		IsText: true,
		Format: func() string { return string(*field) },
		Parse: func(s string) error {
			*field = T(s)
			if len(allowed) > 0 && !slices.Contains(allowed, *field) {
				return fmt.Errorf("one of %v", allowed)
			}
			if len(allowed) == 0 && (s == "" || strings.Trim(s, "abcdefghijklmnopqrstuvwxyz0123456789-") != "") {
				return errors.New("a name in lower-case letters, digits and hyphens")
			}
			return nil
		},
	}
}

// OrNothing writes the zero value of a field as an empty cell, and any other as c does.
func OrNothing[T comparable](field *T, c Column) Column {
	var zero T
	return EmptyFor(zero, field, c)
}

// EmptyFor is c, except that one value of the field is the empty cell.
func EmptyFor[T comparable](value T, field *T, c Column) Column {
	format, parse := c.Format, c.Parse
	c.Format = func() string {
		if *field == value {
			return ""
		}
		return format()
	}
	c.Parse = func(s string) error {
		if *field = value; s == "" {
			return nil
		}
		return parse(s)
	}
	return c
}

// Instant is written in UTC, to a millisecond.
func Instant(name string, field *time.Time) Column {
	return Column{
		Name:   name,
		IsText: true,
		Format: func() string { return field.UTC().Format("2006-01-02T15:04:05.000Z") },
		Parse: func(s string) (err error) {
			if *field, err = time.Parse(time.RFC3339, s); err != nil {
				return errors.New("a time such as 2026-01-31T12:00:00.000Z")
			}
			return nil
		},
	}
}

// Integer is a whole number of at least least.
func Integer[T int | int64](name string, field *T, least T) Column {
	return Column{
		Name:   name,
		Format: func() string { return strconv.FormatInt(int64(*field), 10) },
		Parse: func(s string) error {
			v, err := strconv.ParseInt(s, 10, 64)
			if *field = T(v); err != nil || *field < least {
				return fmt.Errorf("an integer of at least %d", least)
			}
			return nil
		},
	}
}

// Number is finite and not negative. It is written with every digit.
func Number(name string, field *float64) Column {
	return Column{
		Name:   name,
		Format: func() string { return strconv.FormatFloat(*field, 'f', -1, 64) },
		Parse: func(s string) error {
			v, err := strconv.ParseFloat(s, 64)
			if *field = v; err != nil || v < 0 || math.IsNaN(v) || math.IsInf(v, 0) {
				return errors.New("a finite number of at least 0")
			}
			return nil
		},
	}
}

// Seed is an unsigned integer, but no quantity.
func Seed(name string, field *uint64) Column {
	return Column{
		Name:   name,
		IsText: true,
		Format: func() string { return strconv.FormatUint(*field, 10) },
		Parse: func(s string) (err error) {
			if *field, err = strconv.ParseUint(s, 10, 64); err != nil {
				return errors.New("an unsigned integer")
			}
			return nil
		},
	}
}

// Checksum is written with a prefix so that no tool takes it for a decimal.
func Checksum(name string, field *uint64) Column {
	const width = len("0x") + 16
	return Column{
		Name:   name,
		IsText: true,
		Format: func() string { return fmt.Sprintf("0x%016x", *field) },
		Parse: func(s string) (err error) {
			digits, prefixed := strings.CutPrefix(s, "0x")
			if *field, err = strconv.ParseUint(digits, 16, 64); err != nil || !prefixed || len(s) != width {
				return errors.New("0x and 16 hexadecimal digits")
			}
			return nil
		},
	}
}
