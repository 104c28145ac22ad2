package report

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// findings are the verdicts of one run.
type findings struct {
	*analysis.Run
	Sets []verdictSet // one for each of the run's conditions
}

// A verdictSet is the verdicts under one of a run's conditions.
type verdictSet struct {
	Conditions analysis.Conditions
	Verdicts   []claims.Verdict
	// Suffix follows "verdicts" in the names of its files, and the claim in the page's anchors.
	Suffix string
	// leadSizes are those that ITM's leads are averaged over. Its lead grows with N, so they are named with it.
	leadSizes string
}

func judge(run *analysis.Run) (*findings, error) {
	if run == nil {
		return nil, nil
	}
	f := &findings{Run: run}
	for i, conditions := range run.Conditions() {
		verdicts, err := claims.JudgeUnder(run, conditions)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", run.Dir, err)
		}
		set := verdictSet{Conditions: conditions, Verdicts: verdicts, leadSizes: leadSizes(run, conditions)}
		if i > 0 {
			set.Suffix = "-" + string(conditions)
		}
		f.Sets = append(f.Sets, set)
	}
	return f, nil
}

// under returns the verdicts under the given conditions, which are none if the run is not reported under them.
func (f *findings) under(conditions analysis.Conditions) verdictSet {
	if i := slices.Index(f.Conditions(), conditions); i >= 0 {
		return f.Sets[i]
	}
	return verdictSet{}
}

// On returns the verdict on a claim, or nil if it is not judged under these conditions.
func (s verdictSet) On(claim string) *claims.Verdict {
	if i := slices.IndexFunc(s.Verdicts, func(v claims.Verdict) bool { return v.Claim == claim }); i >= 0 {
		return &s.Verdicts[i]
	}
	return nil
}

// keeping returns the set with only the verdicts that keep accepts.
func (s verdictSet) keeping(keep func(claims.Verdict) bool) verdictSet {
	s.Verdicts = slices.DeleteFunc(slices.Clone(s.Verdicts), func(v claims.Verdict) bool { return !keep(v) })
	return s
}

// with lists the claims that have one of the outcomes.
func (s verdictSet) with(outcomes ...claims.Outcome) []string {
	var names []string
	for _, v := range s.Verdicts {
		if slices.Contains(outcomes, v.Outcome) {
			names = append(names, v.Claim)
		}
	}
	return names
}

// testOf returns the verdict's test with that name, or one with no data.
func testOf(v *claims.Verdict, name string) claims.Test {
	if v != nil {
		if i := slices.IndexFunc(v.Tests, func(t claims.Test) bool { return t.Name == name }); i >= 0 {
			return v.Tests[i]
		}
	}
	return claims.Test{}
}

// shortOutcome keeps columns of outcomes narrow enough to read.
func shortOutcome(o claims.Outcome) string { return strings.TrimSuffix(string(o), " on this host") }

// printable keeps text from a manifest from steering the terminal.
func printable(line string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, line)
}

// Setting says in a line how and where the run was measured.
func (f *findings) Setting() string {
	m := f.Manifest
	return printable(fmt.Sprintf("profile %s on %s (%s)", m.Settings.Profile, m.Host.CPU, cpusInWords(m.Host)))
}

func cpusInWords(h record.Host) string {
	text := prose.Counted(h.Cores, "core")
	if h.SmallCores > 0 {
		text += fmt.Sprintf(", %d of them small", h.SmallCores)
	}
	text += ", " + prose.Counted(h.LogicalCPUs, "logical CPU")
	if host.UnderQuota(h) {
		text += ", under a quota"
	}
	return text
}

// Drift says how far the same point differs between tables, which the intervals of a set leave out.
func (f *findings) Drift(set verdictSet) string { return table.DriftSentence(f.Run, set.Conditions) }

// Facts lists the manifest as names and values.
func (f *findings) Facts() [][2]string {
	settings, build, h := f.Manifest.Settings, f.Manifest.Build, f.Manifest.Host
	gigabytes := func(bytes int64) string { return stats.Format(float64(bytes)/1e9, 3) + " GB" }
	only := func(applies bool, text string) string {
		if applies {
			return text
		}
		return ""
	}
	var sittings []string
	for _, s := range f.Manifest.Sittings {
		sittings = append(sittings, fmt.Sprintf("%s UTC for %.0f s", s.Started.UTC().Format(time.DateTime), s.Seconds)+
			only(len(s.Load) > 0, fmt.Sprintf(", load %v", s.Load))+only(len(s.Only) > 0, fmt.Sprintf(", only %v", s.Only)))
		if s.OtherWork != nil {
			sittings[len(sittings)-1] += fmt.Sprintf(", other work on %.2f CPUs", *s.OtherWork)
		}
	}
	return [][2]string{
		{"profile", fmt.Sprintf("%s, seed %d", settings.Profile, settings.Seed) + only(len(settings.Sizes) > 0, fmt.Sprint(", sizes ", settings.Sizes)) +
			only(settings.Runs > 0, fmt.Sprint(", runs ", settings.Runs)) + only(len(settings.Threads) > 0, fmt.Sprint(", threads ", settings.Threads))},
		{"commit", build.Commit + only(build.Dirty, ", with changes")},
		{"build", fmt.Sprintf("%s, %s/%s, vector path %s", build.GoVersion, h.OS, h.Arch, build.VectorPath)},
		{"processor", h.CPU},
		{"cores", fmt.Sprint(h.Cores) + only(h.SmallCores > 0, fmt.Sprintf(", of which %d of a slower kind", h.SmallCores))},
		{"logical CPUs", fmt.Sprint(h.LogicalCPUs) + only(h.CPUQuota > 0, fmt.Sprint(", under a quota of ", h.CPUQuota))},
		{"memory", gigabytes(h.MemoryBytes) + ", of which " + gigabytes(h.AvailableBytes) + " free" +
			only(h.MemoryLimitBytes > 0, ", under a limit of "+gigabytes(h.MemoryLimitBytes))},
		{"pages", only(h.PageBytes > 0, fmt.Sprintf("%d bytes; huge pages: %s", h.PageBytes, h.HugePages)) +
			only(h.HugePages == "always" && h.RefusesHugePages, ", but off for the published runs")},
		{"hypervisor", h.Hypervisor},
		{"topology probe", fmt.Sprintf("%s, because %s", f.Manifest.Probe.Outcome, f.Manifest.Probe.Reason)},
		{"measured", strings.Join(sittings, "; ")},
	}
}
