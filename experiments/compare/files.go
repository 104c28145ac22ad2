package compare

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io/fs"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// readWorkload returns a workload whose name changes with the files' content, and the point of its one input.
func readWorkload(files Files, closed bool) (w bench.Workload, input record.Point, err error) {
	paths := [2]string{files.Subscriptions, files.Updates}
	if err := cmp.Or(files.SubscriptionOptions.Validate(), files.UpdateOptions.Validate()); err != nil {
		return w, input, cli.Usage(err)
	}
	if closed { // it decides only which warnings the reader gives
		files.SubscriptionOptions.Closed, files.UpdateOptions.Closed = true, true
	}
	open := func(path string) (fs.File, error) { return os.Open(path) }
	in, description, err := bench.ReadFiles(open, paths, [2]extentio.Options{files.SubscriptionOptions, files.UpdateOptions})
	if err != nil {
		return w, input, err
	}
	digest := sha256.New()
	var stems []string
	for i, file := range description.Files {
		if file.Extents == 0 {
			return w, input, fmt.Errorf("%s has no extents, so there is nothing to time", paths[i])
		}
		stem, _, _ := strings.Cut(strings.ToLower(file.Name), ".")
		stems = append(stems, regexp.MustCompile(`[a-z0-9]+`).FindAllString(stem, 3)...)
		fmt.Fprintln(digest, file.SHA256)
	}
	description.Label = description.Files[0].Name + " × " + description.Files[1].Name
	if closed {
		description.Notes = append(description.Notes, fmt.Sprintf("The extents of %s are closed. For every contender, each high bound is raised %s.", description.Label, makeHalfOpen(in)))
		description.Label += ", closed"
	}
	if len(in.Subscriptions.Spaces)+len(in.Updates.Spaces) > 0 {
		var note string
		if in, note, err = inOneSpace(in); err != nil {
			return w, input, err
		}
		description.Notes = append(description.Notes, fmt.Sprintf("%s and %s have routing spaces. For every contender, %s.", description.Files[0].Name, description.Files[1].Name, note))
	}
	for _, set := range []ddm.Set{in.Subscriptions, in.Updates} { // other options may read other extents from the same bytes
		for bounds := range slices.Chunk(set.Bounds, 1<<12) {
			_ = binary.Write(digest, binary.LittleEndian, bounds) // a hash never fails
		}
	}
	description.Name = strings.Join(append(stems, fmt.Sprintf("%.4x", digest.Sum(nil))), "-")
	w = bench.Workload{Workload: description, Load: func(_ record.Point, seed uint64) (bench.Input, error) {
		return bench.Input{Subscriptions: in.Subscriptions, Updates: in.Updates, Seed: seed}, nil
	}}
	return w, record.Point{Workload: w.Name, Dims: in.Updates.Dims, Extents: in.Subscriptions.Len() + in.Updates.Len()}, nil
}

// makeHalfOpen raises the high bounds of closed extents, so that the half-open rule finds their pairs.
// Whole numbers stay whole, for contenders that turn them into integers.
func makeHalfOpen(in bench.Input) (how string) {
	raise, how := func(high float64) float64 { return high + 1 }, "by 1"
	if slices.ContainsFunc(slices.Concat(in.Subscriptions.Bounds, in.Updates.Bounds), func(bound float64) bool {
		return !math.IsInf(bound, 0) && (bound != math.Trunc(bound) || math.Abs(bound) >= 1<<53)
	}) {
		raise, how = func(high float64) float64 { return math.Nextafter(high, math.Inf(1)) }, "to the next float64"
	}
	for _, set := range []ddm.Set{in.Subscriptions, in.Updates} {
		for side := range slices.Chunk(set.Bounds, 2) {
			side[1] = raise(side[1])
		}
	}
	return how
}

// inOneSpace returns extents with the same pairs and no routing spaces, which only the library knows of.
func inOneSpace(in bench.Input) (_ bench.Input, how string, err error) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, set := range []ddm.Set{in.Subscriptions, in.Updates} {
		for i := range set.Len() {
			low, high = min(low, set.Extent(i)[0]), max(high, set.Extent(i)[1])
		}
	}
	stride, exact := math.Ceil(high-low)+1, true
	shifted := rewrite(in, func(extent []float64, space float64) []float64 {
		offset := float64(space * stride)
		moved := append([]float64{extent[0] + offset, extent[1] + offset}, extent[2:]...)
		exact = exact && moved[0]-offset == extent[0] && moved[1]-offset == extent[1] // false after rounding, or with infinite bounds
		return moved
	})
	if exact {
		return shifted, "they are laid end to end along the first dimension", nil
	}
	if in.Updates.Dims == ddm.MaxDims {
		return in, "", fmt.Errorf("routing spaces need a dimension of their own here, and %d is the most", ddm.MaxDims)
	}
	return rewrite(in, func(extent []float64, space float64) []float64 {
		return append(slices.Clip(extent), space, space+1)
	}), "they are one more dimension", nil
}

func rewrite(in bench.Input, change func(extent []float64, space float64) []float64) bench.Input {
	for _, set := range []*ddm.Set{&in.Subscriptions, &in.Updates} {
		var changed ddm.Set
		for i := range set.Len() {
			var space int32
			if len(set.Spaces) > 0 {
				space = set.Spaces[i]
			}
			extent := change(set.Extent(i), float64(space))
			changed.Dims, changed.Bounds = len(extent)/2, append(changed.Bounds, extent...)
		}
		*set = changed
	}
	return in
}
