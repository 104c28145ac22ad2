package roles

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A Fault is what is wrong with a table's columns.
type Fault struct {
	Column int // or Absent
	reason string
	advice func(*Layout) string // may be nil
}

// Explain says what the fault is, and how to mend it.
func (l *Layout) Explain(fault *Fault) error {
	if fault.advice == nil {
		return errors.New(fault.reason)
	}
	return errors.New(fault.reason + fault.advice(l))
}

// AdviseOnCell says how to do without the dimension of a cell that cannot be read, if that may not
// be meant as one. A time beside a date is meant: to leave it out would change the pairs.
func (l *Layout) AdviseOnCell(column int) string {
	if l.fixed {
		return ""
	}
	odd := l.odd()
	odd = append(odd, only(l.Dims, func(d Dim) bool { return d.rank != usual && l.Sample.holdsText(d) && !slices.Contains(odd, d) })...)
	at := slices.IndexFunc(odd, func(d Dim) bool { return d.has(column) && d.axis() != "time" })
	if at < 0 {
		return ""
	}
	if len(odd) == len(l.Dims) {
		odd = odd[at : at+1]
	}
	return l.offer("to leave out "+l.labelsOf(odd), ignoring(odd...))
}

func (l *Layout) adviseOnBare() string {
	bare := l.Dims[slices.IndexFunc(l.Dims, func(d Dim) bool { return d.Name == "" })]
	alone, all := ignoring(slices.DeleteFunc(slices.Clone(l.Dims), bare.shares)...), changes{}
	all.name(bare, "span")
	return l.offer("to match on these alone", alone) + l.offer("to match on all", all) + l.offer("to leave these out", ignoring(bare))
}

// adviseOnLone looks for the partner of the first of some lone bounds. It advises to ignore them
// only if that leaves other bounds.
func (l *Layout) adviseOnLone(lone []int, partner string, side int) (advice string) {
	if len(l.Dims) > ddm.MaxDims {
		return "; drop the columns that are no bounds"
	}
	c := changes{}
	for _, column := range lone {
		c[column] = Ignored
	}
	own := words.Of(l.Names[lone[0]])
	for _, column := range l.leftOutValues() {
		pair, name := [2]int{column, column}, words.Of(l.Names[column])
		pair[side] = lone[0]
		isAlike := len(own) > 1 && len(name) == len(own) && (name[0] == own[0] || name[len(own)-1] == own[len(own)-1])
		isNext := len(l.Dims) == 1 && pair[1] == pair[0]+1
		if (isAlike || isNext) && !lengthColumn.MatchString(l.Names[column]) && l.Sample.ascends(pair[0], pair[1]) {
			paired := maps.Clone(c)
			delete(paired, lone[0])
			paired[column] = partner
			return l.offer("if "+l.Label(column)+" is its partner", paired)
		}
	}
	return cmp.Or(l.offer("if it is no bound", c), "; add that column")
}

func (l *Layout) noBounds() *Fault {
	reason := "no column of this header is a bound, such as low, x_max or end"
	if at := slices.IndexFunc(l.pairs, func(d Dim) bool { return d.rank != hinted }); at >= 0 {
		d, fault := l.pairs[at], "are empty"
		if text := only(slices.Concat(l.Sample.cells(d.Low), l.Sample.cells(d.High)), func(cell []byte) bool { return !isValue(cell) }); len(text) > 0 {
			fault = "hold " + words.Quote(text[0]) + ", which is neither a number nor a date"
		}
		reason = "only " + l.labelOf(d) + " are named like bounds, and they " + fault
	}
	return l.shapeOr(&Fault{Absent, reason, (*Layout).adviseOnNoBounds})
}

// WKTAdvice refuses geometry in well-known text.
const WKTAdvice = "this is WKT geometry, which is not read; write each shape's bounding box as the columns minx, miny, maxx and maxy, " +
	"as GeoSeries.from_wkt(column).bounds does in GeoPandas"

// shapeOr returns the fault of a column that holds whole shapes, if there is one.
func (l *Layout) shapeOr(otherwise *Fault) *Fault {
	for column := range l.Names {
		if l.Sample.matches(column, wktCell) {
			return &Fault{Column: column, reason: WKTAdvice}
		}
		if l.Sample.matches(column, rangeCell) {
			return &Fault{Column: column, reason: "each cell holds a whole range, as PostgreSQL writes one; give each bound a column of its own, " +
				"as SELECT lower(column), upper(column) does"}
		}
		if l.Sample.mostly(column, IsShape) {
			return &Fault{Column: column, reason: "each cell holds several numbers, in an order that is not known; give each bound a column of its own, " +
				"such as xmin, ymin, xmax and ymax, or x, y, width and height"}
		}
	}
	return otherwise
}

func (l *Layout) adviseOnNoBounds() string {
	added, rivals := l.splitSpare()
	if len(added) == 0 {
		added = rivals
	} else if slices.ContainsFunc(added, func(d Dim) bool { return !d.isPlain() }) {
		added = added[:1]
	}
	values := slices.DeleteFunc(l.leftOutValues(), func(column int) bool {
		_, isPoint := axisOf(words.Key(l.Names[column]))
		return isPoint || lengthColumn.MatchString(l.Names[column])
	})
	if len(added) == 0 && len(values) == 2 && l.Sample.canRead(Dim{Low: values[0], High: values[1]}) {
		added = []Dim{{Low: values[0], High: values[1]}}
	}
	c := changes{}
	for _, d := range added {
		if len(added) == 1 {
			c.take(d, "")
		} else {
			c.take(d, d.Name)
		}
	}
	return cmp.Or(l.offer("if the bounds are "+l.labelsOf(added), c), "; name the bounds in the file, or with --columns")
}

// adviseOnLog looks for the columns that an event log lacks, by their names and cells.
func (l *Layout) adviseOnLog() string {
	c, labels := changes{}, []string{}
	for _, name := range []string{"op", "kind", "time", "id"} {
		found, _ := l.find(name)
		for column := 0; found == Absent && column < len(l.Names); column++ {
			key := words.Key(l.Names[column])
			fits := map[string]bool{"op": l.Sample.matches(column, opCell), "kind": l.Sample.matches(column, kindCell),
				"time": timeColumn.MatchString(key), "id": idColumn.MatchString(key)}
			if fits[name] && l.isLeftOut(column) && c[column] == "" {
				found, c[column], labels = column, name, append(labels, l.Label(column)+" is "+name)
			}
		}
		if found == Absent {
			return "; add it, or rename a column with --columns"
		}
	}
	return l.offer("if "+words.List(labels), c)
}
