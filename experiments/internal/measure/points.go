package measure

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Points is a list that grows by taking each of its points with each value of a column.
type Points []record.Point

// PaperPoint is where every experiment starts: the paper's workload at alpha = 1, on one thread.
func PaperPoint(result record.Result) Points {
	return Points{{Result: result, Workload: record.Uniform, Dims: 1, Alpha: 1, Threads: 1}}
}

// PaperAlphas are the paper's overlapping degrees.
func PaperAlphas() []float64 { return []float64{0.01, 1, 100} }

// Vary takes each point with each of the values.
func Vary[T any](list Points, values []T, set func(*record.Point, T)) (all Points) {
	for _, p := range list {
		for _, value := range values {
			set(&p, value)
			all = append(all, p)
		}
	}
	return all
}

// Algorithms takes each point with each of the algorithms.
func (list Points) Algorithms(values ...ddm.Algorithm) Points {
	return Vary(list, values, func(p *record.Point, a ddm.Algorithm) { p.Algorithm = string(a) })
}

// Sizes takes each point with each of the numbers of extents.
func (list Points) Sizes(values ...int) Points {
	return Vary(list, values, func(p *record.Point, n int) { p.Extents = n })
}

// Alphas takes each point with each of the overlapping degrees.
func (list Points) Alphas(values ...float64) Points {
	return Vary(list, values, func(p *record.Point, alpha float64) { p.Alpha = alpha })
}

// Threads takes each point with each of the thread counts.
func (list Points) Threads(values ...int) Points {
	return Vary(list, values, func(p *record.Point, n int) { p.Threads = n })
}

// Dims takes each point with each of the numbers of dimensions.
func (list Points) Dims(values ...int) Points {
	return Vary(list, values, func(p *record.Point, d int) { p.Dims = d })
}

// Steps takes each point with each of the steps.
func (list Points) Steps(values ...string) Points {
	return Vary(list, values, func(p *record.Point, step string) { p.Step = step })
}

// Workloads takes each point with each of the workloads.
func (list Points) Workloads(values ...string) Points {
	return Vary(list, values, func(p *record.Point, name string) { p.Workload = name })
}
