package compare

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// open takes the folder. This program holds the algorithms and the functions,
// so if its bytes have changed, everything is measured anew.
func (p *plan) open(h record.Host) (*record.Folder, error) {
	build, err := bench.DescribeBuild(p.commit)
	if err != nil {
		return nil, err
	}
	old, err := record.ReadManifest(p.Dir)
	rebuilt := err == nil && old.Settings.Profile == record.CompareProfile && old.Build.Executable != build.Executable
	if p.Baseline != "" && !p.has(p.Baseline) {
		c, _ := record.ReadComparison(p.Dir)
		if p.Fresh || rebuilt || indexOf(c, p.Baseline) < 0 {
			return nil, usageError{fmt.Errorf("the baseline %q is not among the contenders", p.Baseline)}
		}
	}
	folder, err := record.Open(p.Dir, record.Manifest{
		Version:  record.Version4,
		Settings: record.Settings{Profile: record.CompareProfile, Seed: p.Seed, Runs: p.Runs, BudgetSeconds: p.Budget.Seconds()},
		Build:    build,
		Host:     h,
		Probe:    record.Probe{Outcome: record.ProbeNotRun, Reason: "a comparison does not rest on the topology"},
		Sittings: []record.Sitting{{Started: time.Now().UTC().Truncate(time.Second), Load: host.Load()}},
	}, p.Fresh || rebuilt)
	if err != nil {
		return nil, err
	}
	if rebuilt && !p.Fresh {
		fmt.Fprint(p.messages, "This program has changed since it measured there, so it starts anew. ")
	}
	if folder.Displaced != "" {
		fmt.Fprintf(p.messages, "The earlier comparison is now in %s.\n", folder.Displaced)
	}
	return folder, nil
}

// reconcile removes the rows that are to be measured again, and then describes the plan in
// the folder. In that order, a kill never leaves a program's old rows under its new hash.
func (p *plan) reconcile(folder *record.Folder) error {
	rows, _, err := folder.Rows(record.Compare)
	if err != nil {
		return err
	}
	c, err := record.ReadComparison(p.Dir)
	if err != nil && (len(rows) > 0 || !errors.Is(err, fs.ErrNotExist)) {
		return fmt.Errorf("%w.\nChoose another folder, or start again with --fresh, which keeps the old rows under earlier/", err)
	}
	before := len(rows)
	if rows, err = p.setAsideChanged(folder, &c, rows); err != nil {
		return err
	}
	rows = slices.DeleteFunc(rows, func(r record.Row) bool { return p.retries(c, r) })
	if len(rows) < before {
		if err := record.Compare.Write(p.Dir, rows); err != nil {
			return err
		}
	}
	p.describe(&c, rows)
	return c.Write(p.Dir)
}

// setAsideChanged moves aside all rows of the programs that have changed. The other
// rows of the plan go with them, so that the new runs are interleaved with their baselines'.
func (p *plan) setAsideChanged(folder *record.Folder, c *record.Comparison, rows []record.Row) (kept []record.Row, err error) {
	var changed []string
	for _, guest := range p.guests.Contenders {
		if i := indexOf(*c, guest.Name); i >= 0 && c.Contenders[i].SHA256 != guest.SHA256 {
			changed = append(changed, guest.Name)
		}
	}
	var old []record.Row
	for _, row := range rows {
		if slices.Contains(changed, row.Algorithm) || len(changed) > 0 && slices.Contains(p.points, row.Point) {
			old = append(old, row)
		} else {
			kept = append(kept, row)
		}
	}
	if len(old) == 0 {
		return rows, nil
	}
	dir, err := folder.SetAside(*c, old, changed)
	if err == nil {
		fmt.Fprintf(p.messages, "Changed since the last time: %s. Measuring anew, with the other contenders; the old rows are now in %s.\n", strings.Join(changed, ", "), dir)
	}
	return kept, err
}

// retries holds for the plan's runs that were skipped or failed. A function
// that hung would stop the others again, so it has to be given more time first.
func (p *plan) retries(c record.Comparison, r record.Row) bool {
	if r.Status == record.OK || !slices.Contains(p.points, r.Point) {
		return false
	}
	i := indexOf(c, r.Algorithm)
	return i < 0 || c.Contenders[i].Kind != bench.Function || !strings.HasPrefix(r.Reason, string(protocol.Hung)) || c.Contenders[i].LimitSeconds < p.Timeout.Seconds()
}

// describe brings the description up to date with the plan, given the rows that stay.
func (p *plan) describe(c *record.Comparison, rows []record.Row) {
	recorded, measured, hasRows := map[record.Key]bool{}, map[record.Key]bool{}, map[string]bool{}
	for _, row := range rows {
		recorded[row.Key()] = true
		if row.Status == record.OK {
			hasRows[row.Algorithm] = true
			row.Algorithm = ""
			measured[row.Key()] = true
		}
	}
	late := map[string]bool{}
	for _, point := range p.points {
		for run := 1; run <= p.Runs; run++ {
			anyone := record.Key{Point: point, Run: run}
			anyone.Algorithm = ""
			late[point.Algorithm] = late[point.Algorithm] || measured[anyone] && !recorded[record.Key{Point: point, Run: run}]
		}
	}
	for _, guest := range p.guests.Contenders {
		i := indexOf(*c, guest.Name)
		if i < 0 {
			i, c.Contenders = len(c.Contenders), append(c.Contenders, record.Contender{})
		}
		guest.Apart = late[guest.Name] || c.Contenders[i].Apart && hasRows[guest.Name]
		c.Contenders[i] = guest.Contender
	}
	for _, w := range p.guests.Workloads {
		if slices.ContainsFunc(c.Workloads, func(old record.Workload) bool { return old.Name == w.Name }) {
			continue
		}
		if slices.ContainsFunc(c.Workloads, func(old record.Workload) bool { return old.Label == w.Label }) {
			w.Label += " (" + w.Name[strings.LastIndex(w.Name, "-")+1:] + ")" // other files of the same names
		}
		c.Workloads = append(c.Workloads, w.Workload)
	}
	paper := slices.IndexFunc(c.Contenders, func(one record.Contender) bool {
		return strings.TrimPrefix(one.Name, "published-") == string(ddm.ITM)
	})
	c.Baseline = cmp.Or(p.Baseline, c.Baseline, c.Contenders[max(paper, 0)].Name)
}

func indexOf(c record.Comparison, name string) int {
	return slices.IndexFunc(c.Contenders, func(one record.Contender) bool { return one.Name == name })
}
