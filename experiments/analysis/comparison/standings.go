package comparison

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A race is the contenders' runs at one point.
type race struct {
	settings         []string // in words
	order            []string // the fastest first
	times, regrouped map[string]stats.Sample
}

// over estimates how many times as long a takes as b, from the runs that they share.
func over(times map[string]stats.Sample, a, b string) stats.Estimate {
	return times[a].Over(times[b]).Typical()
}

// races leaves out the contenders that are not ranked, and then the points that have only one.
func (f *Folder) races(kind compared.Kind, ranked []string) (races []race) {
	for _, point := range kind.Of(f.raw).Where(frame.Is("status", record.OK), frame.Is("algorithm", ranked...)).Groups(compared.Settings()...) {
		r := race{times: map[string]stats.Sample{}, regrouped: map[string]stats.Sample{}}
		r.settings = list.Map(compared.Settings(), func(setting string) string { return compared.Describe(f.Comparison, point, setting) })
		for _, runs := range point.Groups("algorithm") {
			name := runs.Text("algorithm")
			r.order, r.times[name], r.regrouped[name] = append(r.order, name), runs.Sample("extents", "seconds"), runs.Sample("extents", "regrouped")
		}
		slices.SortStableFunc(r.order, func(a, b string) int { return cmp.Compare(over(r.times, a, b).Value, 1) })
		races = append(races, r)
	}
	return list.Where(races, func(r race) bool { return len(r.order) > 1 })
}

func (f *Folder) ranked(name string) bool {
	return !slices.ContainsFunc(f.warnings, func(w warning) bool { return w.contender == name && w.unranked })
}

// standings say who is fastest, where, and by how much. The contender that wins most often comes first.
func (f *Folder) standings(kind compared.Kind) []string {
	names := compared.Sorted(kind.Of(f.shown).Strings("algorithm"))
	all := f.races(kind, list.Where(names, f.ranked))
	won := func(name string) []race { return list.Where(all, func(r race) bool { return r.order[0] == name }) }
	slices.SortStableFunc(names, func(a, b string) int { return len(won(b)) - len(won(a)) })
	var victories, others, regroupings []string
	for _, name := range names {
		victories, regroupings = append(victories, f.victory(name, won(name), all)), append(regroupings, f.ifRegrouped(name, all))
		if !f.ranked(name) {
			others = append(others, f.name(name)+" is not ranked, because of its warning.")
		} else if len(names) > 2 {
			others = append(others, f.againstBaseline(name, all))
		}
	}
	return prose.NonEmpty(slices.Concat(victories, others, regroupings)...)
}

func (f *Folder) victory(name string, won, all []race) string {
	if len(won) == 0 {
		return ""
	}
	leads := list.Map(won, func(r race) stats.Estimate { return over(r.times, r.order[1], name) })
	next := compared.Sorted(list.Map(won, func(r race) string { return r.order[1] }))
	text := fmt.Sprintf("%s is fastest%s: %s times as fast as the next, %s.", f.name(name), where(won, all), spanOf(leads), strings.Join(list.Map(next, f.name), " or "))
	if open := len(list.Where(leads, func(lead stats.Estimate) bool { return lead.Low <= 1 })); open == len(won) {
		text += " These runs do not settle that lead."
	} else if open > 0 {
		text += fmt.Sprintf(" At %d of these points, the runs do not settle the lead.", open)
	}
	return text
}

// againstBaseline tells of the points at which the interval of the ratio lies on one side of 1.
func (f *Folder) againstBaseline(name string, races []race) string {
	var parts []string
	for _, side := range []struct{ how, slower, faster string }{{"fast", f.Baseline, name}, {"slow", name, f.Baseline}} {
		ratios := list.Map(races, func(r race) stats.Estimate { return over(r.times, side.slower, side.faster) })
		if settled := list.Where(ratios, func(ratio stats.Estimate) bool { return ratio.Low > 1 }); len(settled) > 0 {
			parts = append(parts, fmt.Sprintf("%s times as %s at %d", spanOf(settled), side.how, len(settled)))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return fmt.Sprintf("Against %s, %s is %s of %s.", f.name(f.Baseline), f.name(name), prose.List(parts), prose.Counted(len(races), "point"))
}

// ifRegrouped tells where a contender is ahead of another only because a list's time leaves out the regrouping.
func (f *Folder) ifRegrouped(name string, all []race) string {
	overtaking := func(r race) []string {
		return list.Where(r.order, func(other string) bool {
			return over(r.times, name, other).Value < 1 && over(r.regrouped, name, other).Value > 1
		})
	}
	lost := list.Where(all, func(r race) bool { return len(overtaking(r)) > 0 })
	if len(lost) == 0 {
		return ""
	}
	return fmt.Sprintf("If the library's regrouping of pairs by update were timed too, %s would fall behind %s%s.",
		f.name(name), prose.List(list.Map(compared.Sorted(slices.Concat(list.Map(lost, overtaking)...)), f.name)), where(lost, all))
}

// where names some of the points: by the values of one setting if those pick exactly these, and else by an example.
func where(some, all []race) string {
	if len(all) == 1 {
		return ""
	} else if len(some) == len(all) {
		return fmt.Sprintf(" at each of the %d points", len(all))
	}
	var example []string
	for k, first := range some[0].settings {
		values := list.Map(list.Groups(some, func(r race) string { return r.settings[k] }), func(alike []race) string { return alike[0].settings[k] })
		if len(list.Where(all, func(r race) bool { return slices.Contains(values, r.settings[k]) })) == len(some) && !slices.Contains(values, "") {
			return fmt.Sprintf(" at %d of %d points (those with %s)", len(some), len(all), strings.Join(values, " or "))
		}
		if first != "" && slices.ContainsFunc(all, func(r race) bool { return r.settings[k] != first }) {
			example = append(example, first)
		}
	}
	return fmt.Sprintf(" at %d of %d points (such as %s)", len(some), len(all), strings.Join(example, ", "))
}

func spanOf(estimates []stats.Estimate) string {
	return span(list.Map(estimates, func(e stats.Estimate) float64 { return e.Value }))
}

// span gives the least and the greatest of the values, as in "2 to 5".
func span(values []float64) string {
	return strings.Join(slices.Compact([]string{chart.ThreeDigits(slices.Min(values)), chart.ThreeDigits(slices.Max(values))}), " to ")
}
