package extentio

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// Inspect reads an extent file or an event log to its end, and describes for a person how it is read:
// its format, encoding and separator, each column's role, and the range of each dimension. If a row is
// at fault, it still describes the columns before it returns the error.
func Inspect(w io.Writer, r io.Reader, name string, options Options) (warnings []*Error, err error) {
	t, err := openExtents(r, name, options)
	if err != nil {
		return nil, err
	}
	if err := t.checkRenamings(); err != nil {
		return nil, err
	}
	v := survey{table: t, spaces: map[string]bool{}, hull: slices.Repeat([]float64{math.Inf(1), math.Inf(-1)}, len(t.Dims))}
	fault := v.read()
	t.announce()
	_, err = io.WriteString(w, v.describe(fault == nil))
	return t.warnings, cmp.Or(fault, err)
}

// A survey sums up the rows of a table.
type survey struct {
	*table
	log    *EventReader // nil for an extent file
	rows   int
	hull   []float64 // the least and the greatest bound of each dimension in turn
	spaces map[string]bool
}

func (v *survey) read() (err error) {
	if v.isLog() {
		if v.log, err = newEventReader(v.table); err != nil {
			return err
		}
		for ; v.log.Scan(); v.rows++ {
			if e := v.log.Event(); e.Op == Set {
				v.spaces[e.Space] = true
				v.cover(e.Bounds)
			}
		}
		return v.log.Err()
	}
	f, err := v.readFile(0, true)
	if err != nil {
		return err
	}
	v.rows = f.Set.Len()
	v.cover(f.Set.Bounds)
	for _, name := range f.SpaceNames {
		v.spaces[name] = true
	}
	return nil
}

func (v *survey) isLog() bool {
	op, _ := v.Need("op")
	if !roles.IsLog(v.Names) || len(v.Sample) == 0 || op == absent || op >= len(v.Sample[0]) {
		return roles.IsLog(v.Names)
	}
	_, err := parseOp(v.Sample[0][op])
	return err == nil
}

func (v *survey) cover(bounds []float64) {
	for i := 0; i < len(bounds); i += 2 {
		at := i % len(v.hull)
		v.hull[at], v.hull[at+1] = min(v.hull[at], bounds[i]), max(v.hull[at+1], bounds[i+1])
	}
}

func (v *survey) describe(complete bool) string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	row := func(cells ...string) { fmt.Fprintln(w, strings.Join(cells, "\t")) }
	row("file", v.name)
	row("format", v.formatName())
	row("encoding", v.encodingName())
	row("separator", cmp.Or(map[byte]string{',': "comma", ';': "semicolon", '\t': "tab", blanks: "spaces"}[v.separator], words.Quote([]byte{v.separator})))
	row("decimal mark", map[byte]string{'.': "point", ',': "comma"}[v.decimals.Mark()])
	if v.Header != nil && v.format == CSV {
		row("header", "line "+strconv.Itoa(v.headerLine))
	} else {
		row("header", "none")
	}
	if complete {
		row("rows", strconv.Itoa(v.rows))
	}
	if complete && v.Space != absent {
		row("spaces", strconv.Itoa(len(v.spaces)))
	}
	row()
	row("column", "name", "role")
	for column := range v.Names {
		name := v.Label(column)
		if strings.HasPrefix(name, "column ") && v.Header == nil {
			name = "-"
		}
		row(strconv.Itoa(column+1), name, v.roleOf(column))
	}
	if complete && v.hull[0] <= v.hull[1] {
		row()
		row("dimension", "from", "to")
		for dim := range v.Dims {
			row(v.dimName(dim), v.spell(dim, v.hull[2*dim]), v.spell(dim, v.hull[2*dim+1]))
		}
	}
	_ = w.Flush() // a strings.Builder cannot fail
	return b.String()
}

func (v *survey) formatName() string {
	name := map[Format]string{CSV: "table", BED: "BED", GFF: "GFF or GTF"}[v.format]
	if v.log != nil {
		name = "event log"
	} else if v.format == BED && v.ID == absent {
		name = "bedGraph"
	}
	if v.text.Gzipped {
		name += ", gzipped"
	}
	return name
}

func (v *survey) encodingName() string {
	if v.warned[notUTF8] {
		return "Windows-1252 (a guess)"
	}
	return cmp.Or(v.text.Encoding, "UTF-8")
}

func (v *survey) dimName(dim int) string {
	return words.QuoteIfNeeded(cmp.Or(v.Dims[dim].Name, "(unnamed)"))
}

func (v *survey) roleOf(column int) string {
	switch {
	case column == v.ID:
		return "id"
	case column == v.Space:
		return "space"
	case v.log != nil && slices.Contains([]int{v.log.time, v.op, v.log.kind}, column):
		return words.Fold(v.Names[column])
	}
	at := slices.Index(v.bounds, column)
	if at < 0 {
		return "ignored"
	}
	d, sides := v.Dims[at/2], []string{"low bound", "high bound"}
	switch {
	case d.Form == roles.Size:
		sides[1] = "size"
	case d.Form == roles.Centre:
		sides = []string{"centre", "size"}
	case d.Form == roles.FromOne:
		sides = []string{"first position, counted from 1", "last position"}
	case v.axes[at/2].descends:
		slices.Reverse(sides)
	}
	if d.Name == "" {
		return sides[at%2]
	}
	return sides[at%2] + " of " + v.dimName(at/2)
}

// spell writes a bound as the file does: as a number or as a date.
func (v *survey) spell(dim int, bound float64) string {
	unit := v.axes[dim].unit
	if !unit.isDate() || math.IsInf(bound, 0) {
		return string(appendNumber(nil, bound))
	}
	seconds, fraction := math.Modf(bound)
	text := time.Unix(int64(seconds), int64(math.Round(fraction*1e6))*1e3).UTC().Format(time.RFC3339Nano)
	if unit == localDates {
		return strings.TrimSuffix(text, "Z")
	}
	return text
}
