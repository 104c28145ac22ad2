package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

const threeRounds = `code,algorithm,change,extents,alpha,run,seconds,page_faults
authors,sbm,none,10,100,3,9,2
authors,itm,none,10,100,1,2,1
authors,sbm,none,10,100,1,1,2
authors,itm,none,10,100,2,1,1
authors,sbm,none,10,100,2,2,2
authors,itm,none,10,100,3,3,1
authors,sbm,not-vectorised,10,100,2,5,1
authors,itm,no-matrix,10,100,3,1,1
`

func TestALeadIsTheMedianOfTheRoundsRatios(t *testing.T) {
	times, leads, err := controlTables(threeRounds)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := leads.Floats("median"), []float64{9, 2, 5}; !slices.Equal(got, want) { // the ratio of the medians would be 1, not 2
		t.Errorf("got the leads %v, want %v:\n%v", got, want, leads)
	}
	if sbm := times.Where(frame.Is("algorithm", "sbm"), frame.Is("change", "none")); sbm.Float("median") != 2 || sbm.Float("page_faults") != 2 {
		t.Errorf("got %v", sbm)
	}
}

func TestADamagedControlIsRefused(t *testing.T) {
	if _, _, err := controlTables(strings.Replace(threeRounds, ",9,", ",n/a,", 1)); err == nil || !strings.Contains(err.Error(), "2: seconds") {
		t.Errorf("got %v", err)
	}
}

func TestEveryLeadOfTheControlHasAnInterval(t *testing.T) {
	for _, name := range []string{"control.csv", "control-family25.csv"} {
		text, err := controls.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		_, leads, err := controlTables(string(text))
		if bounded := leads.Where(frame.Between("median_low", 0, 100)); err != nil || leads.Len() == 0 || bounded.Len() != leads.Len() {
			t.Errorf("%s: got %v, %v", name, leads, err)
		}
	}
}
