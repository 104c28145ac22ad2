package extentio

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/decode"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// sampleRows is how many rows are looked at to tell what the columns hold.
const sampleRows = 200

// open works out a table's layout, and leaves the source at its first row of data.
func (t top) open() (*table, error) {
	if t.options.naming().IsComplete() {
		return t.openNamed()
	}
	if header, ok := t.header(); ok {
		return t.openWithHeader(header)
	}
	return t.openHeadless()
}

func (t top) openWithHeader(header topRow) (*table, error) {
	typed := header.names()
	first := topRow{}
	if at, ok := t.content(header.end); ok {
		first = t.row(at, header.separator)
	}
	if t.lacksRowNames(header, first) {
		typed = slices.Insert(typed, 0, "")
	}
	tab, err := t.decide(typed, header, header.end)
	if err != nil {
		return nil, err
	}
	for _, r := range t.above(header) {
		if len(r.cells) == len(typed) && r.valuesIn(tab.bounds) == len(tab.bounds) && r.hasDateAt(tab.bounds[0]) == first.hasDateAt(tab.bounds[0]) {
			return nil, t.errorf(t.lineNumber(r), "", "this looks like data, but the header is below it, on line %d; move the header up, or start this line with #", tab.headerLine)
		}
	}
	t.skip(header.end)
	return tab, nil
}

// decide gives each column its role. typed is nil if there is no header; the row at is then the first
// of the data.
func (t top) decide(typed []string, at topRow, data int) (*table, error) {
	naming, rows := t.options.naming(), sampleRows
	if t.isLog || roles.IsLog(naming.Apply(typed)) {
		rows = 1 // the next rows of a live log may be long in coming
	}
	sample := t.sample(data, at.separator, rows)
	joinsTimes := at.separator == blanks && joinSample(sample, len(naming.Apply(typed)))
	l, fault := roles.Decide(roles.Table{Header: typed, Naming: naming, Sample: sample})
	if fault != nil {
		return nil, &Error{File: t.name, Line: t.lineNumber(at), Column: l.Label(fault.Column), Err: l.Explain(fault)}
	}
	tab := t.newTable(l, at)
	tab.joinsTimes = joinsTimes
	return tab, nil
}

// joinSample joins dates to their times in the rows that are too wide, and reports false if they have
// columns of their own. With no header the width is 0, and only a pair of times is joined.
func joinSample(sample roles.Sample, width int) bool {
	for i, row := range sample {
		switch joined := joinTimes(row); {
		case len(joined) == width || width == 0 && len(joined) <= len(row)-2:
			sample[i] = joined
		case len(joined) < len(row) && i == 0:
			return false
		}
	}
	return true
}

// lacksRowNames recognises R's write.table, whose header has no cell above the quoted row names.
func (t top) lacksRowNames(header, first topRow) bool {
	firstLine, _ := t.peek(first.at)
	if header.separator == blanks && (len(first.cells) > len(header.cells)+1 || !bytes.HasPrefix(firstLine, []byte(`"1" `))) {
		first.cells = joinTimes(first.cells)
	}
	if len(first.cells) != len(header.cells)+1 || allEmpty(first.cells[len(header.cells):]) {
		return false
	}
	headerLine, _ := t.peek(header.at)
	start := `"`
	if header.separator == ',' {
		start = `"1",` // here a decimal comma could also account for a cell too many
	}
	return bytes.HasPrefix(headerLine, []byte(`"`)) && bytes.HasPrefix(firstLine, []byte(start))
}

// openNamed opens a table whose columns the user has named. Words above the data are passed over.
func (t top) openNamed() (*table, error) {
	l, _ := roles.Decide(roles.Table{Naming: t.options.naming()}) // Options.Validate has seen to faults
	for data := (top{source: t.source, separators: t.separators, hashedData: true}); ; t.skip(len(t.ahead)) {
		if _, ok := data.content(0); ok || !t.isFull() { // with no header to find, comments have no limit
			break
		}
	}
	known, found := t.header()
	t.hashedData = true
	first, ok := t.firstData()
	if found && (!ok || known.at >= first.at) {
		at, more := t.content(known.end)
		first, ok = t.row(at, known.separator), more
	}
	if at, more := t.content(0); !ok && more { // the rows may have one date each, and an open end
		first = t.separated(at)
		ok = slices.ContainsFunc(l.Bounds(), first.hasDateAt)
	}
	if !ok {
		return t.openNamedWithoutData()
	}
	above := t.above(first)
	// One full row of words may be a header. Full rows after it are bad data, for the reader to refuse.
	header := slices.IndexFunc(above, func(r topRow) bool { return len(r.cells) >= len(l.Names) && hasNamesAt(r, l.Bounds()) })
	if found {
		header = slices.IndexFunc(above, func(r topRow) bool { return r.at == known.at })
	}
	tab, err := t.decide(nil, first, first.at)
	if err != nil {
		return nil, err
	}
	if header >= 0 {
		t.warnOfHeader(above[header], tab.Layout)
	}
	t.skipTitles(above[header+1:], first)
	return tab, nil
}

// skipTitles moves to the data when no header marks its start. A row as wide as the data is data,
// even if it lacks numbers.
func (t top) skipTitles(above []topRow, first topRow) {
	for _, r := range above {
		if len(r.cells) >= len(first.cells) {
			first = r
			break
		}
		t.warn(t.lineNumber(r), "", "this line is passed over as a title; start it with # to say so")
	}
	t.skip(first.at)
}

// hasNamesAt reports cells that could be the names of columns, and are not bad bounds such as #DIV/0!.
func hasNamesAt(r topRow, columns []int) bool {
	seen := map[string]bool{}
	for _, i := range columns {
		cell := r.cells[i]
		if words.IsMissing(cell) || cell[0] == '#' || !bytes.ContainsFunc(decode.Cell(cell), unicode.IsLetter) || number.IsDate(cell) || seen[string(cell)] {
			return false
		}
		seen[string(cell)] = true
	}
	return true
}

func (t top) openNamedWithoutData() (*table, error) {
	at, _ := t.content(0)
	if second, more := t.content(at + 1); more {
		return nil, t.errorf(t.line+second+1, "", "found no row with numbers in it; cells are separated by commas, tabs or semicolons")
	}
	tab, err := t.decide(nil, topRow{at: at, separator: ','}, at+1)
	if err != nil {
		return nil, err
	}
	if _, ok := t.peek(at); ok {
		// The one line is a header, or else a bad row for the reader to refuse.
		only := t.separated(at)
		if len(only.cells) >= len(tab.Names) && !hasNamesAt(only, tab.bounds) {
			return t.newTable(tab.Layout, only), nil
		}
		if len(only.cells) >= len(tab.Names) {
			t.warnOfHeader(only, tab.Layout)
		}
		at++
	}
	t.skip(at)
	return tab, nil
}

// warnOfHeader speaks of a row that the user's names replace, if it names other bounds than they do,
// or if nothing shows that it is a header.
func (t top) warnOfHeader(header topRow, l *roles.Layout) {
	names := header.names()
	own, fault := roles.Decide(roles.Table{Header: names, Sample: l.Sample})
	sameAxes := func(a, b roles.Dim) bool {
		return a.Low == b.Low && a.High == b.High || a.Form == roles.EitherWay && a.Low == b.High && a.High == b.Low
	}
	switch bounds, _ := roles.Bounds(names); {
	case fault == nil && len(own.Dims) == len(l.Dims) && (!slices.EqualFunc(own.Dims, l.Dims, sameAxes) || !own.NamesAxesAs(l)):
		t.warn(t.lineNumber(header), "", "the names in --columns overrule this header, which names other bounds; to name the columns of one file only, use --subscription-columns or --update-columns")
	case bounds == 0 && !slices.ContainsFunc(names, func(name string) bool {
		return slices.Contains([]string{"id", "name"}, words.Fold(name)) || slices.Contains(l.Names, words.Fold(name))
	}):
		t.warn(t.lineNumber(header), "", "this line is passed over as a header, since it has no numbers; start it with # to say so")
	}
}

// openHeadless opens a table with no header that we know, if its columns can mean only one thing.
func (t top) openHeadless() (*table, error) {
	t.hashedData = true
	first, ok := t.firstData()
	if !ok {
		first.at, _ = t.content(0)
	}
	if row, _ := t.peek(first.at); vertices.Match(row) && (first.separator == blanks || len(first.values()) < 2) {
		return nil, t.errorf(t.lineNumber(first), "", "%s", verticesAdvice)
	}
	if !ok {
		return t.openWithoutValues()
	}
	for _, r := range slices.Backward(t.above(first)) {
		if len(r.cells) > 1 && !allEmpty(r.cells[1:]) && len(r.cells) >= len(first.values()) {
			return t.openWithHeader(r)
		}
	}
	line := t.lineNumber(first)
	switch {
	case strings.Join(first.names(), ",") == ",0,1":
		return nil, t.errorf(line, "", "this looks like the header that pandas gives to unnamed columns; write id,low,high in its place")
	case len(first.values()) <= 2 && slices.ContainsFunc(first.cells, isSplitNumber) && !slices.ContainsFunc(first.cells, roles.IsShape):
		return nil, t.errorf(line, "", "there is no header, and the separators of this row are ambiguous; add a header, such as low;high")
	case slices.Equal(first.names(), []string{"0", "1"}):
		t.warn(line, "", "this row is read as an extent; if it is the header that pandas gives to unnamed columns, write low,high in its place")
	}
	tab, err := t.decide(nil, first, first.at)
	if fault, ok := errors.AsType[*Error](err); ok && (first.separator == '\t' || first.separator == blanks) && fitsBED(first.cells) {
		fault.Err = fmt.Errorf("%w; if this is BED, pass --input-format bed", fault.Err)
	}
	if err != nil {
		return nil, err
	}
	t.skipTitles(t.above(first), first)
	return tab, nil
}

// isSplitNumber reports a cell such as the middle one of 1,5 2,5 when that is cut at its commas.
func isSplitNumber(cell []byte) bool {
	fields := bytes.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(" \t;|", r) })
	return len(fields) > 1 && !number.IsNumeric(cell) && !slices.ContainsFunc(fields, func(f []byte) bool { return !number.IsNumeric(f) })
}

// openWithoutValues finds what is wrong with a file that has no known header, and no row with a value.
func (t top) openWithoutValues() (*table, error) {
	if err := t.failure(); err != nil {
		return nil, err
	}
	at, ok := t.content(0)
	if t.isFull() && (!ok || len(t.separated(at).cells) == 1) {
		return nil, t.errorf(1, "", "found no header in the first 100,000 lines or 4 MiB, which is as far as one is looked for; delete the comments above it, or add one such as id,low,high")
	}
	if !ok {
		return nil, t.errorf(1, "", "the file is empty; a file with no extents still needs a header, such as id,low,high")
	}
	if line, _ := t.peek(at); bytes.IndexByte(line, 0) >= 0 {
		return nil, t.errorf(t.line+at+1, "", "this is not a text file; export the data as CSV")
	}
	switch r := t.separated(at); {
	case slices.ContainsFunc(r.cells, roles.IsShape):
		return t.decide(nil, r, at)
	case len(r.cells) > 1, slices.ContainsFunc(t.row(r.end, '\t').cells, roles.IsShape):
		return t.openWithHeader(r)
	}
	return nil, t.errorf(t.line+at+1, "", "found neither a header, such as id,low,high, nor a row of numbers; cells are separated by commas, tabs or semicolons")
}

// separated splits a line by the first separator, other than blanks, that it holds.
func (t top) separated(at int) topRow {
	for _, separator := range []byte(t.separators) {
		if r := t.row(at, separator); len(r.cells) > 1 && separator != blanks {
			return r
		}
	}
	return t.row(at, ',')
}

func (t top) newTable(l *roles.Layout, header topRow) *table {
	axes := make([]axis, len(l.Dims))
	for dim, d := range l.Dims {
		axes[dim].countsDays = l.CountsDays(d)
	}
	return &table{
		source:     t.source,
		Layout:     l,
		format:     CSV,
		headerLine: t.lineNumber(header),
		splitter:   splitter{separator: header.separator},
		decimals:   number.NewDecimals(t.options.Decimal.mark(), header.separator),
		order:      number.Order(t.options.DateOrder),
		bounds:     l.Bounds(),
		axes:       axes,
		op:         absent,
	}
}
