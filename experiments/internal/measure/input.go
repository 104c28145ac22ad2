package measure

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"github.com/parallelddm/parallel-ddm/data"
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// SliceRows is the number of subscriptions in a slice. Every count of threads up to 10 divides it, and so does 12.
const SliceRows = 2520

// Input is the workload of one run.
type Input struct {
	Subscriptions, Updates ddm.Set
	Seed                   uint64
}

// Load generates the input of p from a seed, or reads it if it is real data.
func Load(p record.Point, seed uint64) (in Input, err error) {
	spec := workload.Spec{Extents: p.Extents, Alpha: p.Alpha, Dims: p.Dims, Seed: seed}
	switch p.Workload {
	case record.Counties:
		return loadFiles("counties.csv", "counties.csv")
	case record.StatesCounties:
		return loadFiles("states.csv", "counties.csv")
	case record.Clustered:
		spec.Placement = workload.Clustered
	case record.LogNormal:
		spec.Lengths = workload.LogNormal
	case record.Uniform, record.UniformSlice:
	default:
		return Input{}, fmt.Errorf("unknown workload %q", p.Workload)
	}
	in.Seed = seed
	in.Subscriptions, in.Updates, err = spec.Generate()
	if p.Workload == record.UniformSlice {
		in.Subscriptions.Bounds = in.Subscriptions.Bounds[:2*p.Dims*min(SliceRows, in.Subscriptions.Len())]
	}
	return in, err
}

func loadFiles(subscriptions, updates string) (Input, error) {
	var files [2]*extentio.File
	for i, name := range []string{subscriptions, updates} {
		content, err := data.Files.Open(name)
		if err != nil {
			return Input{}, err
		}
		if files[i], err = extentio.Read(content, name, extentio.Options{}); err != nil {
			return Input{}, err
		}
	}
	if err := extentio.Align(files[0], files[1]); err != nil {
		return Input{}, err
	}
	return Input{Subscriptions: files[0].Set, Updates: files[1].Set}, nil
}

// seedOf derives a 48-bit seed from nothing that a skip or an interruption could change.
func seedOf(master uint64, table record.Table, p record.Point, run int) uint64 {
	digest := sha256.Sum256(fmt.Appendln(nil, master, table, p.Workload, p.Dims, p.Extents, p.Alpha, run))
	return binary.BigEndian.Uint64(digest[:]) >> 16
}
