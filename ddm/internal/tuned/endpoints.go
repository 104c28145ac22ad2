package tuned

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/sorter"
)

// endpoints is the paper's vector L, which every SBM scans: the bounds of both
// sets in the first dimension. Extent t, counting the subscriptions and then the
// updates, has the endpoints 2t and 2t+1.
type endpoints struct {
	job           *job.Job
	rank          rankFunc
	subscriptions int32     // how many there are
	values        []float64 // each endpoint's coordinate and rank
	sorter        sorter.Sorter
	sorted        sorter.Sorted // Low is the coordinate, High the rank, and ID the endpoint
}

// A rankFunc orders endpoints that have the same coordinate, the lowest rank first.
// isPoint is set for both endpoints of an extent of zero length.
type rankFunc func(isUpdate, isUpper, isPoint bool) float64

// sort orders the endpoints by coordinate, then by rank, and then by their numbers.
func (e *endpoints) sort(j *job.Job, threads int, rank rankFunc) error {
	e.job, e.rank, e.subscriptions = j, rank, int32(j.Subscriptions.Len())
	extents, team := j.Subscriptions.Len()+j.Updates.Len(), parallel.Team{Ctx: j.Team.Ctx, Threads: threads}
	e.values = memory.Resize(e.values, 4*extents)
	if err := parallel.For(team, parallel.Blocks(extents, parallel.BlockSize), e, (*endpoints).list); err != nil {
		return err
	}
	return e.sorter.Sort(team, j.Path, &e.sorted, sorter.Source{Values: e.values, Stride: 2})
}

// list fills in the values of one block of the extents.
func (e *endpoints) list(_, block int) {
	from, to := parallel.Block(len(e.values)/4, parallel.BlockSize, block)
	for k := from; k < to; k++ {
		t, isUpdate, _ := e.decode(int32(2 * k))
		set := &e.job.Subscriptions
		if isUpdate {
			set = &e.job.Updates
		}
		low, high := set.Extent(int(t))[0], set.Extent(int(t))[1]
		v := (*[4]float64)(e.values[4*k:])
		v[0], v[1], v[2], v[3] = low, e.rank(isUpdate, false, low == high), high, e.rank(isUpdate, true, low == high)
	}
}

// decode returns the extent that endpoint p belongs to, by its position in its own set.
func (e *endpoints) decode(p int32) (t int32, isUpdate, isUpper bool) {
	if t = p >> 1; t >= e.subscriptions {
		return t - e.subscriptions, true, p&1 == 1
	}
	return t, false, p&1 == 1
}

func (e *endpoints) bytes() int64 {
	return memory.Bytes(e.values) + e.sorter.Bytes() + e.sorted.Bytes()
}
