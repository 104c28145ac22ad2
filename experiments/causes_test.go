package experiments

import (
	"io"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The measuring loop holds every step's pairs and checksum against the others', so a wrong variant fails the run.
func TestEveryCauseAndCostIsMeasured(t *testing.T) {
	o := Options{Settings: record.Settings{Profile: "smoke", Sizes: []int{4_000}, Runs: 1}, Dir: t.TempDir(), Only: []record.Table{record.Causes, record.Costs}}
	h := record.Host{Cores: 1, LogicalCPUs: 1, AvailableBytes: 1 << 30} // one CPU needs no topology probe
	if err := runOn(t.Context(), realMachine(h), o, io.Discard); err != nil {
		t.Fatal(err)
	}
	for table, want := range map[record.Table]int{record.Causes: 9 * 3, record.Costs: 2 * 3} {
		rows, err := table.Read(o.Dir)
		if err != nil || len(rows) != want {
			t.Fatalf("%s: got %d rows and %v, want %d", table, len(rows), err, want)
		}
		for _, r := range rows {
			hasBuild, hasCosts := r.Build > 0 && r.Build <= r.Seconds, r.Fault > 0 && r.Streamed > 0
			if r.Status != record.OK || r.Pairs == 0 || r.Checksum == 0 || hasBuild != (r.Step == record.StepNoMatrix) || hasCosts != (table == record.Costs) {
				t.Errorf("%s: %+v", table, r)
			}
		}
	}
}
