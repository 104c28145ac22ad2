package show

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
)

func TestLogScaleEnclosesTheDataInRoundNumbers(t *testing.T) {
	for _, c := range []struct {
		values []float64
		labels []string // none for an axis that stays linear
	}{
		{[]float64{0.003, 0.04}, []string{"0.002", "0.005", "0.01", "0.02", "0.05"}},
		{[]float64{50_000, 500_000}, []string{"50000", "100000", "200000", "500000"}},
		{[]float64{0.5}, []string{"0.5", "1"}},
		{[]float64{0.1, 101}, []string{"0.1", "", "", "1", "", "", "10", "", "", "100", ""}},
		{[]float64{0, 3}, nil},
		{nil, nil},
	} {
		var points plotter.XYs
		for _, v := range c.values {
			points = append(points, plotter.XY{X: v, Y: v})
		}
		p := plot.New()
		if err := plotutil.AddLinePoints(p, "a line", points); err != nil {
			t.Fatal(err)
		}
		LogScale(&p.X, &p.Y)

		var labels []string
		if _, isLog := p.Y.Scale.(plot.LogScale); isLog {
			for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
				labels = append(labels, tick.Label)
			}
		}
		if !slices.Equal(labels, c.labels) {
			t.Errorf("%v: got the ticks %q, want %q", c.values, labels, c.labels)
		}
		if err := draw.Write(io.Discard, LegendBeside(p), draw.PNG, 4*vg.Inch, 2*vg.Inch); err != nil {
			t.Errorf("%v: %v", c.values, err)
		}
	}
}

func ExampleLogScale() {
	p := plot.New()
	p.Y.Label.Text, p.Y.Min, p.Y.Max = "seconds", 0, 5
	LogScale(&p.Y)
	// Output: The axis "seconds" stays linear, because it reaches 0. For a logarithmic one, keep only values above 0, or raise the axis's Min before calling LogScale.
}

func TestSavingInALoopKeepsEveryPicture(t *testing.T) {
	t.Chdir(t.TempDir())
	clear(done)
	want := map[string][]byte{}
	for _, file := range []string{"plot.PDF", "plot-2.PDF", "plot-3.PDF"} {
		p := plot.New()
		p.Title.Text = "α in " + file
		var drawn bytes.Buffer
		said, err := save("plot.PDF", renderer(p, 3, 2))
		if err := errors.Join(err, draw.Write(&drawn, p, draw.PDF, 3*vg.Inch, 2*vg.Inch)); err != nil || !strings.HasPrefix(said, "Saved as "+file) {
			t.Fatalf("got %q and %v, want the name %s", said, err, file)
		}
		want[file] = drawn.Bytes()
	}
	for path, width := range map[string]vg.Length{"plot.PDF": 0, "plot.jpg": 3} {
		if _, err := save(path, renderer(plot.New(), width, 2)); err == nil {
			t.Errorf("%s at a width of %v gave no error", path, width)
		}
	}
	for file, drawn := range want {
		if got, err := os.ReadFile(file); err != nil || !bytes.Equal(got, drawn) {
			t.Errorf("%s has %d bytes that differ from the %d drawn: %v", file, len(got), len(drawn), err)
		}
	}
}

func TestOnlyAPlotWithAxesCanLackData(t *testing.T) {
	if !isEmpty(plot.New()) || !isEmpty(LegendBeside(plot.New())) || isEmpty(Must(draw.Tree(new(intervaltree.Tree)))) {
		t.Error("want a new plot to be empty, and a picture of package draw not")
	}
}
