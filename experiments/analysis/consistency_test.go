package analysis_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestARunThatContradictsItselfIsRefused(t *testing.T) {
	for want, damage := range map[string]func(*record.Host, []record.Row){
		"":                                     func(h *record.Host, _ []record.Row) { h.CPUQuota, h.Cores, h.LogicalCPUs = 1.5, 1, 1 },
		"manifest.json: it counts 4 cores":     func(h *record.Host, _ []record.Row) { h.Cores, h.LogicalCPUs = 4, 8 },
		"topology and quota give 2 and 2":      func(h *record.Host, _ []record.Row) { h.CPUQuota = 2 },
		"names a CPU twice":                    func(h *record.Host, _ []record.Row) { h.Topology[1][0] = 0 },
		"counts 2 small cores":                 func(h *record.Host, _ []record.Row) { h.SmallCores = 2 },
		"sequential.csv:3: has 501 pairs":      func(_ *record.Host, rows []record.Row) { rows[1].Pairs++ },
		"0x0000000000000008, but line 2 has":   func(_ *record.Host, rows []record.Row) { rows[1].Checksum++ },
		"csv:2: has 1 pairs, but its workload": func(_ *record.Host, rows []record.Row) { rows[0].Pairs, rows[1].Pairs = 1, 1 },
	} {
		m := record.Manifest{
			Version: record.Version3, Settings: record.Settings{Profile: "made-up"},
			Host: record.Host{Cores: 2, LogicalCPUs: 4, Topology: [][]int{{0, 2}, {1, 3}}},
		}
		var rows []record.Row
		for _, algorithm := range []string{"bf", "itm"} {
			p := record.Point{Algorithm: algorithm, Result: record.Dense, Workload: record.Uniform, Dims: 1, Extents: 1000, Alpha: 1, Threads: 1}
			rows = append(rows, record.Row{Point: p, Run: 1, Status: record.OK, Measurement: record.Measurement{Pairs: 500, Checksum: 7, Seconds: 1}})
		}
		damage(&m.Host, rows)
		dir := t.TempDir()
		if err := errors.Join(m.Write(dir), record.Sequential.Write(dir, rows)); err != nil {
			t.Fatal(err)
		}
		if _, err := analysis.Open(dir); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
