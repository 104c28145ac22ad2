package extentio

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/decode"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A topRow is a row near the top of a file, seen by looking ahead, and split by one separator.
type topRow struct {
	at, end   int // its lines, counted from the next one that the source will return
	separator byte
	cells     [][]byte
}

func (r topRow) names() []string {
	names := make([]string, len(r.cells))
	for i, cell := range r.cells {
		names[i] = string(words.Trim(decode.Cell(cell)))
	}
	return names
}

// values lists the columns that could be bounds: those with numbers, and those with dates if there
// are two or more. One date is more likely part of a title.
func (r topRow) values() (columns []int) {
	var dates []int
	for i, cell := range r.cells {
		if number.IsNumeric(cell) {
			columns = append(columns, i)
		} else if number.IsDate(cell) {
			dates = append(dates, i)
		}
	}
	if len(dates) >= 2 {
		columns = append(columns, dates...)
	}
	return columns
}

func (r topRow) hasDateAt(column int) bool {
	return column < len(r.cells) && number.IsDate(r.cells[column])
}

// valuesIn counts the values in the given columns.
func (r topRow) valuesIn(columns []int) int {
	return len(slices.DeleteFunc(r.values(), func(i int) bool { return !slices.Contains(columns, i) }))
}

// top finds where a table starts and how it is separated, without consuming a line.
type top struct {
	*source
	separators string // those still possible, the least likely to occur inside a cell first
	isLog      bool
	hashedData bool // a line such as #1,0,5 is data, as no header says where the data starts
}

func newTop(r io.Reader, name string, options Options) (top, error) {
	if err := options.Validate(); err != nil {
		return top{}, err
	}
	text, err := decode.Open(r, options.Encoding)
	if err != nil {
		return top{}, &Error{File: name, Err: decode.WithoutPath(err)}
	}
	s := &source{name: name, options: options, text: text, lines: bufio.NewScanner(&lineFeeds{Reader: text}), warned: map[string]bool{}}
	s.lines.Buffer(make([]byte, firstBuffer), maxLine+1)
	s.lines.Split(s.cutLine)
	t := top{source: s, separators: "\t;,| "}
	line, _ := s.peek(0)
	line = bytes.TrimPrefix(line, []byte(`"`))
	if len(line) >= len("sep=,") && strings.EqualFold(string(line[:4]), "sep=") && line[4] < utf8.RuneSelf && isBlank(line[5:]) {
		t.separators = string(line[4:5])
		s.skip(1)
	}
	return t, nil
}

func (t top) lineNumber(r topRow) int { return t.line + r.at + 1 }

// row splits the row that starts at a line. The mark of a comment, which may be a header, is dropped.
func (t top) row(at int, separator byte) topRow {
	r := topRow{at: at, end: at + 1, separator: separator}
	line, _ := t.peek(at)
	if isComment(line) && !t.hashedData {
		line = bytes.TrimLeft(line, "# ")
	}
	s := splitter{separator: separator}
	err := s.splitLines(line, func() ([]byte, bool) {
		r.end++
		return t.peek(r.end - 1)
	})
	if err != nil {
		r.end = at + 1
	}
	r.cells = s.cells
	return r
}

// content returns the first line from at on that is neither blank nor a comment.
func (t top) content(at int) (int, bool) {
	for ; ; at++ {
		line, ok := t.peek(at)
		if !ok || !isBlank(line) && (!isComment(line) || t.hashedData && t.isHashedData(at)) {
			return at, ok
		}
	}
}

func (t top) isHashedData(at int) bool {
	if line, _ := t.peek(at); len(line) < 2 || line[1] == ' ' || line[1] == '#' {
		return false
	}
	r := t.asData(at)
	return r.separator != blanks && len(r.values()) >= 2
}

// asHeader splits a line by the separator that shows the most bounds, if any two of them pair up.
func (t top) asHeader(at int) (header topRow, ok bool) {
	most := 0
	for _, separator := range []byte(t.separators) {
		if separator == blanks && (ok || !t.separatedByBlanks(at)) {
			continue
		}
		r := t.row(at, separator)
		bounds, sure := roles.Bounds(t.renamed(r))
		if bounds > most && len(r.values()) <= len(r.cells)-bounds && (sure || t.headsData(r, bounds)) {
			header, ok, most = r, true, bounds
		}
	}
	return header, ok
}

// renamed returns a row's cells as the names of columns, with the user's renamings.
func (t top) renamed(r topRow) []string {
	if naming := t.options.naming(); !naming.IsComplete() {
		return naming.Apply(r.names())
	}
	return r.names()
}

// headsData tells a header whose words are only likely to be bounds from a title or a comment such
// as "From Monday to Friday". So many of its cells may be bounds.
func (t top) headsData(r topRow, bounds int) bool {
	if r.separator != blanks && !t.isCommented(r) {
		return true
	}
	below, ok := t.content(r.end)
	if !ok {
		return 2*bounds >= len(r.cells)
	}
	hasTab := func(at int) bool {
		line, _ := t.peek(at)
		return bytes.IndexByte(line, '\t') >= 0
	}
	data := t.row(below, r.separator).cells
	if r.separator == blanks && len(data) > len(r.cells)+1 {
		data = joinTimes(data)
	}
	extra := len(data) - len(r.cells) // R leaves out one name
	if extra < 0 || extra > 1 || hasTab(below) && !hasTab(r.at) {
		return false
	}
	_, fault := roles.Decide(roles.Table{Header: t.renamed(r), Sample: roles.Sample{data[extra:]}})
	return fault == nil
}

func (t top) hasHeader() bool {
	_, ok := t.header()
	return ok
}

// separatedByBlanks tells a row of a table from a sentence, by the row below it.
func (t top) separatedByBlanks(at int) bool {
	below, ok := t.content(at + 1)
	return !ok || len(t.row(below, blanks).values()) >= 2
}

// header finds the line that names the bounds. Of several above the data, the last is the header
// and the others are titles. A comment serves, as NumPy writes it, if it fits the data below.
func (t top) header() (header topRow, found bool) {
	const mostTitles = 200 // lines above the header, other than comments and empty rows
	for at, titles := 0, 0; ; at++ {
		line, ok := t.peek(at)
		if !isBlank(line) && !isComment(line) {
			titles++
		}
		switch {
		case !ok || titles > mostTitles:
			return header, found
		case isBlank(line), t.isDeepInComments(at):
			continue
		case found && len(t.row(at, header.separator).values()) > 0 && !isComment(line):
			return header, true
		case found && isComment(line) && !t.isCommented(header):
			continue
		}
		if r, ok := t.asHeader(at); ok && (!isComment(line) || t.fitsData(r)) && (found || !t.isInData(r)) {
			header, found, at = r, true, r.end-1
		} else if found && !isComment(line) && len(t.asData(at).values()) >= 2 {
			return header, true
		}
	}
}

// isDeepInComments reports a comment too far above the data to be its header.
func (t top) isDeepInComments(at int) bool {
	const farthest = 10
	for i := range farthest + 1 {
		if line, _ := t.peek(at + i); !isComment(line) {
			return false
		}
	}
	return true
}

func (t top) isCommented(r topRow) bool {
	line, _ := t.peek(r.at)
	return isComment(line)
}

func (t top) fitsData(comment topRow) bool {
	below, ok := t.content(comment.end)
	if !ok {
		return true
	}
	data := t.row(below, comment.separator)
	return len(data.cells) == len(comment.cells) && len(data.values()) >= 2
}

// isInData reports a row with numbers of its own, whose words only happen to be those of bounds.
func (t top) isInData(r topRow) bool {
	if len(r.values()) < 2 {
		return false
	}
	l, fault := roles.Decide(roles.Table{Header: t.renamed(r)})
	below, ok := t.content(r.end)
	return fault != nil || !ok || t.row(below, r.separator).valuesIn(l.Bounds()) == 0
}

// asData splits a line by the first separator that shows two numbers, or failing that, one.
func (t top) asData(at int) topRow {
	best := topRow{at: at, end: at + 1}
	for _, separator := range []byte(t.separators) {
		r := t.row(at, separator)
		numbers := len(r.values())
		if numbers >= 2 {
			return r
		}
		if numbers == 1 && best.cells == nil && len(r.cells) > 1 && separator != blanks {
			best = r
		}
		if t.isSplitBy(r) {
			break
		}
	}
	return best
}

// isSplitBy reports a row whose separator is beyond doubt, so that the numbers inside one of its cells,
// as in "[0, 1, 10, 11]", must not be taken for cells.
func (t top) isSplitBy(r topRow) bool {
	if len(r.cells) < 2 {
		return false
	}
	return slices.ContainsFunc(r.cells, roles.IsShape) || r.at > 0 && len(t.row(r.at-1, r.separator).cells) == len(r.cells) && !t.isCommented(topRow{at: r.at - 1})
}

// sample returns the cells of the first rows from a line on, at most so many.
func (t top) sample(at int, separator byte, most int) (rows roles.Sample) {
	for len(rows) < most {
		next, ok := t.content(at)
		if !ok {
			break
		}
		r := t.row(next, separator)
		rows, at = append(rows, r.cells), r.end
	}
	return rows
}

// firstData finds the first row with a value in it.
func (t top) firstData() (topRow, bool) {
	for at, ok := t.content(0); ok; at, ok = t.content(at + 1) {
		if r := t.asData(at); r.cells != nil && !t.isDatedTitle(r) {
			return r, true
		}
	}
	return topRow{}, false
}

// isDatedTitle reports a row such as "Period,2024-01-01,2024-12-31" above rows that have no dates.
func (t top) isDatedTitle(r topRow) bool {
	if slices.ContainsFunc(r.cells, number.IsNumeric) {
		return false
	}
	below, ok := t.content(r.end)
	next := t.asData(below)
	return ok && next.cells != nil && !slices.ContainsFunc(next.cells, number.IsDate)
}

// above lists the rows of content before a row, split as it is.
func (t top) above(r topRow) (rows []topRow) {
	for at, _ := t.content(0); at < r.at; at, _ = t.content(rows[len(rows)-1].end) {
		rows = append(rows, t.row(at, r.separator))
	}
	return rows
}
