package variants

import (
	"cmp"
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm/published"
)

// ITMNoMatrix only counts the pairs.
func ITMNoMatrix(S, U []Extent) Count {
	start := time.Now()
	T := intervalTreeCreate(S)
	build := time.Since(start)
	var out output
	out.queryAll(T, U)
	return Count{out.pairs, build, func(pair func(i, j int)) { (&output{list: pair}).queryAll(T, U) }}
}

// ITMRowPerUpdate gives each update a row, so that a query writes along one row and not down a column.
func ITMRowPerUpdate(S, U []Extent, allocate published.Allocator) (*Matrix, error) {
	M, err := newMatrix(len(S), len(U), true, allocate)
	if err != nil {
		return nil, err
	}
	(&output{M: M}).queryAll(intervalTreeCreate(S), U)
	return M, nil
}

// ITMSortedQueries sorts the updates by their lower bounds first. Each keeps its column.
func ITMSortedQueries(S, U []Extent, allocate published.Allocator) (*Matrix, error) {
	M, err := newMatrix(len(S), len(U), false, allocate)
	if err != nil {
		return nil, err
	}
	T := intervalTreeCreate(S)
	queries := make([]interval, len(U))
	for j, u := range U {
		queries[j] = interval{u, j}
	}
	slices.SortFunc(queries, func(p, q interval) int { return cmp.Compare(p.Lower, q.Lower) })
	out := output{M: M}
	for _, q := range queries {
		intervalQuery(T.root, q, &out)
	}
	return M, nil
}

// An output takes the pairs: into M, or else to list, or else only as a number.
type output struct {
	M     *Matrix
	list  func(i, j int)
	pairs int64
}

func (out *output) queryAll(T tree, U []Extent) {
	for j, u := range U {
		intervalQuery(T.root, interval{u, j}, out)
	}
}

// intervalQuery is Algorithm 4. The switch goes the same way throughout a run, so the processor predicts it.
func intervalQuery(x *node, q interval, out *output) {
	if x == nil || x.maxupper < q.Lower || x.minlower > q.Upper {
		return
	}
	intervalQuery(x.left, q, out)
	if published.Intersect1D(x.in.Extent, q.Extent) {
		switch i, j := x.in.id, q.id; {
		case out.M != nil && out.M.rowPerUpdate:
			out.M.set(j, i)
		case out.M != nil:
			out.M.set(i, j)
		case out.list != nil:
			out.list(i, j)
		default:
			out.pairs++
		}
	}
	if q.Upper > x.in.Lower {
		intervalQuery(x.right, q, out)
	}
}
