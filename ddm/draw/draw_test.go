package draw_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

var gallery = flag.String("gallery", "", "also save each test's picture in this folder, in every format")

func set(dims int, bounds ...float64) ddm.Set { return ddm.Set{Dims: dims, Bounds: bounds} }

func sceneOf(subscriptions, updates ddm.Set) draw.Scene {
	return draw.Scene{Subscriptions: subscriptions, Updates: updates}
}

// example spans 0 to 12 both ways. S2 and U1 do not match, but share the top left of three by three cells.
func example() draw.Scene {
	return sceneOf(set(2, 0, 5, 0, 3, 0, 2, 10, 12, 8.5, 12, 1, 7), set(2, 3, 6, 2, 9, 9, 11, 5, 10))
}

func generated(t *testing.T, spec workload.Spec) draw.Scene {
	t.Helper()
	subscriptions, updates, err := spec.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return sceneOf(subscriptions, updates)
}

func render(t *testing.T, p *plot.Plot, format draw.Format) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := draw.Write(&out, p, format, 7*vg.Inch, 5*vg.Inch); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// words returns the text of a picture's SVG, which must be well formed, finite and small.
func words(t *testing.T, p *plot.Plot, err error) string {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if *gallery != "" {
		for _, format := range []draw.Format{draw.SVG, draw.PNG, draw.PDF} {
			name := strings.ReplaceAll(t.Name(), "/", "-") + "." + string(format)
			if err := os.WriteFile(filepath.Join(*gallery, name), render(t, p, format), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	svg := render(t, p, draw.SVG)
	if len(svg) > 4<<20 {
		t.Errorf("the SVG has %d bytes", len(svg))
	}
	svg = regexp.MustCompile(`(?s)<style>.*</style>`).ReplaceAll(svg, nil)
	var text []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return strings.Join(text, " ")
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, strings.Fields(string(token))...)
		case xml.StartElement:
			if tag := fmt.Sprint(token.Attr); token.Name.Local != "image" && (strings.Contains(tag, "NaN") || strings.Contains(tag, "Inf")) {
				t.Fatalf("not finite: %s", tag)
			}
		}
	}
}

func wantAll(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in %q", want, got)
		}
	}
}

func TestExtents(t *testing.T) {
	inf := math.Inf(1)
	odd := sceneOf(set(2, 0, 2, 0, 1, 0, 2, 2, 3, 0, 2, 4, 5), set(2, 1, 4, 0.5, 2.5, 3, 5, 4, 5))
	odd.SubscriptionIDs = []string{`<script>&"$x^2$\a`, "a\nb\x00\xff", "begin" + strings.Repeat("-", 500) + "end"}
	odd.UpdateIDs = []string{"Doña Ана α (", "東京 🚢"}
	touching := sceneOf(set(1, 0, 1), set(1, 1, 2))
	touching.Closed = true
	projected := sceneOf(set(3, 0, 2, 0, 2, 0, 2, 1, 3, 5, 6, 1, 3), set(3, 1, 4, 1, 4, 1, 4))
	projected.DimNames, projected.X, projected.Y = []string{"east", "north", "height"}, 2, 0
	spaces := generated(t, workload.Spec{Extents: 300, Alpha: 10})
	for i := range int32(150) {
		spaces.Subscriptions.Spaces = append(spaces.Subscriptions.Spaces, i%15)
	}
	spaces.Updates.Spaces = spaces.Subscriptions.Spaces
	apart := sceneOf(set(2, 0, 2, 0, 2, 0, 2, 0, 2), set(2, 1, 3, 1, 3))
	apart.Subscriptions.Spaces, apart.Updates.Spaces, apart.SpaceNames = []int32{0, 1}, []int32{1}, []string{"air", "sea"}
	sea := apart
	sea.Space = "sea"
	crowd := set(1, slices.Repeat([]float64{0, 1}, 1311)...) // twelve panels share the 20 million pairs that are shaded
	crowd.Spaces = append(make([]int32, 1300), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)

	for name, test := range map[string]struct {
		scene draw.Scene
		want  []string
	}{
		"example":     {example(), []string{"3 subscriptions 2 updates 2 matching pairs", "Matches: (S1, U1), (S3, U2)."}},
		"empty":       {draw.Scene{}, []string{"0 subscriptions 0 updates 0 matching pairs"}},
		"no updates":  {sceneOf(set(2, 0, 1, 0, 1), set(2)), []string{"1 subscription 0 updates", "S1"}},
		"zero length": {sceneOf(set(1, 1, 5, 3, 9, 3, 3), set(1, 3, 3)), []string{"Matches: (S1, U1)."}},
		"one point":   {sceneOf(set(2, 1e300, 1e300, 0, 0), set(2, 1e300, 1e300, 0, 0)), []string{"0 matching", "1e+300"}},
		"unbounded":   {sceneOf(set(2, -inf, inf, 1, 2, 3, inf, -inf, 0), set(2, 0, 4, -1, 3)), []string{"(S1, U1), (S2, U1)."}},
		"everywhere":  {sceneOf(set(1, -inf, inf), set(1, -inf, inf)), []string{"1 matching pair "}},
		"huge":        {sceneOf(set(2, -1e308, 1e308, 0, math.MaxFloat64), set(2, 0, 5e307, -math.MaxFloat64, 1e308)), []string{"(S1, U1)", "1e+308"}},
		"subnormal":   {sceneOf(set(1, 0, 1e-323), set(1, 5e-324, 1.5e-323)), []string{"(S1, U1)", "e-323"}},
		"outlier":     {sceneOf(set(1, -1e308, 1e308, 1, 3), set(1, 2, 5, 6, 8)), []string{"3 matching", "enlarged"}},
		"odd ids":     {odd, []string{`<script>&"$x^2$\a`, `a\nb\x00`, "begin-------…--------end", "Doña Ана α (", "東京 🚢"}},
		"closed":      {touching, []string{"Matches: (S1, U1)."}},
		"projected":   {projected, []string{"Matches: (S1, U1).", "all 3 dimensions", "height", "east"}},
		"spaces":      {spaces, []string{"Showing 12 of 15 routing spaces", "space 11"}},
		"apart":       {apart, []string{"Matches: (S2, U1).", "space air", "space sea"}},
		"one space":   {sea, []string{"Showing 1 of 2", "space sea"}},
		"lanes":       {generated(t, workload.Spec{Extents: 400, Alpha: 10}), []string{"200 subscriptions"}},
		"dense":       {generated(t, workload.Spec{Extents: 30_000, Alpha: 1, Dims: 2, Placement: workload.Clustered}), []string{"15,000 updates", "darker"}},
		"all pairs":   {sceneOf(crowd, crowd), []string{"1,690,011 matching pairs", "first 1,666,666 pairs"}},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := draw.Extents(t.Context(), test.scene)
			wantAll(t, words(t, p, err), test.want...)
		})
	}
}

// shaded returns the bounding box of the green pixels below a picture's legend.
func shaded(t *testing.T, scene draw.Scene) image.Rectangle {
	t.Helper()
	p, err := draw.Extents(t.Context(), scene)
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(render(t, p, draw.PNG)))
	if err != nil {
		t.Fatal(err)
	}
	var area image.Rectangle
	pixels := picture.(image.RGBA64Image)
	for y := 40; y < picture.Bounds().Dy(); y++ {
		for x := range picture.Bounds().Dx() {
			if c := pixels.RGBA64At(x, y); int(c.G) > int(c.R)+30<<8 && c.G > c.B {
				area = area.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return area
}

func TestOnlyTheOverlapOfAMatchIsShaded(t *testing.T) {
	topRight := image.Rect(525, 40, 1050, 375)
	for _, copies := range []int{1, 30_000} { // boxes, then a density map
		subscriptions := set(3, slices.Repeat([]float64{0, 9, 0, 9, 0, 1}, copies)...)
		if area := shaded(t, sceneOf(subscriptions, set(3, 7, 10, 7, 10, 0, 1))); area.Dx() < 150 || !area.In(topRight) {
			t.Errorf("%d copies: shaded %v, want a fifth of the width in %v", copies, area, topRight)
		}
		if area := shaded(t, sceneOf(subscriptions, set(3, 7, 10, 7, 10, 1, 2))); !area.Empty() {
			t.Errorf("%d copies: shaded %v, though the third dimension keeps them apart", copies, area)
		}
	}
}

func TestExtentsKeepTheirOutlinesWhenOnlyThePairsAreTooMany(t *testing.T) {
	crowd := set(2, slices.Repeat([]float64{0, 1, 0, 1}, 200)...)
	p, err := draw.Extents(t.Context(), sceneOf(crowd, crowd))
	wantAll(t, words(t, p, err), "40,000 matching pairs", "darker")
	if outlines := bytes.Count(render(t, p, draw.SVG), []byte("stroke:#0072B2")); outlines < crowd.Len() {
		t.Errorf("%d outlines for %d subscriptions", outlines, crowd.Len())
	}
}

func TestAnIDOutsideTheFontStillShowsInPNG(t *testing.T) {
	withID := func(id string) []byte {
		scene := sceneOf(set(2, 0, 1, 0, 1), ddm.Set{Dims: 2, Spaces: []int32{}})
		scene.SubscriptionIDs = []string{id}
		p, err := draw.Extents(t.Context(), scene)
		if err != nil {
			t.Fatal(err)
		}
		return render(t, p, draw.PNG)
	}
	if bytes.Equal(withID("東京"), withID("")) {
		t.Error("the id left no mark")
	}
}

func TestGrid(t *testing.T) {
	for name, test := range map[string]struct {
		scene draw.Scene
		cells int
		want  string
	}{
		"spurious":      {example(), 3, "1 spurious pair: (S2, U1)."},
		"fine":          {example(), 24, "0 spurious pairs."},
		"one dimension": {sceneOf(set(1, 0, 5, 9, 12), set(1, 6, 10)), 3, "1 spurious pair: (S1, U1)."},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := draw.Grid(t.Context(), test.scene, test.cells)
			wantAll(t, words(t, p, err), test.want)
		})
	}
}

func treeOf(t *testing.T, intervals int) *intervaltree.Tree {
	t.Helper()
	var tree intervaltree.Tree
	for i := range intervals {
		if err := tree.Insert(intervaltree.Interval{Lower: float64(2 * i), Upper: float64(2*i + 3 + 9*(i%2)), ID: int32(i)}); err != nil {
			t.Fatal(err)
		}
	}
	return &tree
}

func TestTree(t *testing.T) {
	for intervals, want := range map[int][]string{
		0:  {"empty"},
		7:  {"[6, 18) minlower 0 maxupper 22", "[10, 22) minlower 8 maxupper 22", "[4, 7) minlower 4 maxupper 7"},
		31: {"[30, 42) minlower 0 maxupper 70"},
	} {
		t.Run(fmt.Sprint(intervals), func(t *testing.T) {
			p, err := draw.Tree(treeOf(t, intervals))
			wantAll(t, words(t, p, err), want...)
		})
	}
}

func TestWriteGivesTheSameBytes(t *testing.T) {
	unicode := example()
	unicode.UpdateIDs = []string{"α", "🚢"}
	for _, scene := range []draw.Scene{unicode, generated(t, workload.Spec{Extents: 22_000, Alpha: 1})} {
		newPlot := func() *plot.Plot { return must[*plot.Plot](t)(draw.Extents(t.Context(), scene)) }
		one, other := newPlot(), newPlot()
		for format, mark := range map[draw.Format]string{draw.SVG: "<svg", draw.PNG: "\x89PNG", draw.PDF: "/CreationDate (D:19700101"} {
			files := [2][]byte{render(t, one, format), render(t, other, format)}
			if !bytes.Equal(files[0], files[1]) || !bytes.Contains(files[0], []byte(mark)) {
				t.Errorf("%s: the two files differ or lack %q", format, mark)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	changed := func(change func(*draw.Scene)) error {
		scene := example()
		change(&scene)
		_, err := draw.Extents(t.Context(), scene)
		return err
	}
	second := func(_ *plot.Plot, err error) error { return err }
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, badName := draw.FormatOf("picture.jpg")
	large := generated(t, workload.Spec{Extents: 1000, Alpha: 1})
	for want, err := range map[string]error{
		"1 id for 2 updates":  changed(func(s *draw.Scene) { s.UpdateIDs = []string{"a"} }),
		"dimensions 0 and 2":  changed(func(s *draw.Scene) { s.Y = 2 }),
		"dimensions 1 and 1":  changed(func(s *draw.Scene) { s.X, s.Y = 1, 1 }),
		`space "air"`:         changed(func(s *draw.Scene) { s.Space = "air" }),
		"NaN":                 changed(func(s *draw.Scene) { s.Updates.Bounds[0] = math.NaN() }),
		"canceled":            second(draw.Extents(cancelled, large)),
		"0 cells":             second(draw.Grid(t.Context(), example(), 0)),
		"too many":            second(draw.Grid(t.Context(), large, 1)),
		"one or two":          second(draw.Grid(t.Context(), sceneOf(set(3), set(3)), 2)),
		"32 intervals":        second(draw.Tree(treeOf(t, 32))),
		"picture.jpg":         badName,
		`format "gif"`:        draw.Write(io.Discard, plot.New(), "gif", vg.Inch, vg.Inch),
		"0 by 1 inches: each": draw.Write(io.Discard, plot.New(), draw.SVG, 0, vg.Inch),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
