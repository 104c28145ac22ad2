package measure

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// planShare is how much of its time an experiment plans to use.
	planShare = 0.9
	// safeSize is the most extents that are tried with no idea of their cost.
	safeSize = 100_000
	// fewestRuns is what a distribution-free 95% interval of the median needs.
	fewestRuns = 6
)

// secondsLeft returns the time to the job's deadline.
func (j *job) secondsLeft() float64 { return j.deadline.Sub(j.session.now()).Seconds() }

func (j *job) tooLarge(p record.Point) bool { return j.need(p) > usableMemory(j.session.Host) }

// need counts the library's matrix even for a point that does not use it, if others keep it resident.
func (j *job) need(p record.Point) int64 {
	switch {
	case j.Table == record.Ladder && bn.UsesPublished(p): // its points all have one size
		return bn.BytesNeeded(p) + bn.MatrixBytes(p.Extents/2, p.Extents/2)
	case j.bench != nil && !bn.ResidentMatrix(p):
		return bn.BytesNeeded(p) + bn.MatrixBytes(j.bench.Reserved()/2, j.bench.Reserved()/2)
	}
	return bn.BytesNeeded(p)
}

// candidates returns the points that fit in memory: with a fallback, at the largest size at which all do.
func (j *job) candidates() []record.Point {
	if len(j.Fallback) == 0 {
		return slices.DeleteFunc(slices.Clone(j.Points), j.tooLarge)
	}
	sizes := j.sizesThatFit()
	if len(sizes) == 0 {
		return nil
	}
	return allResized(j.asked, sizes[len(sizes)-1])
}

// warmUp runs each open point once, unrecorded, from small to large. That
// grows all scratch memory and tells what each point costs on this host. A
// published run keeps no memory, so for those it ends once the costs are known well enough.
func (j *job) warmUp(ctx context.Context) error {
	inputs := byInput(j.open())
	slices.SortStableFunc(inputs, func(a, b []record.Point) int { return cmp.Compare(a[0].Extents, b[0].Extents) })
	t := trial{job: j}
	for _, p := range slices.Concat(inputs...) {
		if j.Published && !j.oneSize && j.restIsSureToFit() {
			return nil
		}
		var err error
		if j.tooLarge(p) {
			err = j.skip(record.SkippedMemory, j.overMemory(p), p)
		} else if j.oneSize && (j.tried(p) || j.measured(p)) { // its size is known to fit
			if !bn.UsesPublished(j.asRun(p)) || !j.tried(p) { // a published run keeps no memory, so a smaller size has warmed it up
				_, err = t.measure(ctx, p)
			}
		} else if err = j.rehearse(ctx, &t, p); err == nil && !j.tried(p) {
			err = j.skipForTime(p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// restIsSureToFit reports whether every open point fits by its forecast, and if so takes that for its cost.
func (j *job) restIsSureToFit() bool {
	forecasts, seconds := map[record.Point]float64{}, 0.0
	for _, p := range j.open() {
		cost, from := j.forecast(p)
		if from == 0 || j.tooLarge(p) {
			return false
		}
		forecasts[p], seconds = cost, seconds+cost*float64(j.missing(p))
	}
	if seconds > planShare*planShare*j.secondsLeft() {
		return false
	}
	maps.Copy(j.costs, forecasts)
	return true
}

func (j *job) tried(p record.Point) bool {
	_, ok := j.costs[p]
	return ok
}

// rehearse tries p, unless it would take too long. Where the forecast is from
// far below, and so may be far too high, it tries sizes in between first.
func (j *job) rehearse(ctx context.Context, t *trial, p record.Point) error {
	for !j.tried(p) {
		next := p
		if _, from := j.forecast(p); from == 0 {
			if p.Alpha > 0 { // a file has only its own size
				next.Extents = min(p.Extents, safeSize)
			}
		} else if !j.affordable(p) {
			if next.Extents = 2 * from; next.Extents >= p.Extents || !j.affordable(next) {
				return nil
			}
		}
		if _, err := t.measure(ctx, next); err != nil {
			return err
		}
	}
	return nil
}

// forecast returns the cost of a run of p, from the nearest size up to its own
// that was tried, and that size, or 0. No algorithm is worse than quadratic.
func (j *job) forecast(p record.Point) (seconds float64, from int) {
	for known, cost := range j.costs {
		if known.Extents > from && known.Extents <= p.Extents && resized(known, p.Extents) == p {
			growth := float64(p.Extents) / float64(known.Extents)
			seconds, from = cost*growth*growth, known.Extents
		}
	}
	return seconds, from
}

// affordable reports whether p may have time after the cheaper points that were tried.
func (j *job) affordable(p record.Point) bool {
	cost, from := j.forecast(p)
	if cost < j.secondsLeft()/30 { // finding out costs little, so hope for linear growth
		cost *= float64(from) / float64(p.Extents)
	}
	seconds := cost * float64(j.missing(p)+1)
	for _, other := range j.Points {
		if j.costs[other] <= cost {
			seconds += j.costs[other] * float64(j.missing(other))
		}
	}
	return seconds <= planShare*j.secondsLeft()
}

// trim skips the costliest points until the rest fit in a share of the time left.
func (j *job) trim(share float64) error {
	if j.oneSize {
		return j.trimTogether(share)
	}
	points := slices.DeleteFunc(j.open(), j.essential)
	slices.SortStableFunc(points, func(a, b record.Point) int { return cmp.Compare(j.costs[b], j.costs[a]) })
	for _, p := range points {
		if j.workLeft() <= share*j.secondsLeft() {
			break
		}
		if err := j.skipForTime(p); err != nil {
			return err
		}
	}
	return nil
}

// essential holds for the first runs of the smallest size of a series, so that no figure is empty.
func (j *job) essential(p record.Point) bool {
	return p.Extents <= safeSize && j.runsOf(p)-j.missing(p) < fewestRuns && !slices.ContainsFunc(j.Points, func(other record.Point) bool {
		return other.Extents < p.Extents && resized(other, p.Extents) == p
	})
}

// workLeft returns the seconds that the missing runs of the points that were tried will take.
func (j *job) workLeft() (seconds float64) {
	for _, p := range j.Points {
		seconds += j.costs[p] * float64(j.missing(p))
	}
	return seconds
}

func (j *job) skipForTime(p record.Point) error {
	cost, _ := j.forecast(p)
	return j.skip(record.SkippedBudget, j.overBudget(fmt.Sprintf("runs of up to %s each", clock(cost))), p)
}

func (j *job) overBudget(what string) string {
	return fmt.Sprintf("%s would break this experiment's share of the time budget (%s)", what, clock(j.session.budget))
}

func (j *job) overMemory(p record.Point) string {
	return fmt.Sprintf("needs about %.2f GB of memory and %.2f GB can be used",
		float64(j.need(p))/1e9, float64(usableMemory(j.session.Host))/1e9)
}
