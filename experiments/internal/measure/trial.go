package measure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm"
	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A trial measures points in one run, keeping their input for as long as it serves.
type trial struct {
	*job
	run int // 0 for the warm-up

	loaded record.Point // whose input it holds
	input  bn.Input
	do     bn.Timer
}

func (t *trial) load(p record.Point) (err error) {
	if t.loaded == inputOf(p) {
		return nil
	}
	if sim := t.session.Simulation; sim != nil {
		t.loaded, t.do = inputOf(p), sim.trial(t.Experiment)
		return nil
	}
	guests := cmp.Or(t.Guests, new(Guests))
	if t.input, err = bn.Load(p, t.seed(p, t.run), guests.Workloads...); err != nil {
		return err
	}
	t.loaded = inputOf(p)
	t.do = func(ctx context.Context, p record.Point) (record.Measurement, error) {
		return t.bench.Run(ctx, bn.Call{Point: p, Input: t.input}, guests.Contenders...)
	}
	if t.Begin != nil {
		t.do = t.Begin(t.bench, t.input)
	}
	return nil
}

// measure runs p, and learns what that costs. If p is excused, the row is empty.
func (t *trial) measure(ctx context.Context, p record.Point) (record.Row, error) {
	if err := ctx.Err(); err != nil {
		return record.Row{}, err
	}
	t.progress.show(t.run)
	t.bench.StayFor(t.run)
	start := t.session.now()
	if err := t.load(p); err != nil {
		return record.Row{}, err
	}
	m, err := t.do(ctx, t.asRun(p))
	if err != nil {
		t.deadline = t.deadline.Add(t.session.now().Sub(start)) // waiting for a failure must not cost the others their time
		return record.Row{}, t.excuse(p, err)
	}
	cost := t.session.now().Sub(start).Seconds()
	if known, ok := t.costs[p]; ok && t.run > 1 { // the first run replaces the warm-up's cost, which is cold
		cost = known + (cost-known)/3
	}
	t.costs[p] = cost
	return record.Row{Point: p, Run: t.run, Seed: t.seed(p, t.run), Status: record.OK, Measurement: m, Began: start}, nil
}

// verify compares the rows with each other, and with those of the same input
// that an interrupted sitting left. If no other kind of algorithm from the library is among them, one is run.
func (t *trial) verify(ctx context.Context, rows []record.Row) error {
	all := slices.Clone(rows)
	for _, p := range t.Points {
		if row := t.rows[record.Key{Point: p, Run: t.run}]; row.Status == record.OK && inputOf(p) == t.loaded {
			all = append(all, row)
		}
	}
	first := rows[0]
	kind := func(r record.Row) string { return strings.TrimSuffix(r.Algorithm, "-bulk") }
	alone := !slices.ContainsFunc(all, func(r record.Row) bool { return kind(r) != kind(first) })
	if first.Moved == 0 && t.session.Simulation == nil && (alone || t.Published || !slices.ContainsFunc(all, func(r record.Row) bool { return !bn.UsesPublished(r.Point) })) {
		witness, err := t.witness(ctx, first)
		if err != nil {
			return err
		}
		all = append(all, witness)
	}
	for i, a := range all {
		for _, b := range all[:i] {
			if trialOf(a.Point) == trialOf(b.Point) && (a.Pairs != b.Pairs || a.Checksum != b.Checksum || a.Events != b.Events) {
				return fmt.Errorf("the algorithms disagree in run %d, on the workload of seed %d:\n  %s\n  %s", t.run, a.Seed, answer(b), answer(a))
			}
		}
	}
	return nil
}

// witness matches the input of row by another algorithm.
func (t *trial) witness(ctx context.Context, row record.Row) (record.Row, error) {
	start := t.session.now()
	p, rival := row.Point, ddm.Sweep
	if p.Algorithm == string(rival) {
		rival = ddm.Grid
	}
	row.Point = inputOf(p)
	row.Algorithm, row.Result, row.Threads = string(rival), record.Sparse, t.session.Threads
	var err error
	row.Measurement, err = t.bench.Reference(ctx, rival, t.input)
	t.costs[p] += t.session.now().Sub(start).Seconds() / 3 // with the weight of any new cost
	return row, err
}

func answer(r record.Row) string {
	text := fmt.Sprintf("%s: %d pairs, checksum %#016x", describe(r.Point), r.Pairs, r.Checksum)
	if r.Moved > 0 {
		text += fmt.Sprintf(", %d events", r.Events)
	}
	return text
}

// measure records one run of points that share an input, if they agree.
func (j *job) measure(ctx context.Context, points []record.Point, run int) error {
	t := trial{job: j, run: run}
	var rows []record.Row
	for _, p := range points {
		if !j.lacks(p, run) { // it was excused with another point
			continue
		}
		row, err := t.measure(ctx, p)
		if err != nil {
			return err
		}
		rows = append(rows, row)
	}
	rows = slices.DeleteFunc(rows, func(r record.Row) bool { return r.Status != record.OK || !j.lacks(r.Point, run) })
	if len(rows) == 0 {
		return nil
	}
	if err := t.verify(ctx, rows); err != nil {
		return err
	}
	return j.append(rows)
}

// describe names a point in a message.
func describe(p record.Point) string {
	return fmt.Sprintf("%s (%s, %s)", p.Algorithm, p.Result, conditions(p))
}

func conditions(p record.Point) string {
	text := fmt.Sprintf("%d-D %s, N = %d, alpha = %g, threads = %d", p.Dims, p.Workload, p.Extents, p.Alpha, p.Threads)
	switch {
	case p.Cells > 0:
		text += fmt.Sprintf(", cells = %d", p.Cells)
	case p.Moved > 0:
		text += fmt.Sprintf(", moved = %g", p.Moved)
	case p.Pinning != "":
		text += ", " + p.Pinning
	case p.Step != "":
		text += ", step " + p.Step
	}
	return text
}
