package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
)

func allEarlier(t *testing.T) []earlierRun {
	t.Helper()
	runs, err := runsBefore("a later commit", claims.Set{})
	if err != nil || len(runs) != 3 {
		t.Fatalf("got %v, %v", runs, err)
	}
	return runs
}

func TestARunIsComparedOnlyWithThoseBeforeIt(t *testing.T) {
	third := allEarlier(t)[2]
	runs, err := runsBefore(third.MeasuredBy, third.set())
	if err != nil || len(runs) != 2 || runs[0].Differences != "" || runs[1].Differences != "C4 and C5 hold" {
		t.Errorf("got %+v, %v", runs, err)
	}
}

func TestEarlierVerdictsAreThoseInTheHistory(t *testing.T) {
	for _, run := range allEarlier(t)[1:] {
		content, err := exec.CommandContext(t.Context(), "git", "show", run.StoredIn+":results/reference/verdicts.json").Output()
		if err != nil && os.Getenv("CI") == "" {
			t.Skipf("it needs a full git clone: %v", err)
		}
		var stored []outcome
		if err := json.Unmarshal(content, &stored); err != nil {
			t.Fatalf("%s: %v", run.StoredIn, err)
		}
		if !slices.Equal(run.Verdicts, stored) {
			t.Errorf("%s has the verdicts %v", run.StoredIn, stored)
		}
	}
}
