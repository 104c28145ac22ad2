// Package roles decides what each column of a table is for: a bound, the id, the routing space, or
// nothing. A decision is certain, or comes with a notice, or is a fault.
//
// conventions.go lists the names that are known, and [Decide] chooses among them. doubts.go finds
// what was not certain, and notice.go words it. advice.go builds the flags that notices and faults
// suggest, and tries each on the table before it offers it.
package roles

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// Absent is the index of a column that a table does not have.
const Absent = -1

// A Table is what is known of a file before its rows are read.
type Table struct {
	Header []string // as typed; nil if there is none, or if Naming replaces it
	Naming Naming
	Sample Sample
}

// A Layout says what each column of a table is for.
type Layout struct {
	Table
	Names     []string // after Naming
	Dims      []Dim
	ID, Space int // columns, or Absent

	pairs []Dim // that follow a convention other than the usual ones, taken or not
	fixed bool  // by the file's format

	peer     *Layout // of the file that this one is matched with, once that is known
	isUpdate bool
}

// Fixed returns the layout of a format such as BED, which no naming changes.
func Fixed(names []string, dims []Dim, id, space int) *Layout {
	return &Layout{Table: Table{Header: names}, Names: names, Dims: dims, ID: id, Space: space, fixed: true}
}

// Decide gives each column its role. After a fault, the layout serves only to explain it.
func Decide(t Table) (l *Layout, fault *Fault) {
	l = &Layout{Table: t, Names: t.Naming.Apply(t.Header), ID: Absent, Space: Absent}
	if l.isGuessed() {
		return l, l.guess()
	}
	var idFault, spaceFault *Fault
	l.ID, idFault = l.find("id")
	l.Space, spaceFault = l.find("space")
	if fault = cmp.Or(l.chooseDims(), idFault, spaceFault); fault != nil {
		return l, fault
	}
	l.chooseSpace()
	l.chooseID()
	return l, nil
}

func (l *Layout) isGuessed() bool { return l.Header == nil && !l.Naming.IsComplete() }

// Need returns the one column of a name that an event log must have.
func (l *Layout) Need(name string) (int, *Fault) {
	column, fault := l.find(name)
	if fault == nil && column == Absent {
		fault = &Fault{Absent, "there is no column " + name + "; an event log has time, op, kind, id and bounds", (*Layout).adviseOnLog}
	}
	return column, fault
}

func (l *Layout) find(name string) (int, *Fault) {
	found := Absent
	for i, other := range l.Names {
		if words.Fold(other) != name {
			continue
		}
		if found != Absent {
			return Absent, &Fault{Column: i, reason: fmt.Sprintf("columns %d and %d are both named %s; rename one", found+1, i+1, name)}
		}
		found = i
	}
	return found, nil
}

// chooseDims takes every pair in the usual words, and then the likely pairs that fit beside them.
func (l *Layout) chooseDims() *Fault {
	all := readAll(l.Names)
	l.pairs = all.otherPairs(l.Names)
	picked, _ := all.usualBounds()
	if fault := l.takeUsual(picked); fault != nil {
		return fault
	}
	l.takeLikely(func(d Dim) bool {
		return (d.rank == likely || d.rank == fallback && d.Form == Centre && l.isGiven(d.Low)) && l.Sample.couldBound(d)
	})
	if len(l.Dims) == 0 {
		l.takeLikely(func(d Dim) bool { return d.rank != hinted && l.Sample.couldBeOpen(d) })
	}
	l.takeUnreadable()
	slices.SortStableFunc(l.Dims, func(a, b Dim) int { return min(a.Low, a.High) - min(b.Low, b.High) })

	switch bare := slices.IndexFunc(l.Dims, func(d Dim) bool { return d.Name == "" }); {
	case len(l.Dims) == 0:
		return l.noBounds()
	case len(l.Dims) > ddm.MaxDims:
		return &Fault{Column: l.Dims[ddm.MaxDims].Low, reason: fmt.Sprintf("there are more than %d dimensions; drop some", ddm.MaxDims)}
	case bare >= 0 && len(l.Dims) > 1:
		d := l.Dims[bare]
		return &Fault{d.Low, l.Label(d.Low) + " and " + l.Label(d.High) + " name no dimension, though other bounds do", (*Layout).adviseOnBare}
	}
	return nil
}

func (l *Layout) takeUsual(picked []*reading) *Fault {
	var repeated *Fault
	repeats, places := changes{}, map[string]int{}
	for column, r := range picked {
		if r == nil {
			continue
		}
		at, known := places[r.dim]
		if !known {
			at, l.Dims = len(l.Dims), append(l.Dims, Dim{Name: r.dim, Low: Absent, High: Absent})
			places[r.dim] = at
		}
		slot := []*int{&l.Dims[at].Low, &l.Dims[at].High}[r.side]
		if *slot == Absent {
			*slot = column
			continue
		}
		repeats[column] = Ignored
		repeated = cmp.Or(repeated, &Fault{column, fmt.Sprintf("column %d, %s, is the same bound; rename one of the two", *slot+1, words.Quote(l.Names[*slot])),
			func(l *Layout) string { return l.offer("to keep the first", repeats) }})
	}
	if repeated != nil {
		return repeated
	}
	return l.findPartners(picked)
}

// findPartners pairs each usual bound that is still alone with a likely one, as end with begin.
func (l *Layout) findPartners(picked []*reading) *Fault {
	pairsOf := map[int][]Dim{}
	for _, p := range l.pairs {
		pairsOf[p.Low], pairsOf[p.High] = append(pairsOf[p.Low], p), append(pairsOf[p.High], p)
	}
	var lone []int
	for i, d := range l.Dims {
		if d.Low != Absent && d.High != Absent {
			continue
		}
		column := max(d.Low, d.High)
		at := slices.IndexFunc(pairsOf[column], func(p Dim) bool {
			return p.Name == d.Name && picked[p.Low+p.High-column] == nil && (p.rank == likely || p.rank == fallback && l.Sample.couldBeOpen(p))
		})
		if at < 0 {
			lone = append(lone, column)
		} else {
			l.Dims[i] = pairsOf[column][at]
		}
	}
	if lone == nil {
		return nil
	}
	r := picked[lone[0]]
	partner := strings.TrimPrefix(r.dim+"_"+conventions[r.convention].words[1-r.side], "_")
	return &Fault{lone[0], fmt.Sprintf("the bound %s has no partner, such as %s", words.Quote(l.Names[lone[0]]), words.Quote(partner)),
		func(l *Layout) string { return l.adviseOnLone(lone, partner, r.side) }}
}

// takeLikely adds the pairs in words such as from and to, or west and east, that pass a test.
func (l *Layout) takeLikely(isCandidate func(Dim) bool) {
	candidates, besideUsual := only(l.pairs, isCandidate), len(l.Dims) > 0
	pick, wanted := plainest, map[Dim]bool{}
	if besideUsual {
		pick = l.completing
	}
	for _, d := range pick(candidates) {
		wanted[d] = true
	}
	for _, d := range candidates {
		asked := !l.Naming.IsComplete() && d.implied && l.isGiven(d.Low) && l.isGiven(d.High)
		if (asked || wanted[d]) && len(l.Dims) <= ddm.MaxDims && !slices.ContainsFunc(l.Dims, d.shares) && !runs(l.Dims, direction(d.Name)) {
			d.optional = besideUsual && !asked
			l.Dims = append(l.Dims, d)
		}
	}
}

// takeUnreadable adds a further axis of the extents even though it holds text, such as y1 and y2 beside
// x1 and x2. The reader then refuses the text, where to match on the other axes would give false pairs.
func (l *Layout) takeUnreadable() {
	for _, d := range l.pairs {
		isSibling := func(taken Dim) bool {
			if taken.rank == d.rank { // words such as left and right imply an axis only beside a plane's other one
				return inPlane(taken.Name) || taken.namesAxis() && !d.implied
			}
			// Beside xmin and xmax, top and bottom may be clothes. With digits, they are meant as numbers.
			return inPlane(taken.Name) && inPlane(d.Name) && l.Sample.matches(d.Low, digitCell)
		}
		isUnreadable := d.rank != hinted && d.namesAxis() && l.Sample.holdsText(d) // tested first, since the rest looks at every axis
		if isUnreadable && !slices.ContainsFunc(l.Dims, d.shares) && !runs(l.Dims, direction(d.Name)) && slices.ContainsFunc(l.Dims, isSibling) {
			l.Dims = append(l.Dims, d)
		}
	}
}

// plainest picks the pairs that name an axis, or failing those the bare ones, or failing those all.
func plainest(pairs []Dim) []Dim {
	for _, class := range []func(Dim) bool{func(d Dim) bool { return d.isPlain() && !d.isBare() }, Dim.isBare} {
		if picked := only(pairs, class); len(picked) > 0 {
			return picked
		}
	}
	return pairs
}

// completing picks the pairs to take beside usual bounds, where their words often mean something else:
// the other axis of a plane, or the four sides of a box if the usual bounds are no plain axes.
func (l *Layout) completing(pairs []Dim) []Dim {
	pairs = only(pairs, func(d Dim) bool {
		return inPlane(d.Name) && !d.Form.IsSized() && !l.holdsDates(d) && (len(l.Sample) == 0 || l.Sample.canRead(d))
	})
	if runs(l.Dims, "x") || runs(l.Dims, "y") {
		return pairs
	}
	if sides := only(pairs, func(d Dim) bool { return d.implied }); runs(sides, "x") && runs(sides, "y") && !slices.ContainsFunc(l.Dims, Dim.isPlain) {
		return sides
	}
	return nil
}

// isGiven reports a column that the user has named.
func (l *Layout) isGiven(column int) bool {
	return l.Naming.IsComplete() || slices.ContainsFunc(l.Naming, func(entry string) bool { return renames(entry, l.typed(column)) })
}

// chooseSpace falls back on a column of chromosomes or routing spaces when none is named space.
func (l *Layout) chooseSpace() {
	for column := 0; l.Space == Absent && column < len(l.Names); column++ {
		key := words.Key(l.Names[column])
		if !l.isFree(column) || key != "routingspace" && !chromosomeColumn.MatchString(key) {
			continue
		}
		isEmpty := len(l.Sample) > 0 && len(l.Sample.cells(column)) == 0 && key != "routingspace"
		isCounter := slices.Equal(words.Of(l.Names[column]), []string{"seq", "id"}) && !l.Sample.mostly(column, looksLikeChromosome)
		if !isEmpty && !isCounter {
			l.Space = column
		}
	}
}

// hasOptionalSpace reports a space that is not named so, and is left out if the other file has none.
func (l *Layout) hasOptionalSpace() bool {
	return l.Space != Absent && !l.fixed && words.Fold(l.Names[l.Space]) != "space"
}

// chooseID falls back on the first column when none is named id. It passes over an unnamed column
// that is empty, and over the index that pandas and R put before a column that could be the id.
func (l *Layout) chooseID() {
	for i := 0; l.ID == Absent && l.isFree(i); i++ {
		if isUnnamed(l.Names[i]) && !l.Naming.IsComplete() && len(l.Sample) > 0 && i < len(l.Sample[0]) {
			cell := string(l.Sample[0][i])
			if cell == "" || words.AllDigits(cell) && l.isFree(i+1) && l.Names[i+1] != "" {
				continue
			}
		}
		l.ID = i
	}
}

// isFree reports a column that is not a bound, the space or ignored by the user.
func (l *Layout) isFree(column int) bool {
	return column < len(l.Names) && column != l.Space && l.Names[column] != Ignored &&
		!slices.ContainsFunc(l.Dims, func(d Dim) bool { return d.has(column) })
}

// isUnnamed knows the names that pandas and readr give to a column that had none.
func isUnnamed(name string) bool {
	return name == "" || name == "...1" || strings.HasPrefix(strings.ToLower(name), "unnamed: ")
}

// IsLog reports the names of an event log's columns.
func IsLog(names []string) bool {
	has := func(want string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return words.Fold(name) == want })
	}
	return has("op") && has("kind")
}

// Bounds lists the columns of low and high, for each dimension in turn.
func (l *Layout) Bounds() (columns []int) {
	for _, d := range l.Dims {
		columns = append(columns, d.Low, d.High)
	}
	return columns
}

// typed returns a column's name as the user knows it.
func (l *Layout) typed(column int) string {
	names := l.Header
	if l.Naming.IsComplete() {
		names = l.Names
	}
	if column >= len(names) || names[column] == Ignored {
		return ""
	}
	return names[column]
}

// Label names a column in a message.
func (l *Layout) Label(column int) string {
	switch {
	case column == Absent:
		return ""
	case l.typed(column) == "":
		return "column " + strconv.Itoa(column+1)
	}
	return words.QuoteIfNeeded(l.typed(column))
}
