package show

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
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

func TestSaveWritesWhatPackageDrawDraws(t *testing.T) {
	p := plot.New()
	p.Title.Text = "α = 1"
	path := filepath.Join(t.TempDir(), "plot.PDF")
	var want bytes.Buffer
	if err := errors.Join(save(path, renderer(p, 3, 2)), draw.Write(&want, p, draw.PDF, 3*vg.Inch, 2*vg.Inch)); err != nil {
		t.Fatal(err)
	}
	if save(path, renderer(p, 0, 0)) == nil || save(path+".jpg", renderer(p, 3, 2)) == nil {
		t.Error("a size of 0 or an unknown format gave no error")
	}
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want.Bytes()) {
		t.Errorf("the file has %d bytes that differ from the %d drawn: %v", len(got), want.Len(), err)
	}
}
