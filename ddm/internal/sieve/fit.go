package sieve

import (
	"math"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// The samples differ in size so that, if both sets are the same, few rows meet their own copies.
const (
	sampledRows    = wordRows
	sampledQueries = 53
)

// A Forecast is what a sample says of an average query.
type Forecast struct {
	Candidates, Matches float64
}

// Fit chooses cells that suit the rows and the queries, neither of them empty,
// and tries them on a sample. Only their first lanes count: an even number, from 4.
func (s *Sieve) Fit(rows, queries *vector.Rows, lanes int) Forecast {
	s.lanes = lanes
	if s.scratch == nil {
		s.scratch = new(table)
	}
	sample(&s.rowSample, rows, sampledRows)
	sample(&s.querySample, queries, sampledQueries)
	s.fitRulers()
	s.chooseAxes()

	var out [sampledRows * sampledQueries]int32
	var counts [sampledQueries]int32
	s.Build(&s.rowSample)
	candidates := s.Screen(&s.querySample)
	matches := s.Confirm(out[:], counts[:])
	scaleUp := float64(rows.Len()) / float64(s.rowSample.Len()*s.querySample.Len())
	return Forecast{float64(candidates) * scaleUp, float64(matches) * scaleUp}
}

func sample(dst, src *vector.Rows, size int) {
	dst.Resize(min(size, src.Len()), src.Width)
	scale.Spread(dst.ID, src.Len())
	for k, i := range dst.ID {
		copy(dst.Row(k), src.Row(int(i)))
	}
}

// fitRulers spreads each lane's cells over the range that the two samples share, and a little more.
func (s *Sieve) fitRulers() {
	s.rulers = memory.Resize(s.rulers, s.rowSample.Width/4)
	for lane := range s.rowSample.Width {
		rowLow, rowHigh := bulk(&s.rowSample, lane)
		queryLow, queryHigh := bulk(&s.querySample, lane)
		low, high := max(rowLow, queryLow), min(rowHigh, queryHigh)
		low, high = min(low, high), max(low, high)
		margin := high/16 - low/16
		cells := scale.NewLinear(low-margin, high+margin, lastCell)
		r := &s.rulers[lane/4]
		r.origin[lane%4], r.factor[lane%4] = cells.Origin, cells.Factor
	}
}

// bulk returns the range of a lane, without the least and the greatest value, which may be outliers.
func bulk(rows *vector.Rows, lane int) (low, high float64) {
	// As integers, they compare without branches.
	var least, secondLeast, greatest, secondGreatest uint64 = math.MaxUint64, math.MaxUint64, 0, 0
	for i := lane; i < len(rows.Values); i += rows.Width {
		x := vector.Ordinal(rows.Values[i])
		least, secondLeast = min(least, x), min(secondLeast, max(least, x))
		greatest, secondGreatest = max(greatest, x), max(secondGreatest, min(greatest, x))
	}
	if rows.Len() < 4 {
		return vector.Value(least), vector.Value(greatest)
	}
	return vector.Value(secondLeast), vector.Value(secondGreatest)
}

// chooseAxes finds the two dimensions that keep the most sampled pairs apart.
func (s *Sieve) chooseAxes() {
	best, second := -1, -1
	for lane := 0; lane < s.lanes; lane += 2 {
		apart := 0
		for k := range s.rowSample.Len() {
			// The same places in two sorted inputs may be close, so the queries are taken in another order.
			row, query := s.rowSample.Row(k), s.querySample.Row(k*23%s.querySample.Len())
			apart += vector.Bit(row[lane] >= query[lane]) | vector.Bit(row[lane+1] >= query[lane+1])
		}
		if apart > best {
			s.along, s.across, best, second = lane, s.along, apart, best
		} else if apart > second {
			s.across, second = lane, apart
		}
	}
}
