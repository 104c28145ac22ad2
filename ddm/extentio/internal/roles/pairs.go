package roles

import (
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A Dim is a pair of columns that makes a dimension.
type Dim struct {
	Name      string // in lower case and without punctuation; "" for bare bounds
	Low, High int    // columns
	Form      Form

	rank     rank
	implied  bool // Name comes from words such as west and east, which suit x as well as lon
	optional bool // taken beside usual bounds, and left out again if the other file lacks it
}

func (d Dim) has(column int) bool { return column == d.Low || column == d.High }

func (d Dim) shares(other Dim) bool { return d.has(other.Low) || d.has(other.High) }

func (d Dim) isPlain() bool {
	_, plain := axisOf(d.Name)
	return plain
}

func (d Dim) axis() string {
	axis, _ := axisOf(d.Name)
	return axis
}

func (d Dim) isBare() bool { return direction(d.Name) == "" }

// namesAxis reports a name that can only mean an axis. A position may also be a job or a place.
func (d Dim) namesAxis() bool { return d.isPlain() && !d.isBare() && d.axis() != "position" }

// runs reports whether one of some dimensions runs in a direction.
func runs(dims []Dim, way string) bool {
	return slices.ContainsFunc(dims, func(d Dim) bool { return direction(d.Name) == way })
}

// only returns the items that pass a test, in a new slice.
func only[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// names holds the readings of each name of a header.
type names [][]reading

func readAll(header []string) names {
	all := make(names, len(header))
	for i, name := range header {
		all[i] = readings(name)
	}
	return all
}

// usualBounds picks a usual reading for each name, nil where it has none, and reports whether any
// two pair up.
func (all names) usualBounds() (picked []*reading, paired bool) {
	const anyConvention = -1
	present := map[reading]bool{}
	for _, r := range slices.Concat(all...) {
		present[reading{r.dim, r.side, r.convention, false}] = true
		present[reading{r.dim, r.side, anyConvention, r.firm}] = true
	}
	hasPartner := func(r reading) bool {
		return conventions[r.convention].rank == usual && present[reading{r.dim, 1 - r.side, r.convention, false}] ||
			r.firm && present[reading{r.dim, 1 - r.side, anyConvention, true}]
	}
	picked = make([]*reading, len(all))
	for i, options := range all {
		best := slices.IndexFunc(options, hasPartner)
		if best >= 0 {
			paired = true
		} else {
			best = slices.IndexFunc(options, func(r reading) bool { return r.firm })
		}
		if best >= 0 {
			picked[i] = &options[best]
		}
	}
	return picked, paired
}

// otherPairs lists the pairs of columns that follow a likely or a hinted convention, in the order
// of the conventions. Two pairs may share a column.
func (all names) otherPairs(header []string) (pairs []Dim) {
	columns := map[reading][]int{}
	var lows []reading
	for column, options := range all {
		for _, r := range options {
			known := columns[r]
			if conventions[r.convention].rank == usual || len(known) > 0 && known[len(known)-1] == column {
				continue
			}
			if columns[r] = append(known, column); r.side == 0 && known == nil {
				lows = append(lows, r)
			}
		}
	}
	slices.SortStableFunc(lows, func(a, b reading) int { return a.convention - b.convention })
	for _, r := range lows {
		c, highs := conventions[r.convention], columns[reading{dim: r.dim, side: 1, convention: r.convention}]
		isUnclear := c.rank == fallback && c.form == Range && len(highs)+len(columns[r]) > 2 // as in from, till and max
		if highs == nil || isUnclear || c.axis == needsAxis && !isCorner(r.dim, header) {
			continue
		}
		tried := 1
		if c.rank == hinted { // whose words may be several, as till and until are
			tried = min(len(highs), 3)
		}
		for _, low := range columns[r] {
			for _, high := range highs[:tried] {
				if low != high {
					pairs = append(pairs, c.pair(r.dim, low, high))
				}
			}
		}
	}
	return pairs
}

// pair makes a dimension of two columns whose names have the convention's words and the same rest.
func (c convention) pair(rest string, low, high int) Dim {
	d := Dim{Name: rest, Low: low, High: high, Form: c.form, rank: c.rank}
	if c.axis == "" || c.axis == needsAxis {
		return d
	}
	if axis, plain := axisOf(rest); plain && (axis == "" || axis == c.axis || axis == "position") {
		d.Name, d.implied = c.axis, axis != c.axis
	} else if !plain || c.form.IsSized() {
		d.Name, d.rank = rest+c.axis, hinted // margin_left and margin_right
	}
	return d
}

// isCorner reports the stem of names such as x1 and x2. With an x3 they are variables, or a polygon's corners.
func isCorner(stem string, header []string) bool {
	if !inPlane(stem) && stem != "z" && stem != "t" {
		return false
	}
	count := 0
	for _, name := range header {
		if index, ok := strings.CutPrefix(words.Key(name), stem); ok && index != "" && words.AllDigits(index) {
			count++
		}
	}
	return count <= 2
}

// Bounds counts the names that may be bounds, and is 0 unless two of them pair up. It tells a header
// from a title. sure reports a pair in the usual words, such as low and high.
func Bounds(header []string) (count int, sure bool) {
	all := readAll(header)
	picked, sure := all.usualBounds()
	paired := map[int]bool{}
	for _, d := range all.otherPairs(header) {
		if d.rank != hinted {
			paired[d.Low], paired[d.High] = true, true
		}
	}
	if !sure && len(paired) == 0 {
		return 0, false
	}
	for column, r := range picked {
		if r != nil || !sure && paired[column] {
			count++
		}
	}
	return count, sure
}
