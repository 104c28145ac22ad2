package roles

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// Notice says what the extents are matched on, what was left out and the flag that changes it.
// It is empty if the layout is certain.
func (l *Layout) Notice() string {
	if l.fixed {
		return ""
	}
	start := "matched on " + l.labelsOf(l.Dims)
	if l.Space != Absent {
		start += " within each " + l.Label(l.Space)
	}
	if l.isGuessed() {
		return "there is no header, so " + start + l.noticeOfGuess()
	}
	spare := l.spare()
	if doubts := l.noticeOfUnits() + l.noticeOfCentres() + l.noticeOfSpare(spare) + l.noticeOfGroups() + l.noticeOfOdd() +
		l.noticeOfStrays(spare) + l.noticeOfEnds() + l.noticeOfNames(); doubts != "" {
		return start + doubts
	}
	return ""
}

func (l *Layout) labelOf(d Dim) string { return l.Label(d.Low) + "/" + l.Label(d.High) }

func (l *Layout) labelsOf(dims []Dim) string {
	labels := make([]string, len(dims))
	for i, d := range dims {
		labels[i] = l.labelOf(d)
	}
	return words.List(labels)
}

func (l *Layout) noticeOfGuess() (notice string) {
	if column := l.spaceCandidate(); column != Absent {
		notice = ", across the values of " + l.Label(column) + l.offerFor("if those are chromosomes or routing spaces", (*Layout).withSpace)
	}
	return notice + l.offer("to confirm this reading", changes{})
}

// noticeOfUnits is given once, for the subscriptions.
func (l *Layout) noticeOfUnits() string {
	if l.peer == nil || l.isUpdate {
		return ""
	}
	for i, d := range l.Dims {
		theirs := l.peer.Dims[i]
		if own, other := l.unitOf(d), l.peer.unitOf(theirs); own != "" && other != "" && own != other && !l.holdsDates(d) {
			return "; the units differ: " + l.labelOf(d) + " are in " + own + ", and the other file's " + l.peer.labelOf(theirs) + " in " + other +
				", but the numbers are compared as they stand; convert one of the two"
		}
	}
	return ""
}

func (l *Layout) noticeOfCentres() string {
	sized := func(of *Layout) []Dim { return only(of.Dims, func(d Dim) bool { return d.Form == Size }) }
	inDoubt := func(of *Layout) bool {
		plane := only(sized(of), func(d Dim) bool { return inPlane(d.Name) })
		return len(plane) > 0 && len(only(plane, of.mayBeCentres)) == len(plane)
	}
	if !inDoubt(l) {
		return ""
	}
	rename := func(names map[string]string) func(*Layout) changes {
		return func(of *Layout) changes {
			if !inDoubt(of) {
				return nil
			}
			c := changes{}
			for _, d := range sized(of) {
				c.take(d, d.Name)
				if c[d.Low] = names[c[d.Low]]; c[d.High] == words.Key(of.Names[d.High]) {
					delete(c, d.High)
				}
			}
			return c
		}
	}
	return "; the positions are taken as low corners, but all values are within 0 to 1, so they may be centres" +
		l.offerFor("if they are", rename(map[string]string{"x": "cx", "y": "cy", "z": "cz"})) +
		l.offerFor("to confirm corners", rename(map[string]string{"x": "left", "y": "top", "z": "z"}))
}

func (l *Layout) noticeOfSpare(spare []Dim) string {
	if len(spare) == 0 {
		return ""
	}
	added, rivals := l.splitSpare()
	advice := l.offerFor("to match on "+l.labelsOf(added)+" as well", (*Layout).withAdded) +
		l.offerFor("to match on "+l.labelsOf(rivals)+" instead", (*Layout).withRivals)
	if advice == "" {
		c := ignoring(spare...)
		maps.DeleteFunc(c, func(column int, _ string) bool { return !l.isFree(column) })
		advice = l.offer("to confirm that", c)
	}
	return "; left out " + l.labelsOf(spare) + ", which look like bounds" + advice
}

func (l *Layout) noticeOfGroups() (notice string) {
	spaces, zones := l.groups()
	if len(zones) > 0 {
		notice = l.noticeOfLooks(zones) + ", so all times are taken to be in one zone; if they are not, add each time's offset, such as -05:00" + l.confirmLeftOut(zones)
	}
	if len(spaces) == 0 {
		return notice
	}
	advice := l.offerFor("to match only within each "+l.Label(l.spaceCandidate()), (*Layout).withSpace)
	if advice == "" {
		advice = l.confirmLeftOut(spaces)
	}
	return notice + l.noticeOfLooks(spaces) + advice
}

func (l *Layout) noticeOfLooks(columns []int) string {
	const most = 3
	var looks []string
	for _, column := range columns[:min(len(columns), most)] {
		looks = append(looks, l.Label(column)+", which looks like "+l.look(column))
	}
	if len(columns) > most {
		looks = append(looks, strconv.Itoa(len(columns)-most)+" more")
	}
	return "; left out " + strings.Join(looks, ", and ")
}

func (l *Layout) confirmLeftOut(columns []int) string {
	c := changes{}
	for _, column := range columns {
		if c[column] = Ignored; column == l.ID {
			c[column] = "id"
		}
	}
	return l.offer("to confirm that", c)
}

func (l *Layout) noticeOfOdd() string {
	odd := l.odd()
	if len(odd) == 0 {
		return ""
	}
	notice := "; " + l.labelsOf(odd) + " may not be meant as bounds"
	if len(l.Dims) == 1 {
		return notice + l.offerFor("to confirm that they are", (*Layout).withoutOdd)
	}
	kept := slices.DeleteFunc(slices.Clone(l.Dims), func(d Dim) bool { return slices.Contains(odd, d) })
	if len(kept) == 0 {
		kept = odd[:1]
	}
	return notice + l.offerFor("to match on "+l.labelsOf(kept)+" alone", (*Layout).withoutOdd)
}

// noticeOfStrays points out the single columns that may bound the extents too.
func (l *Layout) noticeOfStrays(spare []Dim) string {
	inSpare, c := ignoring(spare...), changes{}
	var labels []string
	for column := range l.Names {
		if inSpare[column] == "" && l.isLeftOut(column) && l.isStray(column) {
			c[column], labels = Ignored, append(labels, l.Label(column))
		}
	}
	if labels == nil {
		return ""
	}
	return "; left out " + words.List(labels) + ", which may bound the extents too, but only a pair of columns makes a dimension" + l.offer("to confirm that", c)
}

// noticeOfEnds points out a column of lengths that count both ends, as R's GRanges writes them.
func (l *Layout) noticeOfEnds() string {
	if len(l.Dims) > 1 || l.Dims[0].Form != Range {
		return ""
	}
	for _, column := range l.leftOutValues() {
		if lengthColumn.MatchString(l.Names[column]) && l.Sample.countsBothEnds(l.Dims[0], column) {
			return "; " + l.Label(column) + " shows that the ranges include their ends, which they do here only with --closed" +
				l.offer("to confirm that", changes{column: Ignored})
		}
	}
	return ""
}

// noticeOfNames points out a column such as name or gene_id, where the id is a row's number or the index of pandas or R.
func (l *Layout) noticeOfNames() string {
	isNumbered := l.ID == Absent || isUnnamed(l.Names[l.ID]) && l.Sample.holdsValues(l.ID)
	for column, name := range l.Names {
		if isNumbered && l.isLeftOut(column) && nameColumn.MatchString(strings.Join(words.Of(name), " ")) && l.look(column) == "" {
			return "; the rows are numbered, and " + l.Label(column) + " is left out" + l.offer("to show it as the id", changes{column: "id"})
		}
	}
	return ""
}

func (l *Layout) withoutOdd() changes {
	odd := l.odd()
	if len(odd) == 0 {
		return nil
	}
	c := ignoring(odd...)
	if len(odd) == len(l.Dims) {
		c.take(odd[0], "")
	}
	return c
}

// splitSpare sorts the spare pairs into those that could be further dimensions, and those that
// could only take the place of others.
func (l *Layout) splitSpare() (added, rivals []Dim) {
	const most = 4 // of each, which is enough for a box in time
	spare := l.spare()
	for _, d := range spare[:min(len(spare), mostValues)] {
		clashes := func(other Dim) bool { return direction(other.Name) == direction(d.Name) || other.shares(d) }
		switch {
		case !l.Sample.canRead(d):
		case !d.isBare() && !slices.ContainsFunc(l.Dims, clashes) && !slices.ContainsFunc(added, clashes):
			added = append(added, d)
		case len(rivals) == 0 || !d.isBare() && !rivals[0].isBare() && !slices.ContainsFunc(rivals, clashes):
			rivals = append(rivals, d)
		}
	}
	return added[:min(len(added), most)], rivals[:min(len(rivals), most)]
}

func (l *Layout) withAdded() changes {
	added, _ := l.splitSpare()
	if len(added) == 0 {
		return nil
	}
	c := changes{}
	for _, d := range added {
		c.take(d, d.Name)
	}
	if len(l.Dims) == 1 && l.Dims[0].Name == "" {
		c.name(l.Dims[0], "span")
	}
	return c
}

func (l *Layout) withRivals() changes {
	_, rivals := l.splitSpare()
	if len(rivals) == 0 {
		return nil
	}
	hasRival := func(d Dim) bool {
		return slices.ContainsFunc(rivals, func(r Dim) bool { return r.isBare() || direction(r.Name) == direction(d.Name) })
	}
	c := ignoring(only(l.Dims, hasRival)...)
	for _, d := range rivals {
		c.take(d, d.Name)
	}
	return c
}

// spaceCandidate returns the column that is likeliest to be meant as the space, or Absent.
func (l *Layout) spaceCandidate() int {
	for column := range l.Names {
		if look := l.look(column); look != "" && look != aTimeZone && !l.isConstant(column) {
			return column
		}
	}
	for column := range l.Names {
		if l.isGuessed() && l.isFree(column) && len(l.Sample.cells(column)) > 0 && !l.Sample.holdsValues(column) && !l.isConstant(column) {
			return column
		}
	}
	return Absent
}

func (l *Layout) withSpace() changes {
	column := l.spaceCandidate()
	if column == Absent {
		return nil
	}
	c := changes{column: "space"}
	if l.Space != Absent {
		c[l.Space] = Ignored
	}
	return c
}
