package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// open takes the folder. This program holds the algorithms and the functions,
// so if its bytes have changed, everything is measured anew.
func (p *plan) open(h record.Host, build record.Build) (*record.Folder, error) {
	old, err := record.ReadManifest(p.Dir)
	if errors.Is(err, fs.ErrNotExist) && !p.Fresh {
		if err := refuseForeign(p.Dir); err != nil {
			return nil, err
		}
	}
	c, _ := record.ReadComparison(p.Dir) // reconcile reports any damage
	var anew string
	switch {
	case p.Fresh || old.Settings.Profile != record.CompareProfile:
	case old.Build.Executable != build.Executable:
		anew = "This program has changed since it measured there, so it starts anew. "
	case p.WarmUps != 0 && p.WarmUps != c.WarmUps:
		anew = "The folder was measured with another warm-up, so it starts anew. "
	}
	if p.Fresh || anew != "" {
		c = record.Comparison{}
	}
	p.WarmUps = cmp.Or(p.WarmUps, c.WarmUps)
	if p.about, err = p.describe(c); err != nil {
		return nil, cli.Usage(err)
	}
	folder, err := record.Open(p.Dir, record.Manifest{
		Version:  record.Version4,
		Settings: record.Settings{Profile: record.CompareProfile, Seed: p.Seed, Runs: p.Runs, BudgetSeconds: p.Budget.Seconds()},
		Build:    build,
		Host:     h,
		Probe:    record.Probe{Outcome: record.ProbeNotRun, Reason: "a comparison does not rest on the topology"},
		Sittings: []record.Sitting{{Started: time.Now().UTC().Truncate(time.Second), Load: host.Load()}},
	}, p.Fresh || anew != "")
	if err == nil && folder.Displaced != "" {
		fmt.Fprintf(p.messages, "%sWhat the folder held is now in %s.\n", anew, folder.Displaced)
	}
	return folder, err
}

// refuseForeign keeps the files of a folder that holds no comparison from being overwritten.
func refuseForeign(dir string) error {
	for _, pattern := range []string{"report.html", "tables/*", "figures/*"} {
		names, _ := fs.Glob(os.DirFS(dir), pattern)
		if i := slices.IndexFunc(names, comparison.Writes); i >= 0 {
			return fmt.Errorf("%s holds no comparison, and its %s could be overwritten; choose another folder, or move that file", dir, names[i])
		}
	}
	return nil
}

// describe adds the plan to a folder's description.
func (p *plan) describe(c record.Comparison) (record.Comparison, error) {
	for _, e := range p.entered.Contenders {
		i := c.Index(e.Name)
		if i < 0 {
			i, c.Contenders = len(c.Contenders), append(c.Contenders, record.Contender{})
		}
		if e.Label = c.Contenders[i].Label; same(c.Contenders[i], e.Contender) {
			e.EdgeFault = c.Contenders[i].EdgeFault
		}
		c.Contenders[i] = e.Contender
	}
	for _, w := range p.entered.Workloads {
		if slices.ContainsFunc(c.Workloads, func(old record.Workload) bool { return old.Name == w.Name }) {
			continue
		}
		if slices.ContainsFunc(c.Workloads, func(old record.Workload) bool { return old.Label == w.Label }) {
			w.Label += " (" + w.Name[strings.LastIndex(w.Name, "-")+1:] + ")" // other files of the same names
		}
		c.Workloads = append(c.Workloads, w.Workload)
	}
	if c.WarmUps = p.WarmUps; p.commandLine != "" && !slices.Contains(c.Commands, p.commandLine) {
		c.Commands = append(c.Commands, p.commandLine)
	}
	paper := slices.IndexFunc(c.Contenders, func(one record.Contender) bool {
		return strings.TrimPrefix(one.Name, "published-") == contender.ITM || one.Name == record.FromScratch
	})
	err := c.Choose(cmp.Or(p.Baseline, c.Baseline, c.Contenders[max(paper, 0)].Name), p.Labels)
	return c, err
}

func same(a, b record.Contender) bool { return a.Kind == b.Kind && a.SHA256 == b.SHA256 }

// reconcile removes the rows that are to be measured again, and then describes the plan in
// the folder. In that order, a kill never leaves a program's old rows under its new hash.
func (p *plan) reconcile(ctx context.Context, folder *record.Folder, b *bench.Bench) error {
	rows, _, err := folder.Rows(record.Compare)
	if err != nil {
		return err
	}
	c, err := record.ReadComparison(p.Dir)
	if err != nil && (len(rows) > 0 || !errors.Is(err, fs.ErrNotExist)) {
		return fmt.Errorf("%w.\nChoose another folder, or start again with --fresh, which keeps the old rows under earlier/", err)
	}
	changed, err := p.changed(ctx, c, rows, b)
	if err != nil {
		return err
	}
	for _, g := range p.guests {
		g.example = "" // the input that a wrong trial saved moves aside with the old rows
	}
	// With a changed contender go the plan's other rows, so that the new runs are interleaved with their baselines'.
	again := distinct(slices.Concat(changed, p.Redo))
	outdated := func(r record.Row) bool {
		return slices.Contains(again, r.Algorithm) || len(changed) > 0 && p.asksFor(r)
	}
	if old := list.Where(rows, outdated); len(old) > 0 {
		if len(changed) > 0 {
			fmt.Fprintf(p.messages, "Changed since the last time: %s. Measuring anew, with the other contenders.\n", strings.Join(changed, ", "))
		}
		dir, err := folder.SetAside(c, old, again)
		if err != nil {
			return err
		}
		fmt.Fprintf(p.messages, "The old rows are now in %s.\n", dir)
	}
	if kept := list.Where(rows, func(r record.Row) bool { return !outdated(r) && !p.retries(c, r) }); len(kept) < len(rows) {
		if err := record.Compare.Write(p.Dir, kept); err != nil {
			return err
		}
	}
	return p.about.Write(p.Dir)
}

// changed names the contenders whose rows must not be reused. A hash cannot see the classes
// or modules that a command loads, so each program is also tried on its smallest input.
func (p *plan) changed(ctx context.Context, c record.Comparison, rows []record.Row, b *bench.Bench) (names []string, err error) {
	for _, e := range p.entered.Contenders {
		if i := c.Index(e.Name); i >= 0 && !same(c.Contenders[i], e.Contender) {
			names = append(names, e.Name)
			continue
		}
		reused := list.Where(rows, func(r record.Row) bool { return r.Algorithm == e.Name && isOK(r) && p.asksFor(r) })
		if e.Kind != bench.Program || len(reused) == 0 || slices.Contains(p.Redo, e.Name) {
			continue
		}
		row := slices.MinFunc(reused, func(x, y record.Row) int {
			return cmp.Or(cmp.Compare(x.Extents, y.Extents), cmp.Compare(x.Pairs, y.Pairs))
		})
		in, err := bench.Load(row.Point, row.Seed, p.entered.Workloads...)
		if err == nil {
			_, err = e.Match(ctx, b, bench.Call{Point: row.Point, Input: in})
		}
		switch {
		case fatal(err):
			return nil, err
		case err != nil:
			names = append(names, e.Name)
		default:
			fmt.Fprintf(p.messages, "%s still answers, so its rows are reused. A change in a file that its command does not name cannot be seen; after one, add --redo %[1]s.\n", e.Name)
		}
	}
	return names, nil
}

// retries holds for the plan's runs that were skipped or failed. A function
// that hung would stop the others again, so it has to be given more time first.
func (p *plan) retries(c record.Comparison, r record.Row) bool {
	i := c.Index(r.Algorithm)
	wouldHang := i >= 0 && c.Contenders[i].Kind == bench.Function && strings.HasPrefix(r.Reason, string(protocol.Hung)) && c.Contenders[i].LimitSeconds >= p.Timeout.Seconds()
	return !isOK(r) && p.asksFor(r) && !wouldHang
}
