package claims

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

// A line is a sample along one column of a table, as a curve of a figure is. It keeps the rows that it
// was worked out from, so that a test of it knows its sizes, and which points would need more runs.
type line struct {
	stats.Sample
	axis string
	from []frame.Frame
	base float64 // of a speedup: the place on the axis that the others are divided into
	// perRun reduces each run to the one number that a test judges.
	perRun func(stats.Sample) stats.Sample
}

// times returns the seconds of one series. A test of them takes each run's geometric mean along the axis.
func times(rows frame.Frame, axis string) line {
	return line{Sample: rows.Sample(axis, "seconds"), axis: axis, from: []frame.Frame{rows}, perRun: stats.Sample.Means}
}

// with returns the line with values that were worked out from its own and from those of the others.
func (l line) with(values stats.Sample, others ...line) line {
	l.Sample = values
	for _, other := range others {
		l.from = slices.Concat(l.from, other.from)
	}
	return l
}

func (l line) over(other line) line { return l.with(l.Over(other.Sample), other) }

func (l line) largest() line { return l.with(l.Top(1)) }

// growth returns the larger half of the line. A test of it takes each run's exponent.
func (l line) growth() line {
	l.Sample, l.perRun = l.LargerHalf(), stats.Sample.Exponents
	return l
}

// rows returns those behind the places that count in a test. A row may come twice.
func (l line) rows() frame.Frame {
	all := l.from[0]
	for _, rows := range l.from[1:] {
		all = all.Append(rows)
	}
	return all.Where(frame.Equals(l.axis, append(l.Complete().Xs(), l.base)...))
}

func (l line) sizes() Sizes {
	if l.axis == "extents" {
		return sizesOf(l.Complete().Xs())
	}
	return sizesOf(l.rows().Levels("extents"))
}
