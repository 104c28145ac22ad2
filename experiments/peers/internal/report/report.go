package report

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// SummaryName is the file to read first.
const SummaryName = "summary.md"

func load(dir string) (summary, error) {
	run, err := raw.Load(dir)
	if err != nil {
		return summary{}, err
	}
	return summarise(run)
}

// Write derives the tables and figures of the run in dir, and returns a line that counts the targets met.
func Write(dir string) (string, error) {
	s, err := load(dir)
	if err != nil {
		return "", err
	}
	files := s.tables()
	var names []string
	for name, f := range s.figures() {
		names = append(names, name)
		if len(f.times.Dots) > 0 {
			err = errors.Join(err, files.AddFigure(name, s.sheet(f)))
		}
	}
	if err != nil {
		return "", err
	}
	pictures := regexp.MustCompile(`^(` + strings.Join(names, "|") + `)\.(svg|pdf)$`)
	return s.tally(), errors.Join(files.Write(dir), files.RemoveStale(dir, pictures))
}

// Check returns an error unless the tables in dir are those that its raw rows give.
func Check(dir string) error {
	s, err := load(dir)
	if err != nil {
		return err
	}
	if err := s.tables().Check(dir); err != nil {
		return fmt.Errorf("%w\n--redraw writes the tables again from %s", err, raw.RowsName)
	}
	return nil
}

// Describe returns a few lines on a case that has just been measured.
func Describe(run raw.Run) (string, error) {
	s, err := summarise(run)
	var text strings.Builder
	for _, r := range s.results {
		fmt.Fprintln(&text, r.Name)
		for _, t := range r.timings {
			scale, unit := 1e3, "ms"
			if t.Moves > 0 && t.Ticks == 0 {
				scale, unit = 1e6, "µs"
			}
			line := fmt.Sprintf("%9s %s  cold %s  %s", short(scale*t.Seconds), unit, short(scale*t.cold), t.Setting)
			if r.ColdOnly {
				line = fmt.Sprintf("%9s ms  worst %s (tick %d)  load %s", short(1e3*t.MedianTickSeconds),
					short(1e3*t.WorstTickSeconds), t.WorstTick, short(1e3*t.LoadSeconds))
			}
			switch t.Status {
			case raw.Skipped:
				line = "skipped: " + t.Note
			case raw.CutOff:
				if t.Ticks > 0 {
					unit += " per tick"
				}
				line = fmt.Sprintf("cut off at %s %s", short(scale*t.Seconds), unit)
			}
			fmt.Fprintf(&text, "    %-26s%s\n", t.Contender, strings.TrimRight(line, " "))
		}
		for _, o := range r.outcomes {
			if o.verdict != "" {
				fmt.Fprintf(&text, "    %s: %s (%s: %s)\n", o.subject(), o.shown(), o.required(), o.verdict)
			} else if o.Measure == suite.Speedup {
				fmt.Fprintf(&text, "    %s: %s\n", o.subject(), o.shown())
			}
		}
	}
	return text.String(), err
}
