package number

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"
)

// noon maps spellings of noon UTC on 31 January 2024 to whether they have a zone.
func noon() map[string]bool {
	return map[string]bool{
		"2024-01-31 12:00:00": false, "2024-01-31T12:00": false, "2024-01-31 12:00:00.000000": false, "20240131T120000": false,
		"2024-01-31T12:00:00Z": true, "2024-01-31 13:00:00+01:00": true, "2024-01-31T06:30:00-0530": true, "2024-01-31 14:00:00+02": true,
		"2024-01-31 12:00:00 UTC": true, "2024-01-31 13:00:00 +0100": true, "20240131T1200Z": true,

		"2024-01-31t12:00:00z": true, "2024-01-30T24:00:00-12:00": true, "2024-01-31T11:59:60.5Z": true, "2024-01-31 12:53:28+00:53:28": true,
		"2024-01-31T12": false, "2024-01-31T12:00:00,0": false, "2024-031T12:00": false, "2024-W05-3T12:00": false,

		"2024-01-31 12:00:00 +0000 UTC": true, "2024-01-31 13:00:00 +0100 CET m=+0.000012345": true, "2024-01-31 17:45:00 +0545 +0545": true,
		"2024-01-31 09:00:00 -0300 -03": true, "2024-01-31 22:00:00 +1000 ChST": true, "2024-01-31 13:00:00 +0100 BST": true,
		"Wed, 31 Jan 2024 13:00:00 +0100 (CET)": true, "Wed Jan 31 2024 13:00:00 GMT+0100 (Central European Standard Time)": true,

		"1/31/2024 12:00 PM": false, "31.01.2024 12:00": false, "31. 1. 2024, 12:00:00": false, "31-01-2024 12:00": false, "2024/1/31 12:00": false,
		"31 Jan 2024 12pm": false, "Jan 31, 2024 at 12:00\u202fp.m.": false, "Wednesday, January 31st, 2024, 1:00 PM GMT+1": true,
		"Wed, 31 Jan 2024 12:00:00 GMT": true, "31-JAN-24 12:00": false, "1/31/24 12:00 AM -12": true, "2024年1月31日 12:00": false,
	}
}

func TestParseDate(t *testing.T) {
	for text, wantZone := range noon() {
		if d, err := ParseDate([]byte(text), ""); err != nil || d.Zoned != wantZone || d.Number != (Number{Value: 1706702400}) || d.Days != 0 || !IsDate([]byte(text)) {
			t.Errorf("%s: got %+v, %v", text, d, err)
		}
	}
}

func TestDays(t *testing.T) {
	for _, c := range []struct {
		text  string
		order Order
		first string
		days  uint8
	}{
		{"2024-02", "", "2024-02-01", 29}, {"Sept 2023", "", "2023-09-01", 30}, {"2020-W53", "", "2020-12-28", 7}, {"2024-366", "", "2024-12-31", 1},
		{"2/2/2024", "", "2024-02-02", 1}, {"1/2/2024", DayFirst, "2024-02-01", 1}, {"1/2/2024", MonthFirst, "2024-01-02", 1},
		{"2024/01/02", DayFirst, "2024-01-02", 1}, {"2 Jan 2024", MonthFirst, "2024-01-02", 1}, {"01/02/03", YearFirst, "2001-02-03", 1},
		{"13/01/68", "", "2068-01-13", 1}, {"13/01/69", "", "1969-01-13", 1}, {"21JAN2024", "", "2024-01-21", 1}, {"0001-03-01 BC", "", "0000-03-01", 1},
	} {
		d, err := ParseDate([]byte(c.text), c.order)
		if got := time.Unix(int64(d.Value), 0).UTC().Format(time.DateTime); err != nil || got != c.first+" 00:00:00" || d.Days != c.days {
			t.Errorf("%s: got %d days from %s, %v", c.text, d.Days, got, err)
		}
	}
}

func TestBadDates(t *testing.T) {
	for want, texts := range map[error][]string{
		ErrEitherOrder: {"01/02/2024", "1.2.24 9:00"},
		errZoneName:    {"2024-01-31 12:00:00 CST", "0044-03-15 12:00:00 +0000 BCE"},
		errDate: {"2023-02-29", "31/04/2024", "13/13/2024", "0/5/2024", "2024-13", "2024-W53", "2024-01-31 24:00:01", "2024-01-31 12:60", "2024-01-31 12:00:61",
			"2024-01-31 13:00 PM", "2024-01-31 12", "2024-01-31T", "2024-01-31 12:30.5", "2024-01-31 12:00+25", "2024-01-31 to 2024-02-01",
			"2024-01-31T12:00:00+01:60", "2024-01-31T12:00:00-0160", "2024-01-31T12:00:00+01:00:60", "2024-01-31T12:00:00+24:00", "2024-01-31 12:00 +0100 or later"},
		ErrNoDate: {"2024-01 12:00", "Jan 31", "Jan-24", "Jan 21 08:00", "2024-Q1"},
	} {
		for _, text := range texts {
			if _, err := ParseDate([]byte(text), ""); !errors.Is(err, want) || !IsDate([]byte(text)) {
				t.Errorf("%s: got %v, or it is not known as a date", text, err)
			}
		}
	}
	if _, err := ParseDate([]byte("1/21/2024"), DayFirst); !errors.Is(err, ErrOtherOrder) {
		t.Errorf("against the order: got %v", err)
	}
	for _, text := range []string{"20240131", "1.234.567", "2024.01", "may", "chr1", "10.0.0.1", "12 m", "1 2 2024", "2024-001"} {
		if IsDate([]byte(text)) {
			t.Errorf("%s is taken for a date", text)
		}
	}
}

// FuzzDate holds ParseDate against package time, in every layout that the text has.
func FuzzDate(f *testing.F) {
	for text := range noon() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := ParseDate([]byte(text), DayFirst); err == nil && IsNumeric([]byte(text)) {
			t.Fatal("a date is a number too")
		}
		for _, c := range layouts() {
			want, err := time.Parse(c.layout, text)
			if err != nil || c.layout != time.RFC3339 && want.Format(c.layout) != text { // package time also takes signs and odd spaces
				continue
			}
			if _, offset := want.Zone(); max(offset, -offset) >= 24*3600 || strings.HasSuffix(text, ":60") { // and offsets that cannot be
				continue
			}
			if d, err := ParseDate([]byte(text), c.order); err != nil || d.Value < float64(want.Unix()) || d.Value > float64(want.Unix()+1) {
				t.Fatalf("as %s: got %+v, %v; want %v", c.layout, d, err, want)
			}
		}
	})
}

type layout struct {
	layout string
	order  Order
}

func layouts() []layout {
	return []layout{
		{time.RFC3339, ""}, {time.DateTime, ""}, {time.RFC1123Z, ""}, {"2006-01-02 15:04:05 -0700 UTC", ""}, {"2006/01/02", ""}, {"2006-01", ""}, {"2006-002", ""}, {"20060102T150405Z", ""},
		{"2 Jan 2006", ""}, {"January 2, 2006 3:04 PM", ""}, {"02-Jan-06", ""}, {"06/01/02", YearFirst},
		{"1/2/2006 3:04:05 PM", MonthFirst}, {"1/2/06", MonthFirst}, {"02.01.2006 15:04", DayFirst}, {"02-01-06", DayFirst},
	}
}

// FuzzWrittenDate writes an instant in each layout. With no order given, it is read rightly or not at all.
func FuzzWrittenDate(f *testing.F) {
	for _, seconds := range []uint32{0, 1706702400, 1709164800, 1704153600, math.MaxUint32} {
		f.Add(seconds)
	}
	f.Fuzz(func(t *testing.T, seconds uint32) {
		for _, c := range layouts() {
			text := time.Unix(int64(seconds), 0).UTC().Format(c.layout)
			want, _ := time.Parse(c.layout, text)
			d, err := ParseDate([]byte(text), c.order)
			if err != nil || d.Value != float64(want.Unix()) {
				t.Fatalf("%s: got %+v, %v", text, d, err)
			}
			if alone, err := ParseDate([]byte(text), ""); c.order != YearFirst && alone != d && !errors.Is(err, ErrEitherOrder) {
				t.Fatalf("%s with no order: got %+v, %v", text, alone, err)
			}
		}
	})
}
