package analysis

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Conditions say which versions of the algorithms a figure or a verdict compares.
type Conditions string

// The conditions.
const (
	// Published is the paper's design: package published, on a matrix fresh from the system.
	Published Conditions = "as published"
	// Tuned is the library's algorithms, with itm-bulk as ITM.
	Tuned Conditions = "tuned"
	// TunedAgainstUntuned is the library's tuned BF and SBM against its plain
	// itm. It is all that a folder of format version 1 has.
	TunedAgainstUntuned Conditions = "tuned against untuned"
)

// Description says in a phrase what is compared.
func (c Conditions) Description() string {
	switch c {
	case Published:
		return "the paper's design in plain Go, on a fresh matrix"
	case Tuned:
		return "the library's algorithms, with itm-bulk as ITM"
	}
	return "the library's algorithms, with plain itm as ITM"
}

// Table returns the raw table that holds an experiment, such as record.Sequential, under c.
func (c Conditions) Table(t record.Table) record.Table {
	if c == Published {
		return t.Published()
	}
	return t
}

// ITM returns the name that ITM has in the algorithm column under c.
func (c Conditions) ITM() string {
	if c == Tuned {
		return contender.ITMBulk
	}
	return contender.ITM
}

func (r *Run) isVersion1() bool { return r.Manifest.Version == record.Version }

// Conditions lists those under which the run is reported. The first are the
// conditions of its main figures and verdicts, and the last those of the library's tables.
func (r *Run) Conditions() []Conditions {
	if r.isVersion1() {
		return []Conditions{TunedAgainstUntuned}
	}
	return []Conditions{Published, Tuned}
}

// ConditionsOf lists those under which any of the runs is reported, the published ones first.
func ConditionsOf(runs ...*Run) []Conditions {
	return slices.DeleteFunc([]Conditions{Published, Tuned, TunedAgainstUntuned}, func(c Conditions) bool {
		return !slices.ContainsFunc(runs, func(r *Run) bool { return slices.Contains(r.Conditions(), c) })
	})
}

// Has reports whether the run's format has a place for measurements under c.
// Every format has one for [TunedAgainstUntuned], so runs of both formats can be compared.
func (r *Run) Has(c Conditions) bool {
	return c == TunedAgainstUntuned || slices.Contains(r.Conditions(), c)
}

// Tables lists the raw tables that the run has, or would have if it were complete.
func (r *Run) Tables() []record.Table {
	return slices.DeleteFunc(r.Manifest.Tables(), func(t record.Table) bool {
		switch t {
		case record.PublishedFourCores, record.PublishedSlice, record.Causes, record.Costs:
			return r.Manifest.Version < record.Version3
		}
		isTwin := func(other record.Table) bool { return other != t && other.Published() == t }
		return r.isVersion1() && (t == record.Ladder || slices.ContainsFunc(record.Tables(), isTwin))
	})
}

// TopologyDoubt says why the cores and hyperthreads in the manifest cannot be
// trusted, or returns "" if the topology probe bore them out. A run of format
// version 1 has no probe, and is taken at its word.
func (r *Run) TopologyDoubt() string {
	if probe := r.Manifest.Probe; !r.isVersion1() && probe.Outcome != record.ProbeBorneOut {
		return "the reported cores and hyperthreads are not borne out, because " + probe.Reason
	}
	return ""
}
