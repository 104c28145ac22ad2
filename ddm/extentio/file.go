package extentio

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
)

// A File is the content of an extent file.
type File struct {
	Name       string
	Set        ddm.Set  // the extents, in the order of their rows; dates are seconds since 1970
	DimNames   []string // in lower case and without punctuation; "" for bare bounds
	SpaceNames []string // indexed by the numbers in Set.Spaces
	Warnings   []*Error // what was read in one way, but may have been meant in another

	options    Options
	format     Format
	layout     *roles.Layout
	notice     *Error // the warning about the layout, if there is one
	headerLine int
	axes       []axis

	excess           []excess
	warnedOfRounding bool

	idleRenamings []string // those of Options.Columns that fit no column

	// All ids lie end to end in one block, which the garbage collector need not look into.
	ids    []byte
	idEnds []int // nil when rows are known by number
}

// Read reads an extent file to its end. The name is for messages, and its extension can mark the
// file as BED or GFF. A fault in the file is an [*Error]. A file with only a header gives an empty set.
func Read(r io.Reader, name string, options Options) (*File, error) {
	return read(r, name, options, true)
}

// read can leave out the shortcut for plain rows, so that tests can check it.
func read(r io.Reader, name string, options Options, shortcut bool) (*File, error) {
	t, err := openExtents(r, name, options)
	if err != nil {
		return nil, err
	}
	f, err := t.readFile(sizeOf(r), shortcut)
	if err != nil {
		return nil, err
	}
	f.idleRenamings = options.naming().Idle(t.Header)
	if t.format != CSV {
		f.idleRenamings = options.naming().Idle(nil)
	}
	f.Warnings = t.warnings
	f.announce()
	return f, nil
}

// readFile reads the rows of a file of the given size, which is 0 if unknown.
func (t *table) readFile(size int64, shortcut bool) (*File, error) {
	f := &File{Name: t.name, DimNames: t.dimNames(), options: t.options, format: t.format, layout: t.Layout, headerLine: t.headerLine, axes: t.axes}
	f.Set.Dims = len(t.Dims)
	if t.ID != absent {
		f.idEnds = []int{0}
	}
	rows := filler{File: f, table: t, spaces: spaceNumbers{byName: map[string]int32{}}, shortcut: shortcut && t.hasShortcut(), steady: t.Steady()}
	err := rows.fill(size)
	f.warnedOfRounding = t.warnedOfRounding
	return f, err
}

func (t *table) dimNames() []string {
	names := make([]string, len(t.Dims))
	for dim, d := range t.Dims {
		names[dim] = d.Name
	}
	return names
}

// announce puts the notice about the file's layout first among its warnings, in place of an earlier one.
func (f *File) announce() {
	f.Warnings = slices.DeleteFunc(f.Warnings, func(w *Error) bool { return w == f.notice })
	if notice := f.layout.Notice(); notice != "" {
		f.notice = f.errorAt(absent, errors.New(notice))
		f.Warnings = slices.Insert(f.Warnings, 0, f.notice)
	}
}

func (f *File) hasSpaces() bool { return f.layout != nil && f.layout.Space != absent }

// ID returns the id of extent i, counted from 0.
func (f *File) ID(i int) string { return string(f.appendID(nil, i)) }

func (f *File) appendID(b []byte, i int) []byte {
	var id []byte
	if f.idEnds != nil {
		id = f.ids[f.idEnds[i]:f.idEnds[i+1]]
	}
	switch isFeature := f.format == BED || f.format == GFF; {
	case !isFeature && f.idEnds == nil:
		return strconv.AppendInt(b, int64(i)+1, 10)
	case !isFeature || len(id) > 0 && string(id) != ".":
		return append(b, id...)
	}
	start, end := f.Set.Extent(i)[0], f.Set.Extent(i)[1]
	if f.format == GFF {
		start++ // as the file has it
	}
	b = append(append(b, f.SpaceNames[f.Set.Spaces[i]]...), ':')
	return appendNumber(append(appendNumber(b, start), '-'), end)
}

func (f *File) appendName(id []byte) {
	f.ids = append(f.ids, id...)
	f.idEnds = append(f.idEnds, len(f.ids))
}
