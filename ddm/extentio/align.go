package extentio

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// Align makes the sets of two files fit for matching: the updates' dimensions are put in the order of
// the subscriptions', and their routing spaces numbered as theirs are. With one dimension each, the
// names need not agree.
//
// It is an [*Error] if one file has a dimension, or routing spaces, that the other lacks, or dates
// where the other has numbers; nothing is changed then. The exceptions are a column of chromosomes in
// a table, and bounds such as top and bottom beside others such as xmin and xmax. Those are left out
// of the file that has them, with a warning. So read both files' Warnings after Align.
//
// If ranges end on dates and [Options.LastDay] is not set, it counts the pairs with and without those days.
func Align(subscriptions, updates *File) error {
	if err := cmp.Or(subscriptions.checkRenamings(updates), updates.checkRenamings(subscriptions)); err != nil {
		return err
	}
	subscriptions.syncLayout()
	updates.syncLayout()
	s, u, misfit := roles.Align(subscriptions.layout, updates.layout, subscriptions.Name, updates.Name)
	if misfit != nil {
		if misfit.InUpdates {
			subscriptions = updates
		}
		return subscriptions.errorAt(misfit.Column, misfit.Err)
	}
	for dim, d := range s.Dims {
		if err := cmp.Or(subscriptions.checkUnit(d, updates, u.Dims[dim]), updates.checkUnit(u.Dims[dim], subscriptions, d)); err != nil {
			return err
		}
	}
	subscriptions.adopt(s)
	if updates != subscriptions {
		if updates.adopt(u); updates.Set.Dims > 1 {
			updates.DimNames = slices.Clone(subscriptions.DimNames)
		}
	}
	if updates.hasSpaces() {
		updates.renumberSpaces(subscriptions)
	}
	updates.warnOfZones(subscriptions)
	subscriptions.warnOfLastDays(updates)
	if !subscriptions.warnedOfRounding && !updates.warnedOfRounding {
		_ = subscriptions.warnOfRounding(updates) || updates.warnOfRounding(subscriptions)
	}
	return nil
}

func (f *File) errorAt(column int, err error) *Error {
	return &Error{File: f.Name, Line: f.headerLine, Column: f.layout.Label(column), Err: err}
}

// checkRenamings refuses a renaming that did nothing in either file, which is most likely misspelt.
func (f *File) checkRenamings(other *File) error {
	for _, entry := range f.idleRenamings {
		if !slices.Contains(other.options.Columns, entry) || slices.Contains(other.idleRenamings, entry) {
			return &Error{File: f.Name, Line: f.headerLine, Err: roles.IdleError(entry)}
		}
	}
	return nil
}

// syncLayout follows a caller who has renamed the dimensions, or has built the File without Read.
func (f *File) syncLayout() {
	if f.layout == nil || len(f.layout.Dims) != f.Set.Dims {
		dims := make([]roles.Dim, f.Set.Dims)
		for dim := range dims {
			dims[dim] = roles.Dim{Low: 2 * dim, High: 2*dim + 1}
		}
		space := absent
		if f.hasSpaces() {
			space = 2 * len(dims)
		}
		f.layout, f.axes = roles.Fixed(nil, dims, absent, space), make([]axis, len(dims))
	}
	for dim, name := range f.DimNames[:min(len(f.DimNames), f.Set.Dims)] {
		f.layout.Dims[dim].Name = name
	}
}

// indexOf returns the place in the set of one of the file's dimensions.
func (f *File) indexOf(d roles.Dim) int { return slices.Index(f.layout.Dims, d) }

func (f *File) checkUnit(d roles.Dim, other *File, theirs roles.Dim) error {
	if f.axes[f.indexOf(d)].unit.isDate() && other.axes[other.indexOf(theirs)].unit == numbers {
		return f.errorAt(d.Low, fmt.Errorf("these are dates, but %s has plain numbers in %s; write both as dates, or both as numbers",
			other.Name, other.layout.Label(theirs.Low)))
	}
	return nil
}

// adopt changes the file to a layout that has some of its roles, in any order.
func (f *File) adopt(l *roles.Layout) {
	if f.hasSpaces() && l.Space == absent {
		if l.ID == f.layout.Space {
			f.ids, f.idEnds = nil, []int{0}
			for _, space := range f.Set.Spaces {
				f.appendName([]byte(f.SpaceNames[space]))
			}
		}
		f.Set.Spaces, f.SpaceNames = nil, nil
	}
	if !slices.Equal(l.Dims, f.layout.Dims) {
		f.keepDims(l.Dims)
	}
	f.layout = l
	f.announce()
}

func (f *File) keepDims(dims []roles.Dim) {
	from, axes, names := make([]int, len(dims)), make([]axis, len(dims)), make([]string, len(dims))
	for dim, d := range dims {
		from[dim] = f.indexOf(d)
		axes[dim], names[dim] = f.axes[from[dim]], d.Name
	}
	old, kept := make([]float64, 2*f.Set.Dims), f.Set.Bounds[:0]
	for extent := range slices.Chunk(f.Set.Bounds, len(old)) {
		copy(old, extent)
		for _, source := range from {
			kept = append(kept, old[2*source], old[2*source+1])
		}
	}
	marks := f.excess[:0]
	for _, e := range f.excess {
		if dim := slices.Index(from, e.at%len(old)/2); dim >= 0 {
			marks = append(marks, excess{2*(e.at/len(old)*len(dims)+dim) + e.at%2, e.digits})
		}
	}
	f.Set.Dims, f.Set.Bounds, f.DimNames, f.axes, f.excess = len(dims), kept, names, axes, marks
}

func (f *File) warnOfZones(other *File) {
	for dim, a := range f.axes {
		if theirs := other.axes[dim].unit; a.unit.isDate() && theirs.isDate() && a.unit != theirs {
			if a.unit == zonedDates {
				f, other = other, f
			}
			f.Warnings = append(f.Warnings, f.errorAt(f.layout.Dims[dim].Low, fmt.Errorf(
				"these dates have no time zone, though those of %s do; they are taken as UTC, so add their zone if it is another", other.Name)))
			return
		}
	}
}

func (f *File) warnOfRounding(other *File) bool {
	own, theirs, found := f.roundedTogether(other)
	if found {
		width := 2 * f.Set.Dims
		f.Warnings = append(f.Warnings, &Error{File: f.Name, Err: fmt.Errorf(
			"rounding to float64 made different bounds equal, in %s here and in %s of %s, so pairs may be lost or gained; %s",
			words.Quote(f.ID(own/width)), words.Quote(other.ID(theirs/width)), other.Name, roundingAdvice)})
	}
	return found
}
