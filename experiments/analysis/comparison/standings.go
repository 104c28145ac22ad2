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
func (f *Folder) races(kind compared.Kind) (races []race) {
	for _, point := range kind.Of(f.raw).Where(frame.Is("status", record.OK)).Groups(compared.Settings()...) {
		r := race{times: map[string]stats.Sample{}, regrouped: map[string]stats.Sample{}}
		for _, setting := range compared.Settings() {
			r.settings = append(r.settings, compared.Describe(f.Comparison, point, setting))
		}
		for _, runs := range point.Groups("algorithm") {
			if name := runs.Text("algorithm"); !f.unranked(name) {
				r.order, r.times[name], r.regrouped[name] = append(r.order, name), runs.Sample("extents", "seconds"), runs.Sample("extents", "regrouped")
			}
		}
		slices.SortStableFunc(r.order, func(a, b string) int { return cmp.Compare(over(r.times, a, b).Value, 1) })
		if len(r.order) > 1 {
			races = append(races, r)
		}
	}
	return races
}

func (f *Folder) unranked(name string) bool {
	return slices.ContainsFunc(f.warnings, func(w warning) bool { return w.Contender == name && w.Unranked })
}

// standings say who is fastest, where, and by how much. The contender that wins most often comes first.
func (f *Folder) standings(kind compared.Kind) (sentences []string) {
	all, names := f.races(kind), compared.Sorted(kind.Of(f.shown).Strings("algorithm"))
	won := func(name string) []race { return those(all, func(r race) bool { return r.order[0] == name }) }
	slices.SortStableFunc(names, func(a, b string) int { return len(won(b)) - len(won(a)) })
	for _, name := range names {
		if races := won(name); len(races) > 0 {
			sentences = append(sentences, f.victory(name, races, all))
		}
	}
	for _, name := range names {
		if f.unranked(name) {
			sentences = append(sentences, f.name(name)+" is not ranked, because of its warning.")
		} else if len(names) > 2 && name != f.Baseline {
			sentences = append(sentences, f.againstBaseline(name, all))
		}
	}
	for _, name := range names {
		var ahead []string
		overtaken := those(all, func(r race) bool {
			behind := slices.DeleteFunc(slices.Clone(r.order[slices.Index(r.order, name)+1:]), func(other string) bool {
				return !(over(r.times, name, other).Value < 1 && over(r.regrouped, name, other).Value > 1)
			})
			ahead = append(ahead, behind...)
			return len(behind) > 0
		})
		if len(overtaken) > 0 {
			sentences = append(sentences, fmt.Sprintf("If the library's regrouping of pairs by update were timed too, %s would fall behind %s%s.",
				f.name(name), prose.List(f.names(ahead)), where(overtaken, all)))
		}
	}
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

func those(races []race, keep func(race) bool) []race {
	return slices.DeleteFunc(slices.Clone(races), func(r race) bool { return !keep(r) })
}

func (f *Folder) victory(name string, races, all []race) string {
	var leads []float64
	var next []string
	open := 0
	for _, r := range races {
		lead := over(r.times, r.order[1], name)
		if leads, next = append(leads, lead.Value), append(next, r.order[1]); lead.Low <= 1 {
			open++
		}
	}
	text := fmt.Sprintf("%s is fastest%s: %s times as fast as the next, %s.", f.name(name), where(races, all), span(leads), strings.Join(f.names(next), " or "))
	if open == len(races) {
		return text + " These runs do not settle that lead."
	} else if open > 0 {
		return text + fmt.Sprintf(" At %d of these points, the runs do not settle the lead.", open)
	}
	return text
}

// againstBaseline tells of the points at which the interval of the ratio lies on one side of 1.
func (f *Folder) againstBaseline(name string, races []race) string {
	var faster, slower []float64
	for _, r := range races {
		if ratio := over(r.times, name, f.Baseline); ratio.High < 1 {
			faster = append(faster, 1/ratio.Value)
		} else if ratio.Low > 1 {
			slower = append(slower, ratio.Value)
		}
	}
	var parts []string
	for i, ratios := range [][]float64{faster, slower} {
		if len(ratios) > 0 {
			parts = append(parts, fmt.Sprintf("%s times as %s at %d", span(ratios), []string{"fast", "slow"}[i], len(ratios)))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return fmt.Sprintf("Against %s, %s is %s of %s.", f.name(f.Baseline), f.name(name), prose.List(parts), prose.Counted(len(races), "point"))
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
		var values []string
		for _, r := range some {
			if !slices.Contains(values, r.settings[k]) {
				values = append(values, r.settings[k])
			}
		}
		if len(those(all, func(r race) bool { return slices.Contains(values, r.settings[k]) })) == len(some) && !slices.Contains(values, "") {
			return fmt.Sprintf(" at %d of %d points (those with %s)", len(some), len(all), strings.Join(values, " or "))
		}
		if first != "" && slices.ContainsFunc(all, func(r race) bool { return r.settings[k] != first }) {
			example = append(example, first)
		}
	}
	return fmt.Sprintf(" at %d of %d points (such as %s)", len(some), len(all), strings.Join(example, ", "))
}

// span gives the least and the greatest of the values, as in "2 to 5".
func span(values []float64) string {
	return strings.Join(slices.Compact([]string{chart.ThreeDigits(slices.Min(values)), chart.ThreeDigits(slices.Max(values))}), " to ")
}
