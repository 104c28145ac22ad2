package measure

import (
	"context"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// verify compares the rows of one input with each other, and with those of the same input that an earlier
// sitting left. Algorithms of one family, or the published ones, could share a mistake, so a witness joins them.
func (j *job) verify(ctx context.Context, b Bench, rows []record.Row) error {
	if len(rows) == 0 {
		return nil
	}
	first, all := rows[0], slices.Clone(rows)
	for _, p := range j.Points {
		if len(j.Fallback) > 0 {
			p.Extents = first.Extents
		}
		if row := j.rows[record.Key{Point: p, Run: first.Run}]; row.Status == record.OK && inputOf(p) == inputOf(first.Point) {
			all = append(all, row)
		}
	}
	family := func(r record.Row) contender.Family { return contender.Named(r.Algorithm).Family }
	oneFamily := !slices.ContainsFunc(all, func(r record.Row) bool { return family(r) != family(first) })
	allPublished := !slices.ContainsFunc(all, func(r record.Row) bool { return !j.startsCold(r.Point) })
	if first.Moved == 0 && (oneFamily || allPublished) {
		algorithm := ddm.Sweep
		if family(first) == contender.Named(string(ddm.Sweep)).Family {
			algorithm = ddm.Grid
		}
		m, err := b.Witness(ctx, algorithm)
		if err != nil {
			return err
		}
		witness := record.Row{Point: inputOf(first.Point), Measurement: m}
		witness.Algorithm, witness.Result, witness.Threads = string(algorithm), record.Sparse, 1
		all = append(all, witness)
	}
	for i, a := range all {
		for _, b := range all[:i] {
			if a.Moved == b.Moved && (a.Pairs != b.Pairs || a.Checksum != b.Checksum || a.Events != b.Events) {
				return fmt.Errorf("the algorithms disagree in run %d, on the workload of seed %d:\n  %s\n  %s", first.Run, first.Seed, answer(b), answer(a))
			}
		}
	}
	return nil
}

func answer(r record.Row) string {
	text := fmt.Sprintf("%s: %d pairs, checksum %#016x", describe(r.Point), r.Pairs, r.Checksum)
	if r.Moved > 0 {
		text += fmt.Sprintf(", %d events", r.Events)
	}
	return text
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
