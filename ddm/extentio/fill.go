package extentio

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math"
	"regexp"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
)

// estimateRows is how many rows are read before the size of the whole is estimated from them.
const estimateRows = 4096

var (
	totalRow  = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|totale):?$`)
	kindTitle = regexp.MustCompile(`(?i)^[#\s]+(subscriptions|updates)\b`)
)

// A filler appends the rows of a table to a file.
type filler struct {
	*File
	table  *table
	spaces spaceNumbers

	shortcut bool   // rows may take it once the first numbers have been read
	roles    []role // nil until then

	steady []int // see [roles.Layout.Steady]
}

// fill reads to the end of a file of the given size, which is 0 if unknown.
func (f *filler) fill(size int64) error {
	t := f.table
	for rows := 0; ; {
		line, err := t.next()
		if err != nil {
			return f.finish(err)
		}
		if len(f.Set.Bounds)+len(t.bounds) > cap(f.Set.Bounds) && rows >= estimateRows {
			f.grow(float64(size) / float64(t.read))
		}
		if !f.appendPlain(line) {
			isData, err := f.appendRow(line)
			if err != nil {
				return err
			}
			if !isData {
				f.warnOfSecondTable(line)
				continue
			}
		}
		if rows++; rows == math.MaxInt32 {
			return t.errorf(t.line, "", "there are %d extents or more; split the file", rows)
		}
	}
}

// warnOfSecondTable speaks of a comment among the rows that names a kind of extent, or after which the ids start again.
func (f *filler) warnOfSecondTable(line []byte) {
	t, last := f.table, f.Set.Len()-1
	if f.format != CSV || last < 0 || !isComment(line) {
		return
	}
	isTitle := kindTitle.Match(line) // before looking ahead, which overwrites the line
	next := top{source: t.source, hashedData: true}.row(0, t.separator).cells
	if isTitle || t.ID != absent && t.ID < len(next) && string(next[t.ID]) == f.ID(0) && f.ID(last) != f.ID(0) {
		t.warn(t.line, "", "a second table seems to start here, but all rows are read as one set; give each table a file of its own, or delete this line")
	}
}

func (f *filler) finish(err error) error {
	if !errors.Is(err, io.EOF) {
		return err
	}
	f.SpaceNames = f.spaces.names
	if last := f.Set.Len() - 1; last > 0 && f.format == CSV && totalRow.MatchString(f.ID(last)) {
		f.table.warn(0, "", "the last row, "+words.Quote(f.ID(last))+", is read as an extent; delete it if it is a spreadsheet's sum")
	}
	f.warnOfCircles()
	return f.table.finish()
}

// appendRow takes any row, and says what is wrong with a bad one.
func (f *filler) appendRow(line []byte) (isData bool, err error) {
	t := f.table
	if t.format != CSV {
		isData, err = t.splitFeature(line)
	} else if isData, err = t.splitRow(line); isData && t.Header == nil && isFrequencyRow(t.cells) {
		err = t.errorf(t.rowLine, "", "%s", audacityAdvice)
	} else if isData {
		err = t.checkWidth()
	}
	if !isData || err != nil {
		return false, err
	}
	if f.Set.Bounds, err = t.appendBounds(f.Set.Bounds); err != nil {
		return false, err
	}
	f.excess = append(f.excess, t.excess...)
	for dim := range t.axes {
		if a := &t.axes[dim]; a.days > 0 {
			a.lastDays = append(append(a.lastDays, make([]uint8, f.Set.Len()-1-len(a.lastDays))...), a.days)
		}
	}
	if hasChanged := func(column int) bool { return !bytes.Equal(t.cell(column), t.Sample[0][column]) }; slices.ContainsFunc(f.steady, hasChanged) {
		t.Sample, f.steady, f.roles = append(t.Sample, cloned(t.cells)), slices.DeleteFunc(f.steady, hasChanged), nil
	}
	if f.shortcut && f.roles == nil && !slices.ContainsFunc(t.axes, func(a axis) bool { return a.dayLength() != 0 }) {
		f.roles = t.roles(f.steady)
	}
	if t.ID != absent {
		f.appendName(t.textOf(t.ID))
	}
	if t.Space != absent {
		f.Set.Spaces = append(f.Set.Spaces, f.spaces.number(t))
	}
	return true, nil
}

// grow makes room for a file that is so many times what has been read, or for twice as much if its
// size says nothing. Each new page costs a page fault, and append's small steps would touch five
// times as many as are needed.
func (f *filler) grow(times float64) {
	if times <= 1 {
		times = 2
	}
	times = min(1.1*times, 256) // a sample can mislead
	f.Set.Bounds = grown(f.Set.Bounds, times)
	f.Set.Spaces = grown(f.Set.Spaces, times)
	f.excess = grown(f.excess, times)
	f.ids, f.idEnds = grown(f.ids, times), grown(f.idEnds, times)
}

// grown allocates afresh because slices.Grow clears, and so touches, all the room that it adds.
func grown[T any](s []T, times float64) []T {
	want := int(float64(len(s)) * times)
	if want <= cap(s) {
		return s
	}
	return append(memory.Make[T](want)[:0], s...)
}

func sizeOf(r io.Reader) int64 {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil {
			return info.Size()
		}
	}
	return 0
}
