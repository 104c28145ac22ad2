package figure

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func oneRow(cells map[string]float64) frame.Frame {
	var columns []series.Series
	for name, value := range cells {
		columns = append(columns, series.New([]float64{value}, series.Float, name))
	}
	return frame.New(columns...)
}

func TestABarKeepsItsLengthWhenNoiseMakesAPartNegative(t *testing.T) {
	row := oneRow(map[string]float64{"build_seconds": 1, "search_seconds": 1, "fault_seconds": -1, "write_seconds": 2})
	got := bar("", row, 3, 3.75, "build", "search", "fault", "write").Bar
	if want := []float64{20, 20, 0, 40}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheBreakEvenLineRunsThroughBothWaysOfDrawingLevel(t *testing.T) {
	panel := breakEvenPanel(oneRow(map[string]float64{
		"extents": 1000, "runs": 1, "streamed_ns": 2, "scattered_ns": 50, "scattered_ns_low": math.Inf(-1), "scattered_ns_high": math.Inf(1),
		"even_streamed_ns": 6, "even_scattered_ns": 10,
	}))
	line, host := panel.Series[0].Points, panel.Series[1].Points
	if line[0] != plain(1, 0) || line[1] != plain(9, 80) || host[0] != plain(2, 50) {
		t.Errorf("got the line %v and the host %v", line, host)
	}
}

func TestTheCausesComeOutOfAPartOfARun(t *testing.T) {
	run, err := analysis.Open("../../../results/reference")
	if err != nil {
		t.Fatal(err)
	}
	for part, c := range map[string]struct {
		run   *analysis.Run
		name  Name
		wants string
	}{
		"all steps":    {run, Causes, "Medians of 10 runs"},
		"one step":     {run.Where(record.Causes, frame.Is("step", record.StepReadFirst)), Causes, "needs both"},
		"ITM only":     {run.Where(record.Causes, frame.Is("algorithm", "itm")), Causes, "needs both"},
		"two steps":    {run.Where(record.Causes, frame.Is("step", record.StepPublished, record.StepReadFirst)), Causes, "Medians of 10 runs"},
		"the model":    {run, CostModel, "The model is off by"},
		"no Figure 4":  {run.Where(record.PublishedSequential, frame.Equals("run", 0)), CostModel, "no published Figure 4"},
		"no alpha 100": {run.Where(record.Costs, frame.Equals("alpha", 1)), CostModel, "The model is off by"},
	} {
		if text := words(t, c.run, c.name, Options{}); !strings.Contains(text, c.wants) {
			t.Errorf("%s does not say %q: %s", part, c.wants, text)
		}
	}
}
