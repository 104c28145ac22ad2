package measure

import (
	"context"
	"fmt"
	"slices"

	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file fits an experiment with a Fallback to the host. Its points are of
// use only together, so they shrink together and stop together.

// recallSize takes up the size that earlier sittings chose. The size never
// falls, since the analysis reads the largest that was measured.
func (j *job) recallSize() {
	asked := j.asked[0].Extents
	measured, standIn, gaveUp := 0, 0, false
	for _, row := range j.rows {
		if row.Status == record.OK {
			measured = max(measured, row.Extents)
		}
		if row.Extents < asked {
			standIn = max(standIn, row.Extents)
		}
		gaveUp = gaveUp || row.Extents == asked
	}
	switch {
	case measured >= asked:
		j.asked = allResized(j.asked, measured)
		j.Points, j.Fallback = j.asked, nil
	case gaveUp && standIn > 0:
		j.settle(standIn)
	case measured > 0:
		j.Fallback = append(slices.DeleteFunc(slices.Clone(j.Fallback), func(n int) bool { return n < measured }), measured)
	}
}

// sizesThatFit returns the sizes to choose from that fit in memory, in ascending order.
func (j *job) sizesThatFit() []int {
	sizes := append(slices.Clone(j.Fallback), j.asked[0].Extents)
	slices.Sort(sizes)
	return slices.DeleteFunc(slices.Compact(sizes), func(n int) bool {
		points := allResized(j.asked, n)
		return slices.ContainsFunc(points, j.tooLarge) || !slices.ContainsFunc(points, func(p record.Point) bool { return !j.complete(p) || j.measured(p) })
	})
}

// settle ends the choice of a size.
func (j *job) settle(extents int) {
	j.Fallback = nil
	if extents != j.asked[0].Extents {
		j.Points = slices.Concat(j.asked, allResized(j.asked, extents))
	}
}

// chooseSize climbs from the smallest size for as long as the next one fits.
// If it ends below the size that was asked for, it records why.
func (j *job) chooseSize(ctx context.Context) error {
	if len(j.Fallback) == 0 {
		return nil
	}
	sizes := j.sizesThatFit()
	if len(sizes) == 0 {
		return nil
	}
	size, t := sizes[0], trial{job: j}
	for _, p := range allResized(j.asked, size) {
		if err := j.rehearse(ctx, &t, p); err != nil {
			return err
		}
	}
	for _, next := range sizes[1:] {
		fits, err := j.scout(ctx, &t, size, next)
		if err == nil && !fits && j.Foremost { // the first run on so much memory can be far slower than the next
			fits, err = j.scout(ctx, &t, size, next)
		}
		if err != nil {
			return err
		}
		if !fits {
			break
		}
		size = next
	}
	j.settle(size)
	if asked := j.asked[0]; size != asked.Extents {
		status, reason := record.SkippedBudget, j.overBudget("all points at this size")
		if i := slices.IndexFunc(j.asked, j.tooLarge); i >= 0 {
			status, reason = record.SkippedMemory, j.overMemory(j.asked[i])
		}
		return j.skip(status, fmt.Sprintf("%s; N = %d stands in", reason, size), j.asked...)
	}
	return nil
}

// scout reports whether the next size fits the time. It tries one point of each
// algorithm there, and takes the costs of the others to grow alike.
func (j *job) scout(ctx context.Context, t *trial, size, next int) (bool, error) {
	fits := func() bool {
		var seconds float64
		for _, p := range slices.DeleteFunc(allResized(j.asked, next), j.spare) {
			seconds += j.costs[p] * float64(j.leastMissing(p))
			if !bn.UsesPublished(j.asRun(p)) { // it will be warmed up at this size
				seconds += j.costs[p]
			}
		}
		return seconds <= planShare*j.secondsLeft()
	}
	for _, p := range allResized(j.asked, size) {
		if !j.tried(p) {
			return false, nil
		}
		j.costs[resized(p, next)] = j.costs[p] * float64(next) / float64(size) // no algorithm does better than that
	}
	if !fits() {
		return false, nil
	}
	scouts := map[string]record.Point{}
	for _, p := range allResized(j.asked, size) {
		there := resized(p, next)
		scout, tried := scouts[p.Algorithm]
		if !tried {
			scouts[p.Algorithm] = there
			if _, err := t.measure(ctx, there); err != nil {
				return false, err
			}
			continue
		}
		j.costs[there] = j.costs[p] * max(1, j.costs[scout]/max(j.costs[resized(scout, size)], 1e-9))
		// Threads gain little at the small size that these costs began from, and more at a large one.
		if scout.Threads == 1 && p.Threads > 1 && p.Pinning == "" {
			const serial = 0.2 // about the share of a run's cost, checking included, that threads cannot divide
			j.costs[there] = min(j.costs[there], j.costs[scout]*(serial+(1-serial)/float64(min(p.Threads, j.session.Host.Cores, host.PaperCores))))
		}
	}
	return fits(), nil
}

func (j *job) spare(p record.Point) bool { return j.Spare != nil && j.Spare(p) }

// leastMissing returns the runs of p that must fit for its size to be kept.
func (j *job) leastMissing(p record.Point) int {
	if !j.Foremost {
		return j.missing(p)
	}
	return max(0, j.missing(p)-max(0, j.runsOf(p)-fewestRuns))
}

// trimTogether gives up the spare points first, and then whole rounds. The runs
// that an interval needs may take the time of other experiments.
func (j *job) trimTogether(share float64) error {
	var round, least float64
	for _, p := range j.open() {
		round, least = round+j.costs[p], least+j.costs[p]*float64(j.leastMissing(p))
	}
	if spare := slices.DeleteFunc(j.open(), func(p record.Point) bool { return !j.spare(p) }); len(spare) > 0 && least > share*j.secondsLeft() {
		return j.skip(record.SkippedBudget, j.overBudget("so many points at this size"), spare...)
	}
	tooFew := slices.ContainsFunc(j.open(), func(p record.Point) bool { return j.runsOf(p)-j.missing(p) < fewestRuns })
	if round == 0 || round <= j.secondsLeft() || tooFew && round <= j.progress.budgetLeft() || slices.ContainsFunc(j.open(), j.essential) {
		return nil
	}
	return j.skip(record.SkippedBudget, j.overBudget("another round"), j.open()...)
}
