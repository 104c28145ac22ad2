package bench

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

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

// A Workload gives the points that name it their input.
type Workload struct {
	record.Workload
	Load func(p record.Point, seed uint64) (Input, error)
}

// workloads is the one table of workloads. A comparison adds its guests to it.
func workloads() []Workload {
	uniform := Generated(workload.Uniform, workload.Fixed, 0)
	return []Workload{
		uniform,
		Generated(workload.Clustered, workload.Fixed, 0),
		Generated(workload.Uniform, workload.LogNormal, 0),
		sliceOf(uniform, record.UniformSlice),
		embedded(record.Counties, "counties.csv", "counties.csv"),
		embedded(record.StatesCounties, "states.csv", "counties.csv"),
	}
}

// Load generates the input of p from a seed, or reads it if it is real data.
func Load(p record.Point, seed uint64, guests ...Workload) (Input, error) {
	for _, w := range slices.Concat(guests, workloads()) {
		if w.Name == p.Workload {
			return w.Load(p, seed)
		}
	}
	return Input{}, fmt.Errorf("unknown workload %q", p.Workload)
}

// Generated is named after the ways in which it differs from the paper's workload. A share of 0 is half.
func Generated(placement workload.Placement, lengths workload.Lengths, share float64) Workload {
	var words []string
	if placement != workload.Uniform || lengths == workload.Fixed {
		words = append(words, string(placement))
	}
	if lengths != workload.Fixed {
		words = append(words, string(lengths))
	}
	name, label := strings.Join(words, "-"), strings.Join(words, ", ")
	if share != 0 && share != 0.5 {
		name += "-share-" + strings.Replace(strconv.FormatFloat(share, 'f', -1, 64), ".", "p", 1)
		label += fmt.Sprintf(", %.10g%% subscriptions", 100*share)
	}
	return Workload{
		record.Workload{Name: name, Label: label, Placement: string(placement), Lengths: string(lengths), Share: cmp.Or(share, 0.5)},
		func(p record.Point, seed uint64) (Input, error) {
			spec := workload.Spec{Extents: p.Extents, Alpha: p.Alpha, Dims: p.Dims, Seed: seed, Placement: placement, Lengths: lengths, Share: share}
			subscriptions, updates, err := spec.Generate()
			return Input{subscriptions, updates, seed}, err
		},
	}
}

func sliceOf(whole Workload, name string) Workload {
	return Workload{record.Workload{Name: name}, func(p record.Point, seed uint64) (Input, error) {
		in, err := whole.Load(p, seed)
		in.Subscriptions.Bounds = in.Subscriptions.Bounds[:2*p.Dims*min(SliceRows, in.Subscriptions.Len())]
		return in, err
	}}
}

func embedded(name, subscriptions, updates string) Workload {
	return Workload{record.Workload{Name: name}, func(record.Point, uint64) (Input, error) {
		in, _, err := ReadFiles(data.Files.Open, [2]string{subscriptions, updates}, [2]extentio.Options{})
		return in, err
	}}
}

// ReadFiles reads the subscriptions and the updates. The description has their hashes, and the reader's warnings.
func ReadFiles(open func(string) (fs.File, error), paths [2]string, options [2]extentio.Options) (Input, record.Workload, error) {
	var files [2]*extentio.File
	var w record.Workload
	for i, path := range paths {
		content, err := open(path)
		if err != nil {
			return Input{}, w, err
		}
		defer content.Close()
		digest := sha256.New()
		options[i].Beside = paths[1-i]
		if files[i], err = extentio.Read(io.TeeReader(content, digest), path, options[i]); err != nil {
			return Input{}, w, err
		}
		if _, err := io.Copy(digest, content); err != nil { // a GFF file's sequences are not read
			return Input{}, w, err
		}
		w.Files = append(w.Files, record.InputFile{Name: filepath.Base(path), SHA256: fmt.Sprintf("%x", digest.Sum(nil)), Extents: files[i].Set.Len()})
	}
	if err := extentio.Align(files[0], files[1]); err != nil {
		return Input{}, w, err
	}
	for _, warning := range slices.Concat(files[0].Warnings, files[1].Warnings) {
		if !slices.Contains(w.Notes, warning.Error()) {
			w.Notes = append(w.Notes, warning.Error())
		}
	}
	return Input{Subscriptions: files[0].Set, Updates: files[1].Set}, w, nil
}
