// Package workload generates seeded sets of subscription and update extents.
//
// The default is the paper's protocol: N extents of one length, half of them
// subscriptions, placed uniformly in a space of side 10^6. A [Spec] gives the
// same bits on every platform.
package workload

import (
	"fmt"
	"math"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// Space is the side of the routing space, the paper's L. Every generated bound lies in [0, Space].
const Space = 1e6

// Lengths names the distribution of the extents' sides.
type Lengths string

const (
	// Fixed gives every side the length [Spec.Side], as the paper does.
	Fixed Lengths = "fixed"
	// LogNormal draws each side on its own from a log-normal distribution with
	// sigma 2 and mean [Spec.Side], cut off at [Space].
	LogNormal Lengths = "lognormal"
)

// Placement names the distribution of the extents' positions.
type Placement string

const (
	// Uniform places extents anywhere they fit, as the paper does.
	Uniform Placement = "uniform"
	// Clustered places both sets around the same 16 random centres, in Gaussian clouds
	// that take up about a tenth of the space, so there are some ten times as many pairs.
	Clustered Placement = "clustered"
)

// Spec describes a workload. Only Extents and Alpha must be set.
type Spec struct {
	Extents   int       // N, subscriptions and updates together; even, unless Share is set
	Alpha     float64   // overlapping degree: the extents' total volume over that of the space
	Dims      int       // 0 means 1
	Seed      uint64    // any value, 0 included
	Lengths   Lengths   // "" means Fixed
	Placement Placement // "" means Uniform
	Share     float64   // the part of the extents that are subscriptions, below 1; 0 means half
}

// maxSet is the most extents that a [ddm.Set] may hold.
const maxSet = 500_000_000

// Sizes returns the number of extents in each set. A Share is rounded to the
// nearest extent, and leaves each set at least one.
func (s Spec) Sizes() (subscriptions, updates int) {
	if s.Share == 0 {
		return s.Extents / 2, s.Extents / 2
	}
	subscriptions = max(1, min(int(math.Round(s.Share*float64(s.Extents))), s.Extents-1))
	return subscriptions, s.Extents - subscriptions
}

// Validate returns the error that [Spec.Generate] would, without generating anything.
func (s Spec) Validate() error {
	switch n, m := s.Sizes(); {
	case !(s.Share >= 0 && s.Share < 1):
		return fmt.Errorf("the share of subscriptions must be above 0 and below 1: got %g", s.Share)
	case s.Share > 0 && s.Extents < 2:
		return fmt.Errorf("extents must be at least 2: got %d", s.Extents)
	case s.Share == 0 && (s.Extents < 2 || s.Extents%2 != 0):
		return fmt.Errorf("extents must be even and at least 2, as half go to each set: got %d", s.Extents)
	case max(n, m) > maxSet:
		return fmt.Errorf("a set holds at most %d extents: got %d subscriptions and %d updates", maxSet, n, m)
	case s.Dims < 0 || s.Dims > ddm.MaxDims:
		return fmt.Errorf("dims must be from 1 to %d: got %d", ddm.MaxDims, s.Dims)
	case !(s.Alpha > 0):
		return fmt.Errorf("alpha must be above 0: got %g", s.Alpha)
	case s.Alpha > float64(s.Extents):
		return fmt.Errorf("alpha must be at most the number of extents, %d, or an extent is larger than the space: got %g", s.Extents, s.Alpha)
	case s.Lengths != "" && s.Lengths != Fixed && s.Lengths != LogNormal:
		return fmt.Errorf("lengths must be %s or %s: got %q", Fixed, LogNormal, s.Lengths)
	case s.Placement != "" && s.Placement != Uniform && s.Placement != Clustered:
		return fmt.Errorf("placement must be %s or %s: got %q", Uniform, Clustered, s.Placement)
	}
	return nil
}

// Generate draws the two sets, in random order. It takes O(Extents * Dims) time
// and allocates 16 bytes for each extent and dimension.
func (s Spec) Generate() (subscriptions, updates ddm.Set, err error) {
	if err := s.Validate(); err != nil {
		return ddm.Set{}, ddm.Set{}, err
	}
	g := newGenerator(s)
	n, m := s.Sizes()
	subscriptions = g.set(n)
	updates = g.set(m)
	return subscriptions, updates, nil
}

// Side returns the length of an extent's side, Space * (Alpha/Extents)^(1/Dims),
// or NaN if s is not valid.
func (s Spec) Side() float64 {
	if s.Validate() != nil {
		return math.NaN()
	}
	if s.dims() == 1 {
		return min(s.Alpha*Space/float64(s.Extents), Space)
	}
	return Space * root(s.Alpha/float64(s.Extents), s.dims())
}

// ExpectedPairs returns the mean number of matching pairs over all seeds,
// n*m*(2r - r^2)^Dims with r = Side/(Space - Side). That closed form holds
// for Fixed and Uniform only: for any other Spec the answer is NaN.
func (s Spec) ExpectedPairs() float64 {
	if s.Lengths == LogNormal || s.Placement == Clustered {
		return math.NaN()
	}
	side := s.Side()
	n, m := s.Sizes()
	r := min(side/(Space-side), 1)
	return float64(n) * float64(m) * math.Pow(r*(2-r), float64(s.dims()))
}

func (s Spec) dims() int { return max(s.Dims, 1) }
