// Package raw defines what a run of the benchmark records: a row for each call, and a manifest.
package raw

import (
	"strconv"

	"github.com/parallelddm/parallel-ddm/experiments/internal/codec"
)

// A Stage is the part that a call plays.
type Stage string

// The stages. Only Warm calls count towards a median.
const (
	Tuning Stage = "tuning" // with a setting that lost, or to compare settings
	Cold   Stage = "cold"   // the first call of a process
	Warm   Stage = "warm"
)

// A Status is the outcome of a call.
type Status string

// The statuses.
const (
	OK      Status = "ok"
	CutOff  Status = "cut off" // Seconds is the limit, which the call passed
	Skipped Status = "skipped" // Note says why
)

// Phases returns the names of Row.Phases.
func Phases() [5]string { return [...]string{"prepare", "clear", "build", "scan", "collect"} }

// A Row is one call. docs/peers.md describes the columns.
type Row struct {
	Case, Contender, Setting             string
	Stage                                Stage
	Call                                 int64
	Status                               Status
	Dims, Subscriptions, Updates, Moves  int64
	Pairs                                int64
	Checksum                             string
	Seconds                              float64
	Phases                               [5]float64
	PeakBytes, ScratchBytes, Allocations int64
	Note                                 string

	// These are 0 for a call without ticks, and absent from format version 1.
	Ticks, WorstTick                                 int64
	MedianTickSeconds, WorstTickSeconds, LoadSeconds float64
}

// table returns the columns of a format version.
func table(version int) codec.Table[Row] {
	return func(r *Row) []codec.Column {
		columns := []codec.Column{
			codec.Text("case", &r.Case), codec.Text("contender", &r.Contender), codec.Text("setting", &r.Setting),
			codec.Word("stage", &r.Stage, Tuning, Cold, Warm), count("call", &r.Call), codec.Word("status", &r.Status, OK, CutOff, Skipped),
			count("dims", &r.Dims), count("subscriptions", &r.Subscriptions), count("updates", &r.Updates), count("moves", &r.Moves),
			count("pairs", &r.Pairs), codec.Text("checksum", &r.Checksum), seconds("seconds", &r.Seconds),
		}
		for i, phase := range Phases() {
			columns = append(columns, seconds(phase+"_seconds", &r.Phases[i]))
		}
		columns = append(columns, count("peak_bytes", &r.PeakBytes), count("scratch_bytes", &r.ScratchBytes),
			count("allocations", &r.Allocations), codec.Text("note", &r.Note))
		if version == 1 {
			return columns
		}
		return append(columns, count("ticks", &r.Ticks), seconds("median_tick_seconds", &r.MedianTickSeconds),
			seconds("worst_tick_seconds", &r.WorstTickSeconds), count("worst_tick", &r.WorstTick), seconds("load_seconds", &r.LoadSeconds))
	}
}

func count(name string, field *int64) codec.Column { return codec.Integer(name, field, 0) }

// seconds are written to a nanosecond.
func seconds(name string, field *float64) codec.Column {
	c := codec.Number(name, field)
	c.Format = func() string { return strconv.FormatFloat(*field, 'f', 9, 64) }
	return c
}
