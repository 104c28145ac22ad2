package extentio

import (
	"fmt"
	"slices"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
)

// Format is a kind of extent file.
type Format string

// The formats. With the zero Format, the file's name and content decide.
const (
	CSV Format = "csv" // a table, whatever its separator
	BED Format = "bed"
	GFF Format = "gff" // GFF3, GFF2 or GTF
)

// Decimal is the mark between a number's whole part and its fraction.
type Decimal string

// The decimal marks. With the zero Decimal, the file's own numbers decide.
const (
	Point Decimal = "point" // 1.234 has a fraction; 1,234 is over a thousand
	Comma Decimal = "comma" // 1,234 has a fraction; 1.234 is over a thousand
)

// DateOrder is the order of the numbers in a date such as 01/02/03.
type DateOrder string

// The orders. With the zero DateOrder, the file's own dates decide between the first two.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// LastDay says whether a range whose high bound is a date, with no time, includes that day.
type LastDay string

// With the zero LastDay the day is excluded, with a warning if that loses pairs.
const (
	Included LastDay = "included"
	Excluded LastDay = "excluded"
)

// Options say what a file does not say about itself. The zero value suits nearly every file.
type Options struct {
	// Columns names a table's columns, in one of two ways: a name for each column in order, which
	// replaces the header if there is one; or entries "old=new", which rename columns of the header.
	// A column named "" or "_" is ignored. A renaming that fits neither of two files is an error in [Align].
	Columns []string

	Format    Format
	Decimal   Decimal
	DateOrder DateOrder
	LastDay   LastDay

	// OpenEnds takes a table's low or high bound that is empty, NA or NULL as no bound. Otherwise it is an error.
	OpenEnds bool

	// Closed says that extents that only touch will match. It changes no bound, only what is worth a warning.
	Closed bool

	// Encoding is a WHATWG label such as "windows-1251" or "shift_jis". By default UTF-8 and UTF-16
	// are recognised, and other text is taken as Windows-1252.
	Encoding string

	// Beside is the name of the file that this one will be matched with. If it names a BED or GFF file,
	// then content that could be either BED or a table with no header is taken as BED.
	Beside string
}

// Validate reports options that no file could be read with.
func (o Options) Validate() error {
	if !slices.Contains([]Format{"", CSV, BED, GFF}, o.Format) {
		return fmt.Errorf("unknown input format %q: use csv, bed or gff", o.Format)
	}
	if !slices.Contains([]Decimal{"", Point, Comma}, o.Decimal) {
		return fmt.Errorf("unknown decimal mark %q: use point or comma", o.Decimal)
	}
	if !slices.Contains([]DateOrder{"", DayFirst, MonthFirst, YearFirst}, o.DateOrder) {
		return fmt.Errorf("unknown date order %q: use dmy, mdy or ymd", o.DateOrder)
	}
	if !slices.Contains([]LastDay{"", Included, Excluded}, o.LastDay) {
		return fmt.Errorf("unknown choice %q for the last day: use included or excluded", o.LastDay)
	}
	if _, err := htmlindex.Get(o.Encoding); o.Encoding != "" && err != nil {
		return fmt.Errorf("unknown encoding %q: use a name such as windows-1251, gbk or shift_jis", o.Encoding)
	}
	return o.naming().Validate()
}

func (o Options) naming() roles.Naming { return o.Columns }

func (d Decimal) mark() byte { return map[Decimal]byte{Point: '.', Comma: ','}[d] }
