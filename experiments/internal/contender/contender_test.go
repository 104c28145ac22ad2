package contender_test

import (
	"fmt"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestEveryAlgorithmOfTheLibraryHasAnEntry(t *testing.T) {
	for _, algorithm := range ddm.Algorithms() {
		if contender.Rank(string(algorithm)) == len(contender.All()) {
			t.Errorf("%s is not in contender.All", algorithm)
		}
	}
}

func TestARowMeansThePublishedCodeOrTheLibrarys(t *testing.T) {
	for _, c := range []struct {
		table                 record.Table
		step, algorithm, want string
		published             bool
	}{
		{record.Sequential, "", "itm", "itm", false},
		{record.PublishedSequential, "", "itm", "published-itm", true},
		{record.PublishedSequential, "", "sbm-again", "sbm-again", true},
		{record.PublishedSequential, "", "sweep", "sweep", false},
		{record.PublishedSlice, "", "bf", "published-bf", true},
		{record.Ladder, record.StepReusedMatrix, "sbm-bitset", "published-sbm", true},
		{record.Ladder, record.StepLibrary, "itm", "itm", false},
		{record.Ladder, record.StepBulk, "itm-bulk", "itm-bulk", false},
		{record.Causes, record.StepRowPerUpdate, "itm", "published-itm", true},
		{record.Compare, "", "itm", "itm", false},
		{record.Compare, "", "published-itm", "published-itm", true},
		{record.PublishedSequential, "", "mine", "mine", false},
	} {
		if got := contender.InRow(c.table, c.step, c.algorithm); got.Name != c.want || got.Published() != c.published {
			t.Errorf("%s at step %q of %s is %s, published %v", c.algorithm, c.step, c.table, got.Name, got.Published())
		}
	}
}

func TestNobodyLooksLikeOneOfTheProjectsContenders(t *testing.T) {
	markers, colors := map[contender.Marker]string{}, map[uint32]string{}
	for _, e := range contender.All() {
		if other, taken := markers[e.Style.Marker]; taken {
			t.Errorf("%s has the marker of %s", e.Name, other)
		}
		markers[e.Style.Marker], colors[e.Style.Color] = e.Name, e.Name
	}
	looks := map[contender.Style]bool{}
	for i := range 200 {
		style := contender.Named(fmt.Sprint("mine", i)).Style
		if other := markers[style.Marker] + colors[style.Color]; other != "" {
			t.Errorf("mine%d has the marker or the colour of %s", i, other)
		}
		looks[style] = true
	}
	if len(looks) < 160 {
		t.Errorf("200 names have only %d looks", len(looks))
	}
}
