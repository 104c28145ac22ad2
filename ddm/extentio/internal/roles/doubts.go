package roles

import (
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// mostValues is how many columns are compared with one another, so that a very wide table takes no longer.
const mostValues = 64

// isLeftOut reports a column that has no role, though the user did not set it aside. An id counts
// as none, unless it is named so.
func (l *Layout) isLeftOut(column int) bool {
	name := words.Fold(l.Names[column])
	hasLogRole := slices.Contains([]string{"time", "op", "kind"}, name) && IsLog(l.Names)
	return l.isFree(column) && name != "id" && !hasLogRole
}

// spare lists the pairs of columns that were left out, and look like bounds.
func (l *Layout) spare() (spare []Dim) {
	taken := map[int]bool{}
	add := func(d Dim) { spare, taken[d.Low], taken[d.High] = append(spare, d), true, true }
	for _, d := range l.pairs {
		rival := slices.IndexFunc(l.Dims, d.shares)
		switch {
		case !l.isLeftOut(d.Low) && !l.isLeftOut(d.High), l.Names[d.Low] == Ignored, taken[d.Low], taken[d.High]:
		case rival >= 0 && l.Dims[rival].Form != d.Form: // a width beside left and right says nothing new
		case rival < 0 && d.Form == Centre && runs(l.Dims, direction(d.Name)): // nor does a centre
		case rival < 0 && d.rank == likely && d.namesAxis() && !l.Sample.couldBound(d): // named like an axis, but empty or text
			add(d)
		case len(l.Sample) == 0 || !l.Sample.couldBound(d) && (rival >= 0 || d.rank == hinted || !l.Sample.couldBeOpen(d)):
		case d.rank == likely || d.Form != Range || l.Sample.ascends(d.Low, d.High):
			add(d)
		case l.Sample.ascends(d.High, d.Low):
			add(Dim{Name: d.Name, Low: d.High, High: d.Low})
		}
	}
	values := l.leftOutValues()
	for i, low := range values {
		for _, high := range values[i+1 : min(i+4, len(values))] { // a box's corners may lie three columns apart
			if taken[low] || taken[high] {
				continue
			}
			if name, ok := l.looksPaired(Dim{Low: low, High: high}); ok {
				add(Dim{Name: name, Low: low, High: high})
			}
		}
	}
	return spare
}

// leftOutValues lists the columns of numbers or dates that were left out.
func (l *Layout) leftOutValues() (columns []int) {
	for column := 0; column < len(l.Names) && len(columns) < mostValues; column++ {
		if l.isLeftOut(column) && !isUnnamed(l.Names[column]) && l.Sample.holdsValues(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// looksPaired judges two columns in no known words by their cells, and by an axis in both names.
func (l *Layout) looksPaired(d Dim) (name string, ok bool) {
	for _, word := range words.Of(l.Names[d.Low]) {
		if axis, plain := axisOf(word); plain && axis != "" && slices.Contains(words.Of(l.Names[d.High]), word) {
			name = axis
		}
	}
	if l.Sample.holdsDates(d.Low) {
		name = "time"
	}
	return name, (name != "" || d.High == d.Low+1 && l.Sample.interleaves(d.Low, d.High)) && l.Sample.ascends(d.Low, d.High)
}

const aTimeZone = "a time zone"

// look says what a column that was left out looks like, if extents may be comparable only where they agree in it.
func (l *Layout) look(column int) string {
	switch key := words.Key(l.Names[column]); {
	case !l.isLeftOut(column):
	case (zoneColumn.MatchString(key) || l.Sample.matches(column, zoneCell)) && slices.ContainsFunc(l.Dims, l.holdsLocalTimes):
		return aTimeZone
	case chromosomeColumn.MatchString(key) || l.Sample.mostly(column, looksLikeChromosome):
		return "a chromosome"
	case imageColumn.MatchString(key) || l.Sample.matches(column, imageCell):
		return "an image or a file"
	case spaceColumn.MatchString(key), dayColumn.MatchString(key) && l.mayBeTimesOfDay():
		return "a routing space"
	}
	return ""
}

// groups lists the columns that were left out and look like a space, and those that look like a time zone.
func (l *Layout) groups() (spaces, zones []int) {
	for column := range l.Names {
		switch look := l.look(column); {
		case look == "" || look == aTimeZone && l.peer != nil && l.isConstant(column):
		case look == aTimeZone:
			zones = append(zones, column)
		default:
			spaces = append(spaces, column)
		}
	}
	return spaces, zones
}

// Steady lists the columns whose notice depends on whether they ever change, and which have not so far.
// The reader adds to the sample the first row in which one does.
func (l *Layout) Steady() (columns []int) {
	for column := range l.Names {
		if l.Sample.isSteady(column) && (l.isGuessed() && l.isFree(column) || l.look(column) != "") {
			columns = append(columns, column)
		}
	}
	return columns
}

// isConstant reports a column that has one value in all rows: those of both files, once the other is known.
func (l *Layout) isConstant(column int) bool {
	if !l.Sample.isSteady(column) || l.peer == nil {
		return l.Sample.isSteady(column) && len(l.Sample) > 1
	}
	theirs := column
	if column >= len(l.peer.Names) || l.peer.Names[column] != l.Names[column] {
		theirs = slices.Index(l.peer.Names[:min(len(l.peer.Names), mostValues)], l.Names[column])
	}
	return theirs >= 0 && !l.peer.fixed && l.peer.isLeftOut(theirs) && l.peer.Sample.holdsOnly(theirs, l.Sample[0][column])
}

func (l *Layout) holdsLocalTimes(d Dim) bool {
	return slices.ContainsFunc(slices.Concat(l.Sample.cells(d.Low), l.Sample.cells(d.High)), func(cell []byte) bool {
		date, err := number.ParseDate(cell, number.DayFirst)
		if err != nil {
			date, err = number.ParseDate(cell, number.MonthFirst)
		}
		return err == nil && !date.Zoned && date.Days == 0
	})
}

// mayBeCentres reports a position named x or y that, like its size, is a fraction of an image, as in YOLO's labels.
func (l *Layout) mayBeCentres(d Dim) bool {
	name := words.Key(l.Names[d.Low])
	return d.Form == Size && !strings.Contains(name, "left") && !strings.Contains(name, "top") && l.Sample.holdsFractions(d.Low, d.High)
}

// CountsDays reports dates that are plain numbers: a spreadsheet's serial numbers, or such as 20240131.
// Larger ones are seconds since 1970.
func (l *Layout) CountsDays(d Dim) bool {
	isNamed := slices.ContainsFunc(words.Of(l.typed(d.High)), func(word string) bool { return strings.HasSuffix(word, "date") && word != "update" || word == "day" })
	return isNamed && d.Form == Range && !l.holdsDates(d) && len(l.Sample) > 0 && !slices.ContainsFunc(l.Sample.values(d.Low), func(x float64) bool { return x > 1e8 })
}

// unitOf returns the unit that both of a dimension's columns name, or "".
func (l *Layout) unitOf(d Dim) string {
	high := words.Of(l.typed(d.High))
	for i, word := range append(words.Of(l.typed(d.Low)), d.Name) {
		if (i > 0 || len(word) > 1) && (word == d.Name || slices.Contains(high, word)) { // s_start is not in seconds
			if at := slices.IndexFunc(units, func(spellings string) bool { return strings.Contains(" "+spellings+" ", " "+word+" ") }); at >= 0 {
				return strings.Fields(units[at])[0]
			}
		}
	}
	return ""
}

// mayBeTimesOfDay reports a lone start and end that are plain numbers, and so may begin anew each day.
func (l *Layout) mayBeTimesOfDay() bool {
	return len(l.Dims) == 1 && startColumn.MatchString(l.Names[l.Dims[0].Low]) && !l.holdsDates(l.Dims[0])
}

func looksLikeChromosome(cell []byte) bool { return IsChromosome(cell) || armCell.Match(cell) }

// odd lists the dimensions that may not be meant as such: those whose names are no plain axis, those
// that repeat an axis, as a date and a time do, and the places where a timed journey starts and ends.
// Those that the user has named are never odd.
func (l *Layout) odd() (odd []Dim) {
	isTimed := slices.ContainsFunc(l.Dims, func(d Dim) bool { return d.axis() == "time" })
	seen := map[string]bool{}
	for _, d := range l.Dims {
		isPlain := d.isPlain() || len(l.Dims) == 1 && l.holdsDates(d)
		isJourney := isTimed && (d.axis() == "lon" || d.axis() == "lat") && startColumn.MatchString(l.typed(d.Low))
		if (!isPlain || seen[direction(d.Name)] || isJourney) && (!l.isGiven(d.Low) || !l.isGiven(d.High)) {
			odd = append(odd, d)
		}
		seen[direction(d.Name)] = true
	}
	return odd
}

// isStray reports a whole shape where no plane is matched on, one bound of an axis that the plane
// lacks, and a third coordinate or an angle beside a position and a size.
func (l *Layout) isStray(column int) bool {
	plane := only(l.Dims, func(d Dim) bool { return inPlane(d.Name) })
	if !l.Sample.holdsValues(column) {
		return len(plane) < 2 && l.Sample.mostly(column, IsShape)
	}
	if len(plane) > 0 && plane[0].Form.IsSized() && poseColumn.MatchString(words.Key(l.Names[column])) {
		return true
	}
	return len(plane) == 1 && slices.ContainsFunc(readings(l.Names[column]), func(r reading) bool {
		axis := conventions[r.convention].axis
		if axis == needsAxis {
			axis = r.dim
		} else if r.dim != "" {
			return false
		}
		return inPlane(axis) && direction(axis) != direction(plane[0].Name)
	})
}
