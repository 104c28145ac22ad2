package draw_test

import (
	"bytes"
	"encoding/base64"
	"reflect"
	"regexp"
	"testing"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
)

func must[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestAnSVGCarriesTheLettersThatItUses(t *testing.T) {
	const title = "Éa α Ж" // É is made of two other glyphs
	p := plot.New()
	p.HideAxes()
	p.Title.Text = title + "東"
	p.Title.TextStyle.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Weight: xfont.WeightBold, Size: 12}
	svg := render(t, p, draw.SVG)
	rule := regexp.MustCompile(`font-family:'Liberation Sans';font-weight:bold;font-style:normal;src:url\(data:font/ttf;base64,([^)]*)`).FindSubmatch(svg)
	if rule == nil || !bytes.Contains(svg, []byte(title+"東</text>")) || len(svg) > 20_000 {
		t.Fatalf("want a small file with its text as text, and a font:\n%s", svg)
	}

	embedded := must[*sfnt.Font](t)(sfnt.Parse(must[[]byte](t)(base64.StdEncoding.DecodeString(string(rule[1])))))
	whole := font.DefaultCache.Lookup(p.Title.TextStyle.Font, 12).Face
	type letter struct {
		outline sfnt.Segments
		width   fixed.Int26_6
	}
	letterOf := func(f *sfnt.Font, r rune) letter {
		glyph, size := must[sfnt.GlyphIndex](t)(f.GlyphIndex(nil, r)), fixed.I(100)
		return letter{
			must[sfnt.Segments](t)(f.LoadGlyph(nil, glyph, size, nil)),
			must[fixed.Int26_6](t)(f.GlyphAdvance(nil, glyph, size, xfont.HintingNone)),
		}
	}
	for _, r := range title {
		if !reflect.DeepEqual(letterOf(embedded, r), letterOf(whole, r)) {
			t.Errorf("the embedded %c is not the font's", r)
		}
	}
	if unused, _ := embedded.GlyphIndex(nil, 'z'); unused != 0 {
		t.Error("the font has a letter that the picture lacks")
	}
}
