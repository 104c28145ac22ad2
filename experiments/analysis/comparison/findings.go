package comparison

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A notice is something amiss, with a contender or with the whole comparison.
type notice struct {
	Contender string // as it is called, if it is about one
	Text      string
	Input     string // the folder with the small input of a wrong answer, if there is one
}

func (n notice) String() string { return strings.TrimSpace(n.Contender + " " + n.Text) }

// Findings returns the sentences with which the page opens: who is fastest for each kind of result, and then all that is amiss.
func (f *Folder) Findings() (sentences []string) {
	for _, kind := range compared.Kinds() {
		if standings := f.standings(kind); len(standings) > 0 {
			sentences = append(append(sentences, "With "+kind.Description+" as the result:"), standings...)
		}
	}
	return append(sentences, list.Map(f.notices(), notice.String)...)
}

func (f *Folder) notices() []notice {
	return append(f.faults(), list.Map(f.caveats(), func(text string) notice { return notice{Text: text} })...)
}

// faults has the warnings, and a notice for each contender's failed or skipped runs that have one cause.
func (f *Folder) faults() []notice {
	faults := list.Map(f.warnings, func(w warning) notice {
		return notice{Contender: f.name(w.contender), Text: "has a warning: " + w.short + ". " + w.detail}
	})
	problems := f.Problems()
	causes := list.Map(problems.Strings("reason"), func(reason string) string { return string(protocol.CauseOf(reason)) })
	problems = compared.WithText(problems, "cause", causes)
	skipped := problems.Where(frame.Is("status", record.SkippedMemory, record.SkippedBudget))
	for _, g := range append(problems.Where(frame.Is("status", record.Failed)).Groups("algorithm", "cause"), skipped.Groups("algorithm", "status")...) {
		name, runs := g.Text("algorithm"), prose.Counted(floats.Sum(g.Floats("runs")), "run")
		what := "failed in " + runs // the reason names a point
		if g.Text("status") != string(record.Failed) {
			what = fmt.Sprintf("was skipped in %s, as on %s", runs, compared.Describe(f.Comparison, g, compared.Settings()...))
		}
		n := notice{Contender: f.name(name), Text: what + ": " + cmp.Or(g.Text("reason"), g.Text("status"))}
		if _, err := os.Stat(filepath.Join(record.FailureDir(f.Dir, name), "subscriptions.csv")); err == nil && g.Text("cause") == string(protocol.Wrong) {
			n.Input = filepath.ToSlash(record.FailureDir("", name))
		}
		faults = append(faults, n)
	}
	return faults
}

func (f *Folder) caveats() (caveats []string) {
	add := func(applies bool, text string) {
		if applies {
			caveats = append(caveats, text)
		}
	}
	addFor := func(text string, applies func(record.Contender) bool) {
		names := list.Map(list.Where(f.Contenders, applies), func(c record.Contender) string { return f.name(c.Name) })
		add(len(names) > 0, text+": "+prose.List(names)+".")
	}
	summary := f.summarise(f.shown)
	timed := compared.AtLeast(summary, "runs", 1)
	add(timed.Len() == 0, "Nothing was measured.")
	add(!f.finished(), "The measuring has not finished. The same command resumes it.")
	addFor("Without any run", func(c record.Contender) bool {
		return timed.Len() > 0 && !slices.Contains(summary.Strings("algorithm"), c.Name)
	})
	add(timed.Where(frame.Between("runs", 1, stats.MinRuns-1)).Len() > 0, fmt.Sprintf("A point with fewer than %d runs has no interval.", stats.MinRuns))
	add(timed.Where(frame.Equals("paired", 0)).Len() > 0, "There is no ratio where the baseline, "+f.name(f.Baseline)+", has no time.")
	addFor("Measured apart from the others, so that a change in the machine's speed is in their ratios", func(c record.Contender) bool { return c.Apart })
	addFor("Not clearly faster on more threads (if one uses none, say so with --serial)", func(c record.Contender) bool {
		least := compared.AtLeast(compared.WithSpeedup(f.Comparison, timed), "threads", 2).Where(frame.Is("algorithm", c.Name)).Levels("speedup_low")
		return c.LimitSeconds > 0 && len(least) > 0 && slices.Max(least) < 1.1 // only the user's own have a limit
	})
	cpus := f.Manifest.Host.LogicalCPUs
	add(compared.AtLeast(timed, "threads", float64(cpus+1)).Len() > 0, "Some points have more threads than the host's "+prose.Counted(cpus, "logical CPU")+".")
	return caveats
}
