package draw

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas adds the letters that a picture uses to vgsvg's output, so that text takes the room that it was laid out
// for whatever fonts are installed. vgsvg itself can embed only whole fonts, at 500 kB each.
type svgCanvas struct {
	*vgsvg.Canvas
	faces   map[string]font.Face // by name
	letters map[string][]rune    // that each face has drawn
}

func newSVGCanvas(width, height vg.Length) svgCanvas {
	return svgCanvas{vgsvg.New(width, height), map[string]font.Face{}, map[string][]rune{}}
}

func (c svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.Canvas.FillString(face, at, text)
	if name := face.Name(); face.Font.Typeface == "Liberation" { // a caller's own font may have a licence that forbids embedding
		c.faces[name], c.letters[name] = face, append(c.letters[name], []rune(text+" ")...)
	}
}

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg, css strings.Builder
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	for _, name := range slices.Sorted(maps.Keys(c.faces)) {
		if err := writeFontFace(&css, c.faces[name], c.letters[name]); err != nil {
			return 0, fmt.Errorf("embedding the font %s: %w", name, err)
		}
	}
	// Without geometricPrecision, browsers round the width of each letter to whole pixels.
	style := "<style>\n" + css.String() + "text{text-rendering:geometricPrecision}\n</style>\n"
	// Each pattern holds a quotation mark or a tag's bracket, so none can match inside escaped text.
	n, err := strings.NewReplacer(
		`"data:image/jpg;`, `"data:image/png;`, // vgsvg calls PNG images JPEG
		// For viewers that ignore embedded fonts, these have the same widths.
		`"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,sans-serif;`,
		`"font-family:Liberation Serif;`, `"font-family:Liberation Serif,Times New Roman,serif;`,
		"</svg>", style+"</svg>",
	).WriteString(w, svg.String())
	return int64(n), err
}

// writeFontFace writes a CSS rule that holds some letters of a face.
func writeFontFace(w io.Writer, face font.Face, letters []rune) error {
	var whole bytes.Buffer
	if _, err := face.Face.WriteSourceTo(nil, &whole); err != nil {
		return err
	}
	slices.Sort(letters)
	subset := fpdf.UTF8CutFont(whole.Bytes(), string(slices.Compact(letters)))
	weight, style := "normal", "normal"
	if face.Font.Weight == xfont.WeightBold {
		weight = "bold"
	}
	if face.Font.Style != xfont.StyleNormal {
		style = "italic"
	}
	_, err := fmt.Fprintf(w, "@font-face{font-family:'Liberation %s';font-weight:%s;font-style:%s;src:url(data:font/ttf;base64,%s)}\n",
		cmp.Or(face.Font.Variant, "Serif"), weight, style, base64.StdEncoding.EncodeToString(subset))
	return err
}
