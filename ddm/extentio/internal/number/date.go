package number

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"
)

// An Order is that of the day, the month and the year, in a date such as 01/02/03. It is empty if not known.
type Order string

// The orders.
const (
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

// The faults of [ParseDate] that its caller can do something about.
var (
	ErrNoDate      = errors.New("is no date")
	ErrEitherOrder = errors.New("is a date whose day and month could be in either order")
	ErrOtherOrder  = errors.New("is a date whose day, month and year are in another order")
)

var (
	errDate      = errors.New("is a date, but not a valid one, or not in a known spelling; write it like 2024-01-31, 2024-01-31 12:30:00 or 31 Jan 2024")
	errZoneName  = errors.New("has a time zone's abbreviation, and those differ between countries; write its offset, such as +01:00")
	errTimeOfDay = errors.New("is a time without a date; write it like 2024-01-31 12:30:00, or as a number of seconds")
)

const month = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?`

var (
	dateLike = regexp.MustCompile(`(?i)^([a-z]{3,9},? )?(` + // a weekday
		`(\d{4}|\d\d?)[-/.年] ?\d\d?[-/.月] ?(\d{4}|\d\d?)|\d{8}T\d+|\d{4}-(\d\d|w\d\d|q\d)|` +
		`\d\d?(st|nd|rd|th|\.)?[-/ ]?` + month + `[-/, ]*\d{2,4}|` + month + `[-/ ]+\d{1,4}(st|nd|rd|th)?)($|[ ,:TZ日])`)
	timeOfDay = regexp.MustCompile(`(?i)^\d\d?:\d\d(:\d\d)?([.,]\d+)? ?([ap]m|z)?$`)
	// zoneAfterOffset is the name that may follow an offset, and adds nothing to it: Go's CET or +0545, perhaps
	// with its monotonic clock, or the (CET) of mail and JavaScript. BCE is an era, and no zone.
	zoneAfterOffset = regexp.MustCompile(`^ ([AC-Z][A-Za-z]{2,4}|B[A-Z]{1,3}T|[+-]\d{2,4}|\([A-Za-z ]+\))( m=[+-][\d.]+)?$`)

	otherMarks = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "−", "-", "年", "-", "月", "-", "日", "")
)

// IsDate reports a cell that is meant as a date, valid or not. A day of the year, as in 2024-031,
// is more often a serial number.
func IsDate(cell []byte) bool {
	_, err := ParseDate(cell, "")
	return err == nil && len(cell) != len("2024-031") || len(cell) >= len("May 1") && dateLike.Match(cell) && !IsNumeric(cell)
}

// IsTimeOfDay reports a cell such as 12:30:00.
func IsTimeOfDay(cell []byte) bool { return timeOfDay.Match(cell) }

// A Date is a date, or a date and a time, in seconds since 1970. One without a zone is taken as UTC.
type Date struct {
	Number
	Zoned   bool
	Days    uint8 // how many it names: 1, or those of a week or a month; 0 if it has a time of day
	Shows   Order // the only order in which its numbers are a date, if its spelling leaves that open
	Guessed int   // the year, if only two of its digits were typed
}

// ParseDate reads a date as ISO 8601, programs and people write it. Any fault but [ErrNoDate] is that of a date.
func ParseDate(cell []byte, order Order) (d Date, err error) {
	if len(cell) < len("1/1/24") {
		return d, ErrNoDate
	}
	if slices.Max(cell) > '~' {
		cell = []byte(otherMarks.Replace(string(cell)))
	}
	s := scanner{rest: cell}
	year, month, day, err := s.day(order, &d)
	if err != nil {
		return d, err
	}
	var seconds, nanoseconds int
	if s.startsTime() && d.Days == 1 {
		d.Days = 0
		seconds, nanoseconds = s.clock()
		seconds -= s.zone(&d)
	}
	if s.skip(" "); s.word("bc") {
		year = 1 - year
	}
	if d.Days == 0 && !s.bad && len(s.rest) > 2 && len(bytes.TrimFunc(s.rest, func(r rune) bool { return 'A' <= r && r <= 'Z' })) == 0 {
		return d, errZoneName
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if s.bad || len(s.rest) > 0 || month < 1 || month > 12 || midnight.Day() != day {
		return d, errDate
	}
	whole := midnight.Unix() + int64(seconds)
	d.Value = float64(whole) + float64(nanoseconds)/1e9
	// A float64 tells microseconds apart for 2^33 seconds on either side of 1970.
	if nanoseconds%1000 != 0 || max(whole, -whole) >= 1<<33 {
		d.Digits = uint64(nanoseconds)
	}
	return d, nil
}

// day reads a date up to its time of day.
func (s *scanner) day(order Order, d *Date) (year, month, day int, err error) {
	d.Days = 1
	if s.name(weekdays) > 0 {
		s.skip("., ")
	}
	a := s.field()
	mark := s.mark()
	switch {
	case a.digits == 8 && mark == 0 && s.has("Tt"):
		return a.value / 1e4, a.value / 100 % 100, a.value % 100, nil
	case a.digits == 4 && mark == '-' && s.take("Ww"):
		return s.week(a.value, d)
	}
	b := s.field()
	switch isLast := len(s.rest) == 0; {
	case a.digits == 4 && mark == '-' && b.digits == 3:
		date := time.Date(a.value, 1, b.value, 0, 0, 0, 0, time.UTC)
		s.bad = date.Year() != a.value
		return a.value, int(date.Month()), date.Day(), nil
	case isLast && a.isName() && b.digits == 4:
		a, b = b, a
		fallthrough
	case isLast && a.digits == 4 && (mark == '-' && b.digits == 2 || b.isName()):
		d.Days = uint8(time.Date(a.value, time.Month(b.value)+1, 0, 0, 0, 0, 0, time.UTC).Day())
		return a.value, b.value, 1, nil
	}
	isNamed, sameMarks := a.isName() || b.isName(), s.mark() == mark && mark != 0 && mark != ' '
	c := s.field()
	switch {
	case !isNamed && !sameMarks, !b.isShort(), c.digits == 0, !a.isShort() && a.digits != 4, a.isName() && b.isName():
		return 0, 0, 0, ErrNoDate
	case c.digits <= 2 && (a.digits == 4 || a.digits == 2 && order == YearFirst):
		a, c = c, a
	case a.digits == 4 || c.digits != 2 && c.digits != 4 || s.has(":") && c.digits == 2: // Jan 21 08:00 has no year
		return 0, 0, 0, ErrNoDate
	case a.isName():
		a, b = b, a
	case isNamed, a.value == b.value && order != YearFirst:
	default:
		if a.value > 12 && a.value <= 31 && b.value <= 12 {
			d.Shows = DayFirst
		} else if b.value > 12 && b.value <= 31 && a.value <= 12 {
			d.Shows = MonthFirst
		} else if max(a.value, b.value) > 12 || min(a.value, b.value) == 0 {
			return 0, 0, 0, errDate
		} else if order == "" {
			return 0, 0, 0, ErrEitherOrder
		}
		if order == YearFirst || order != "" && d.Shows != "" && order != d.Shows {
			return 0, 0, 0, ErrOtherOrder
		}
		if order == MonthFirst || d.Shows == MonthFirst {
			a, b = b, a
		}
	}
	if c.digits == 2 {
		c.value = 1969 + (c.value+31)%100 // as in POSIX
		d.Guessed = c.value
	}
	return c.value, b.value, a.value, nil
}

// week reads the rest of 2024-W05 or 2024-W05-3.
func (s *scanner) week(year int, d *Date) (_, month, day int, err error) {
	week, weekday := s.number(2), 1
	if d.Days = 7; s.take("-") {
		weekday, d.Days = s.number(1), 1
	}
	fourth := time.Date(year, 1, 4, 0, 0, 0, 0, time.UTC) // which is always in week 1
	date := fourth.AddDate(0, 0, 7*(week-1)+weekday-1-int(fourth.Weekday()+6)%7)
	if y, w := date.ISOWeek(); y != year || w != week {
		s.bad = true
	}
	return date.Year(), int(date.Month()), date.Day(), nil
}

// startsTime passes over what joins a date to its time of day, and reports whether one follows.
func (s *scanner) startsTime() bool {
	if s.marked = s.take("Tt"); !s.marked && s.skip(", ") && s.word("at") {
		s.skip(" ")
	}
	s.bad = s.bad || s.marked && !s.has(digits)
	return s.has(digits)
}

// clock reads a time of day. All of a leap second is the start of the next minute.
func (s *scanner) clock() (seconds, nanoseconds int) {
	hour, minute, second, parts := s.sixties()
	if parts == 3 && s.take(".,") {
		s.bad = s.bad || !s.has(digits)
		for scale := int(1e8); s.has(digits); scale /= 10 {
			nanoseconds += scale * s.number(1)
		}
	}
	s.skip(" ")
	if pm := s.word("pm") || s.word("p.m."); pm || s.word("am") || s.word("a.m.") {
		s.bad = s.bad || hour > 12 || hour == 0 && pm
		if hour %= 12; pm {
			hour += 12
		}
	} else if s.compact && !s.marked { // 2024-01-31 12 may be anything
		s.bad = true
	}
	if second == 60 {
		nanoseconds = 0
	}
	seconds = 3600*hour + 60*minute + second
	s.bad = s.bad || minute > 59 || hour > 23 && seconds+nanoseconds > 24*3600
	return seconds, nanoseconds
}

// zone reads a time zone, if there is one, as seconds east of UTC.
func (s *scanner) zone(d *Date) (offset int) {
	s.skip(" ")
	d.Zoned = s.word("utc") || s.word("gmt") || s.word("z")
	west := s.has("-")
	if !s.take("+-") {
		return 0
	}
	hours, minutes, seconds, _ := s.sixties()
	d.Zoned, offset = true, 3600*hours+60*minutes+seconds
	if len(s.rest) > 0 && zoneAfterOffset.Match(s.rest) {
		s.rest = nil
	}
	if s.bad = s.bad || hours > 23 || max(minutes, seconds) > 59; west {
		return -offset
	}
	return offset
}
