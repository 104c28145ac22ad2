// Package show displays tables, figures and conclusions in a GoNB cell, and fills a few gaps in gonum's plots.
//
// Each display waits until the kernel has it, since GoNB may otherwise drop a cell's last outputs. Any error, a
// frame's included, ends the cell with status 1, so that a notebook cannot pass with a part missing.
package show

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/go-gota/gota/dataframe"
	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Check ends the cell if there is an error.
func Check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// Must returns value, or ends the cell if there is an error.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

func send[T string | []byte](mime protocol.MIMEType, content T) {
	if !gonbui.IsNotebook {
		Check(errors.New("package show works only in a GoNB notebook: start one with make lab"))
	}
	gonbui.SendData(&protocol.DisplayData{Data: map[protocol.MIMEType]any{mime: content}})
	gonbui.Sync()
	Check(gonbui.Error())
}

// Say displays a sentence, formatted as by fmt.Sprintf, as plain text.
func Say(format string, args ...any) {
	send(protocol.MIMETextHTML, element("p", fmt.Sprintf(format, args...)))
}

// done holds the notes that this cell has shown and the files that it has saved. Each cell is a process of its own.
var done = map[string]bool{}

func firstTime(key string) bool {
	defer func() { done[key] = true }()
	return !done[key]
}

// note is Say for the functions that also work outside a notebook. In a notebook, a loop does not repeat it.
func note(text string) {
	if !gonbui.IsNotebook {
		fmt.Println(text)
	} else if firstTime(text) {
		Say("%s", text)
	}
}

// Table displays a frame with four significant digits.
func Table(f frame.Frame) { send(protocol.MIMETextHTML, Must(tableOf(f))) }

// Rows displays structs as a table, with a column for each field. The fields are strings, ints, floats or bools.
func Rows[T any](rows []T) {
	if len(rows) == 0 { // which gota takes for an error
		Table(frame.Frame{})
		return
	}
	Table(frame.From(dataframe.LoadStructs(rows)))
}

// Under heads the outputs that follow with the conditions that they hold under.
func Under(c analysis.Conditions) {
	send(protocol.MIMETextHTML, "<p>"+element("b", "Conditions: "+string(c))+element("span", " ("+c.Description()+").")+"</p>")
}

// Origin says which run this is: its folder, its profile, its commit and its machine. It warns of a run that cannot replicate the paper.
func Origin(run *analysis.Run) {
	Say("The run in %s. %s", filepath.Base(run.Dir), originOf(run.Manifest))
	if !run.Has(analysis.Published) {
		send(protocol.MIMETextHTML, "<p>"+element("b", "This run has no rows under the published conditions.")+
			element("span", " It is of format version 1, which sets a tuned BF and SBM against an ITM that is not tuned."+
				" So what follows is tuned against untuned, and is no verdict on the paper. make reproduce measures both"+
				" the published and the tuned conditions.")+"</p>")
	}
}

func originOf(m record.Manifest) string {
	commit := fmt.Sprintf("%.12s", m.Build.Commit)
	if m.Build.Dirty {
		commit += " with changes"
	}
	return fmt.Sprintf("Profile %s, seed %d, commit %s. Measured on %s (cores: %d, logical CPUs: %d, vector path: %s).",
		m.Settings.Profile, m.Settings.Seed, commit, m.Host.CPU, m.Host.Cores, m.Host.LogicalCPUs, m.Build.VectorPath)
}
