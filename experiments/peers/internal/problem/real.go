package problem

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/parallelddm/parallel-ddm/data"
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
)

// Files returns the extents of two files, which must lie in one routing space.
func Files(open func(string) (fs.File, error), subscriptions, updates string) (*Problem, error) {
	in, _, err := bench.ReadFiles(open, [2]string{subscriptions, updates}, [2]extentio.Options{})
	return &Problem{Subscriptions: in.Subscriptions, Updates: in.Updates}, err
}

// Harbour returns every field of view and every vessel of the harbour's hour at once.
func Harbour() (*Problem, error) {
	file, err := data.Files.Open("harbour.csv")
	if err != nil {
		return nil, err
	}
	defer file.Close()
	log, err := extentio.NewEventReader(file, "harbour.csv", extentio.Options{})
	if err != nil {
		return nil, err
	}
	bounds := map[ddm.Kind][]float64{}
	for log.Scan() {
		event := log.Event() // a removal has no bounds
		bounds[event.Kind] = append(bounds[event.Kind], event.Bounds...)
	}
	return &Problem{Subscriptions: ddm.Set{Dims: 2, Bounds: bounds[ddm.Subscription]}, Updates: ddm.Set{Dims: 2, Bounds: bounds[ddm.Update]}}, log.Err()
}

// OpenBED opens one of the files that Debian's package bedtools-test installs.
func OpenBED(name string) (fs.File, error) {
	file, err := os.Open("/usr/share/bedtools/" + name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &harness.MissingError{What: "the BED files that come with bedtools", Advice: "apt install bedtools-test"}
	}
	return file, err
}

// BEDLines returns the lines of such a file. It may be gzipped.
func BEDLines(name string) ([]string, error) {
	file, err := OpenBED(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var r io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		if r, err = gzip.NewReader(file); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	text, err := io.ReadAll(r)
	return strings.Split(strings.TrimSuffix(string(text), "\n"), "\n"), err
}
