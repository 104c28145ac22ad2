package extentio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// The columns of BED that matter here.
const (
	bedChrom = iota
	bedStart
	bedEnd
	bedName
)

var (
	bareChromosome = regexp.MustCompile(`^(\d\d?[LR]?|[IVX]+|[YWZ]|MT?)$`)
	bedComment     = regexp.MustCompile(`(?i)^# ?(chr|chrom|chromosome)\s+\w*start\s`)
	bedGraphTrack  = regexp.MustCompile(`(?i)^track\s.*\btype="?bedGraph`)
)

// afterBEDHeader finds the first line of data, and whether a line above it is one that only BED has.
func (t top) afterBEDHeader() (at int, marked, ok bool) {
	for ; ; at++ {
		line, ok := t.peek(at)
		switch {
		case !ok:
			return at, marked, false
		case isTrackLine(line), bedComment.Match(line):
			marked = true
		case !isBlank(line) && !isComment(line):
			return at, marked, true
		}
	}
}

func isPosition(cell []byte) bool { return len(cell) > 0 && words.AllDigits(string(cell)) }

func fitsBED(cells [][]byte) bool {
	return len(cells) > bedEnd && isPosition(cells[bedStart]) && isPosition(cells[bedEnd])
}

// isTrackLine reports the lines that configure a genome browser. A chromosome may be named track too.
func isTrackLine(line []byte) bool {
	if !bytes.HasPrefix(line, []byte("track")) && !bytes.HasPrefix(line, []byte("browser")) {
		return false
	}
	fields := bytes.Fields(line)
	word := string(fields[0])
	return (word == "track" || word == "browser") && (len(fields) == 1 || !number.IsNumeric(fields[1]))
}

// isBedGraph reports BED whose fourth column is a value, not a name. Where neither the file's name
// nor a track line says, a fraction there does.
func (t top) isBedGraph() bool {
	data, _, _ := t.afterBEDHeader()
	for at := range data {
		if line, _ := t.peek(at); bedGraphTrack.Match(line) {
			return true
		}
	}
	if namedBED(t.name) {
		return namedBedGraph(t.name)
	}
	rows := t.sample(data, blanks, sampleRows)
	return !slices.ContainsFunc(rows, func(row [][]byte) bool { return len(row) != bedName+1 || !number.IsNumeric(row[bedName]) }) &&
		slices.ContainsFunc(rows, func(row [][]byte) bool { return !isPosition(row[bedName]) })
}

// openBED treats BED as a table with a fixed layout. Only its rows are split differently.
func (t top) openBED() *table {
	names, id := []string{"chrom", "start", "end", "name"}, bedName
	if t.isBedGraph() {
		names[bedName], id = "value", absent
	}
	return t.openFeatures(BED, roles.Fixed(names, []roles.Dim{{Low: bedStart, High: bedEnd}}, id, bedChrom))
}

func (t top) openFeatures(format Format, l *roles.Layout) *table {
	tab := t.newTable(l, topRow{at: -t.line - 1, separator: '\t'})
	tab.format, tab.circles = format, map[string]float64{}
	tab.decimals = number.NewDecimals(t.options.Decimal.mark(), ';') // as wary of 1.234 as of 1,234: positions are whole
	return tab
}

// splitFeature splits a line of BED or GFF into t.cells, and reports whether it holds data.
func (t *table) splitFeature(line []byte) (isData bool, err error) {
	t.rowLine = t.line
	needs, unsure := "BED needs a chromosome, a start and an end", false
	switch {
	case t.format == GFF && startsSequences(line):
		return false, t.skipSequences()
	case isComment(line) || isTrackLine(line) || isBlank(line):
		return false, nil
	case t.format == GFF:
		t.cells, needs = splitGFF(t.cells, line), "GFF has nine columns"
	default:
		t.cells, unsure = splitBED(t.cells, line)
	}
	if unsure && !t.warnedOfSpaces {
		t.warnedOfSpaces = true
		t.warn(t.rowLine, "", "this row has spaces as well as tabs, and is read as the chromosome "+words.Quote(t.cells[bedChrom])+
			" from "+words.Quote(t.cells[bedStart])+" to "+words.Quote(t.cells[bedEnd])+"; if that is wrong, put tabs alone between the columns, and no spaces in them")
	}
	switch first := t.firstWidth == 0; {
	case len(t.cells) <= t.Dims[0].High:
		return false, t.errorf(t.rowLine, t.Label(len(t.cells)), "the row ends before this column; %s, separated by tabs", needs)
	case len(t.cells[t.Space]) == 0:
		return false, t.errorf(t.rowLine, t.Label(t.Space), "the chromosome is empty; name it")
	case t.format == GFF:
		t.readAttributes(line)
	case first && strings.HasSuffix(words.Fold(t.cells[bedStart]), "start") && strings.HasSuffix(words.Fold(t.cells[bedEnd]), "end"):
		return false, nil // a header, as data frames write one
	}
	t.firstWidth = len(t.cells)
	return true, nil
}

// splitBED cuts off the first four columns. BED allows spaces and tabs between them, even in one row,
// but files with tabs alone may have spaces in their names. unsure reports a row that can be read both ways.
func splitBED(cells [][]byte, line []byte) (_ [][]byte, unsure bool) {
	cells = cutAtTabs(cells[:0], line, bedName+1)
	if len(cells) <= bedEnd {
		return cutAtBlanks(cells[:0], line), false
	}
	if !slices.ContainsFunc(cells[:bedName], func(cell []byte) bool { return bytes.IndexByte(cell, ' ') >= 0 }) {
		return cells, false
	}
	fields := cutAtBlanks(nil, line)
	if !fitsBED(fields) {
		return cells, false
	}
	if !number.IsNumeric(cells[bedStart]) || !number.IsNumeric(cells[bedEnd]) {
		return fields, false
	}
	if slices.Contains([]string{"chr", "chrom", "chromosome", "contig", "scaffold", "lg"}, words.Fold(fields[bedChrom])) {
		return cells, false // "scaffold 12"
	}
	inName := len(fields[bedChrom]) < len(cells[bedChrom])
	return fields, !inName || !roles.IsChromosome(fields[bedChrom]) && !bareChromosome.Match(fields[bedChrom])
}

// cutAtTabs appends the first cells of a line, at most so many.
func cutAtTabs(cells [][]byte, line []byte, most int) [][]byte {
	for more := true; more && len(cells) < most; {
		var cell []byte
		cell, line, more = bytes.Cut(line, []byte{'\t'})
		cells = append(cells, bare(cell))
	}
	return cells
}

func cutAtBlanks(cells [][]byte, line []byte) [][]byte {
	for field := range bytes.FieldsSeq(line) {
		cells = append(cells, bare(field))
	}
	return cells
}

// bare drops the quotes that R puts around text. BED itself has no quoting.
func bare(cell []byte) []byte {
	if cell = words.Trim(cell); len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		return cell[1 : len(cell)-1]
	}
	return cell
}
