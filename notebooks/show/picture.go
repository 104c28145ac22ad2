package show

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/janpfeifer/gonb/gonbui/protocol"
	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
)

// Figure displays one of the report's figures, below its caption.
func Figure(run *analysis.Run, name figure.Name, options figure.Options) {
	f := Must(figure.Draw(run, name, options))
	display(inReport(string(name), captionOf(f)), f)
}

// Figures displays figures that are drawn already, such as those of a comparison, below their captions.
func Figures(figures ...figure.Figure) {
	for _, f := range figures {
		display("<p>"+captionOf(f)+"</p>", f)
	}
}

// SaveFigure is [Figure], and also writes the figure to a file as [SavePlot] does.
func SaveFigure(path string, run *analysis.Run, name figure.Name, options figure.Options) {
	Figure(run, name, options)
	Say("%s", Must(save(path, Must(figure.Draw(run, name, options)).Render)))
}

func captionOf(f figure.Figure) string {
	title := f.Title
	if !strings.HasSuffix(title, "?") {
		title += "."
	}
	return element("b", title) + " " + element("span", f.Caption)
}

// display puts the caption first, since links lead to it, and a rule between it and the picture before.
func display(caption string, f figure.Figure) {
	send(protocol.MIMETextHTML, "<hr>"+caption)
	send(protocol.MIMEImagePNG, Must(f.Render(draw.PNG)))
}

// Plot displays a gonum plot, or a picture from package draw, at a size in inches.
// For a plot with no data, it also says what the run has.
func Plot(picture draw.Drawer, width, height vg.Length) {
	empty := isEmpty(picture) // drawing gives the axes a range
	send(protocol.MIMEImagePNG, Must(renderer(picture, width, height)(draw.PNG)))
	if !empty {
		return
	}
	if run, err := analysis.Load(); err == nil {
		Say("This plot has no data. %s", contentsOf(run))
	}
}

// SavePlot is [Plot], and also writes the picture to a file whose name ends in .pdf, .svg or .png.
// If one cell saves to mine.pdf again, as in a loop, the later files are mine-2.pdf and so on.
// Use it in place of gonum's Save, which garbles letters such as α in a PDF.
func SavePlot(path string, picture draw.Drawer, width, height vg.Length) {
	Plot(picture, width, height)
	Say("%s", Must(save(path, renderer(picture, width, height))))
}

func renderer(picture draw.Drawer, width, height vg.Length) func(draw.Format) ([]byte, error) {
	return func(format draw.Format) ([]byte, error) {
		var file bytes.Buffer
		err := draw.Write(&file, picture, format, width*vg.Inch, height*vg.Inch)
		return file.Bytes(), err
	}
}

// save writes a picture under the first name that this cell has not used, and returns a sentence that gives it.
func save(path string, render func(draw.Format) ([]byte, error)) (string, error) {
	format, err := draw.FormatOf(path)
	if err != nil {
		return "", err
	}
	content, err := render(format)
	if err != nil {
		return "", err
	}
	free, why, extension := path, "", filepath.Ext(path)
	for n := 2; !firstTime(filepath.Clean(free)); n++ {
		free, why = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), n, extension), ", since this cell has saved another picture as "+path
	}
	return "Saved as " + free + why + ".", os.WriteFile(free, content, 0o666)
}
