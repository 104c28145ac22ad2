package report

import (
	"cmp"
	"html/template"
	"path"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
)

// A picture is a figure as a page shows it.
type picture struct {
	figure.Figure
	Image          template.HTML
	Raw, Notebooks []link
	stem           string // the path of its files, without their extension
}

// Files links to the figure's own.
func (p picture) Files() []link {
	return []link{linkTo("PDF", p.stem+".pdf"), linkTo("SVG", p.stem+".svg")}
}

// pictures also adds the figures' files, in a folder. The options are for those alone,
// since a page has no use for a chosen width, and no caption that would replace the notes.
func (o Options) pictures(files derived.Files, folder string, figures ...figure.Figure) (pictures []picture, err error) {
	for _, f := range figures {
		p := picture{Figure: f, stem: path.Join(folder, string(f.Name))}
		p.Image, err = derived.Picture(f.Title, f.InForm, false)
		if err := cmp.Or(files.AddFigure(p.stem, f.InForm(o.Width, o.Bare)), err); err != nil {
			return nil, err
		}
		pictures = append(pictures, p)
	}
	return pictures, nil
}
