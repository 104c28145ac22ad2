package comparison_test

import (
	"math"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// asProgram makes scan an honest program that takes some 20 ms, and then changes its rows.
func asProgram(change func(*record.Row)) []record.Row {
	rows := rowsAt(with(func(p *record.Point) { p.Extents = 100_000 }))
	for i := range rows {
		if r := &rows[i]; r.Algorithm == "scan" {
			r.Pairs, r.Seconds = 50_000, 0.02+0.000_123_457*float64(r.Run)
			r.Waited, r.CPU, r.Next = r.Seconds+0.002, r.Seconds, r.Seconds
			change(r)
		}
	}
	return rows
}

func TestTimesThatCannotBeTrue(t *testing.T) {
	inRun := func(run int, change func(*record.Row)) func(*record.Row) {
		return func(r *record.Row) {
			if r.Run == run {
				change(r)
			}
		}
	}
	for name, c := range map[string]struct {
		change func(*record.Row)
		want   string
	}{
		"honest":                  {func(*record.Row) {}, ""},
		"delayed in most runs":    {func(r *record.Row) { r.Waited += float64(r.Run-1) * 0.3 }, ""},
		"slow at its checksum":    {func(r *record.Row) { r.Summed, r.Waited, r.CPU = r.Pairs, 0.2, 0.2 }, ""},
		"reading its matrix":      {func(r *record.Row) { r.Result, r.Matrix, r.Waited, r.CPU = record.Dense, record.FreshMatrix, 0.5, 0.5 }, ""},
		"a millisecond's clock":   {func(r *record.Row) { r.Seconds, r.Next = 0.019+0.001*float64(r.Run), 0 }, ""},
		"on its two threads":      {func(r *record.Row) { r.Threads, r.CPU = 2, 2*r.Waited }, ""},
		"collecting in one run":   {inRun(3, func(r *record.Row) { r.CPU *= 2 }), ""},
		"noisy, but not warming":  {func(r *record.Row) { r.Next *= []float64{0.5, 0.6, 1.1}[r.Run%3] }, ""},
		"one time of zero":        {inRun(3, func(r *record.Row) { r.Seconds = 0 }), "a clock too coarse for its times"},
		"64 ticks a second":       {func(r *record.Row) { r.Seconds, r.Next = math.Ceil(float64(r.Run)/4)/64, 0 }, "a clock too coarse for its times"},
		"a cached answer":         {func(r *record.Row) { r.Seconds, r.Next, r.Waited, r.CPU = r.Seconds/1e4, 0, 0.001, 0.0001 }, "times too short to be true"},
		"a clock on a small part": {func(r *record.Row) { r.Seconds, r.Next = r.Seconds/20, 0 }, "times far below the wait for its replies"},
		"work in another process": {func(r *record.Row) { r.Waited = 0.3 }, "times far below the wait for its replies"},
		"every core":              {func(r *record.Row) { r.CPU = 1.8 * r.Waited }, "more CPU time than its threads allow"},
		"compiling":               {func(r *record.Row) { r.Next /= 2 }, "still getting faster when it was timed"},
	} {
		table := must(comparison.Open(write(t, t.TempDir(), asProgram(c.change))))(t).Table()
		if got := table.Where(frame.Is("algorithm", "scan")).Text("warning"); got != c.want || table.Where(frame.Is("algorithm", "itm")).Text("warning") != "" {
			t.Errorf("%s: got the warning %q, want %q", name, got, c.want)
		}
	}
}

func TestAWarningGoesWhereverTheResultDoes(t *testing.T) {
	for short, change := range map[string]func(*record.Row){
		"a clock too coarse for its times": func(r *record.Row) { r.Seconds = 0 },
		"wrong answers": func(r *record.Row) {
			if r.Run > 2 {
				r.Status, r.Reason, r.Measurement = record.Failed, "gave a wrong answer: it misses a pair", record.Measurement{}
			}
		},
		"wrong where extents touch or have zero length": func(*record.Row) {},
	} {
		dir, edges := write(t, t.TempDir(), asProgram(change)), strings.Contains(short, "touch")
		if about := must(record.ReadComparison(dir))(t); edges {
			about.Contenders[1].EdgeFault = "crashed"
			must(0, about.Write(dir))(t)
		}
		summary := must(comparison.Write(dir, figure.Options{Bare: true}))(t)
		if wantIn(t, "the summary", summary, "scan† has a warning: "+short); strings.Contains(summary, "scan† is fastest") != edges {
			t.Errorf("%s: only a contender whose times stand is ranked:\n%s", short, summary)
		}
		wantIn(t, "the bare figure", words(t, read(t, dir, "figures/list-workload.svg")), "scan†", short)
		for _, name := range []string{"report.html", "tables/compare.csv", "tables/compare.tex", "tables/list-ratio.tex", "tables/problems.tex"} {
			wantIn(t, name, read(t, dir, name), short)
		}
	}
}
