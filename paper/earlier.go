package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
)

// earlierRuns are the full runs that results/reference has held, oldest first, with their verdicts as published.
//
//go:embed earlier.json
var earlierRuns []byte

type earlierRun struct {
	StoredIn   string    `json:"stored_in"`   // the commit whose results/reference has it
	MeasuredBy string    `json:"measured_by"` // the commit in its manifest
	CPU        string    `json:"cpu"`
	Replaced   string    `json:"replaced"` // why
	Verdicts   []outcome `json:"verdicts"` // none if it has no runs as published
	// Differences are its outcomes where they are not those of the run at hand.
	Differences string `json:"differences"`
}

type outcome struct {
	Claim   string         `json:"claim"`
	Outcome claims.Outcome `json:"outcome"`
}

func (r earlierRun) set() (s claims.Set) {
	for _, v := range r.Verdicts {
		s.Verdicts = append(s.Verdicts, claims.Verdict{Claim: v.Claim, Outcome: v.Outcome})
	}
	return s
}

// runsBefore returns the full runs before the one that a commit measured, which has the given verdicts.
func runsBefore(commit string, published claims.Set) ([]earlierRun, error) {
	var runs []earlierRun
	if err := json.Unmarshal(earlierRuns, &runs); err != nil {
		return nil, fmt.Errorf("earlier.json: %w", err)
	}
	if i := slices.IndexFunc(runs, func(r earlierRun) bool { return r.MeasuredBy == commit }); i >= 0 {
		runs = runs[:i]
	}
	for i, r := range runs {
		runs[i].Differences = published.Differences(r.set())
	}
	return runs, nil
}
