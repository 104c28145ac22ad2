package show

import (
	"bytes"
	"os"
	"strings"

	"github.com/janpfeifer/gonb/gonbui/protocol"
	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
)

// Figure displays one of the report's figures with its caption.
func Figure(run *analysis.Run, name figure.Name, options figure.Options) {
	send(protocol.MIMETextHTML, inReport(string(name), display(Must(figure.Draw(run, name, options)))))
}

// Figures displays figures that are drawn already, such as those of a comparison, with their captions.
func Figures(figures ...figure.Figure) {
	for _, f := range figures {
		send(protocol.MIMETextHTML, "<p>"+display(f)+"</p>")
	}
}

// SaveFigure is [Figure], and also writes the figure to a file whose name ends in .pdf, .svg or .png.
func SaveFigure(path string, run *analysis.Run, name figure.Name, options figure.Options) {
	Figure(run, name, options)
	Check(save(path, Must(figure.Draw(run, name, options)).Render))
	Say("Saved as %s.", path)
}

// display sends the picture, and returns the markup of its caption.
func display(f figure.Figure) string {
	send(protocol.MIMEImagePNG, Must(f.Render(draw.PNG)))
	title := f.Title
	if !strings.HasSuffix(title, "?") {
		title += "."
	}
	return element("b", title) + " " + element("span", f.Caption)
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
// Use it in place of gonum's Save, which garbles letters such as α in a PDF.
func SavePlot(path string, picture draw.Drawer, width, height vg.Length) {
	Plot(picture, width, height)
	Check(save(path, renderer(picture, width, height)))
	Say("Saved as %s.", path)
}

func renderer(picture draw.Drawer, width, height vg.Length) func(draw.Format) ([]byte, error) {
	return func(format draw.Format) ([]byte, error) {
		var file bytes.Buffer
		err := draw.Write(&file, picture, format, width*vg.Inch, height*vg.Inch)
		return file.Bytes(), err
	}
}

func save(path string, render func(draw.Format) ([]byte, error)) error {
	format, err := draw.FormatOf(path)
	if err != nil {
		return err
	}
	content, err := render(format)
	if err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o666)
}
