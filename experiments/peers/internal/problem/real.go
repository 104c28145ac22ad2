package problem

import (
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/data"
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
)

// Boxes returns the boxes of two files of package data.
func Boxes(subscriptions, updates string) (*Problem, error) {
	s, errS := boxes(subscriptions, "")
	u, errU := boxes(updates, "")
	return of(s, u), errors.Join(errS, errU)
}

// Harbour returns every field of view and every vessel of the harbour's hour at once.
func Harbour() (*Problem, error) {
	s, errS := boxes("harbour.csv", "subscription")
	u, errU := boxes("harbour.csv", "update")
	return of(s, u), errors.Join(errS, errU)
}

// boxes reads the last four columns of a file: of all rows, or of an event log's rows that set the given kind.
func boxes(name, kind string) (ddm.Set, error) {
	file, err := data.Files.Open(name)
	if err != nil {
		return ddm.Set{}, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return ddm.Set{}, err
	}
	var cells []string
	for _, row := range rows[1:] {
		if kind == "" || row[1] == "set" && row[2] == kind {
			cells = append(cells, row[len(row)-4:]...)
		}
	}
	return parseSet(name, 2, cells)
}

func parseSet(name string, dims int, cells []string) (ddm.Set, error) {
	set := ddm.Set{Dims: dims}
	for _, cell := range cells {
		bound, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			return ddm.Set{}, fmt.Errorf("%s: %w", name, err)
		}
		set.Bounds = append(set.Bounds, bound)
	}
	return set, nil
}

// Chromosome returns the intervals of two BED files that cover one chromosome.
func Chromosome(subscriptions, updates string) (*Problem, error) {
	p := new(Problem)
	for i, path := range []string{subscriptions, updates} {
		lines, err := BEDLines(path)
		if err != nil {
			return nil, err
		}
		var cells []string
		for _, line := range lines {
			cells = append(cells, strings.Split(line, "\t")[1:3]...)
		}
		if *p.sets()[i], err = parseSet(path, 1, cells); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// BEDLines returns the lines of a BED file that has features only. It may be gzipped.
func BEDLines(path string) ([]string, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, harness.Missing("the BED files that come with bedtools", "bedtools-test", "")
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	var r io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		if r, err = gzip.NewReader(file); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	lines := strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
	if i := slices.IndexFunc(lines, func(line string) bool { return strings.Count(line, "\t") < 2 }); i >= 0 {
		return nil, fmt.Errorf("%s:%d: want at least three columns", path, i+1)
	}
	return lines, nil
}
