// These tests are about answers. Under the race detector, the others start all of the command's goroutines.
//go:build !race

package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
)

func TestManyTinySpaces(t *testing.T) {
	const spaces = 4000
	subscriptions, updates := []byte("id,space,low,high\n"), []byte("id,space,low,high\n")
	want := []byte("subscription,update\n")
	for i := range spaces {
		subscriptions = fmt.Appendf(subscriptions, "s%[1]d,room %[1]d,0,2\n", spaces-1-i)
		updates = fmt.Appendf(updates, "u%[1]d,room %[1]d,1,3\n", i)
		want = fmt.Appendf(want, "s%[1]d,u%[1]d\n", i)
	}
	s, u := tempFile(t, "s.csv", string(subscriptions)), tempFile(t, "u.csv", string(updates))
	for _, algorithm := range ddm.Algorithms() {
		if stdoutOf(t, "ddm", "match", "--algorithm", string(algorithm), s, u) != string(want) {
			t.Errorf("%s does not match each room with itself alone", algorithm)
		}
	}
}

func TestCountATrillionPairs(t *testing.T) {
	file := crowd(t, 1_000_000)
	if got := stdoutOf(t, "ddm", "match", "--count", file, file); got != "1000000000000\n" {
		t.Errorf("got %q", got)
	}
}

func gunzip(t *testing.T, path string) string {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	r, err := gzip.NewReader(f)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAgainstBedtools(t *testing.T) {
	const folder = "/usr/share/bedtools/data" // where Debian's bedtools-test puts them
	exons := filepath.Join(folder, "refseq.chr1.exons.bed.gz")
	if _, err := exec.LookPath("bedtools"); err != nil {
		t.Skip("needs bedtools")
	}
	if _, err := os.Stat(exons); err != nil {
		t.Skip("needs the package bedtools-test")
	}
	exonLines := strings.Split(gunzip(t, exons), "\n")
	for name, pairs := range map[string]int{"gerp.chr1.bed.gz": 52_313, "simpleRepeats.chr1.bed.gz": 2_692} {
		other := filepath.Join(folder, name)
		otherLines := strings.Split(gunzip(t, other), "\n")
		var got []string
		for _, row := range rowsOf(t, stdoutOf(t, "ddm", "match", "--index", exons, other)) {
			i, _ := strconv.Atoi(row[0])
			j, _ := strconv.Atoi(row[1])
			got = append(got, exonLines[i-1]+"\t"+otherLines[j-1]+"\n")
		}
		slices.Sort(got)
		want := slices.Sorted(strings.Lines(stdoutOf(t, "bedtools", "intersect", "-wa", "-wb", "-a", exons, "-b", other)))
		if len(got) != pairs || !slices.Equal(got, want) {
			t.Errorf("%s: our %d pairs are not the %d of bedtools", name, len(got), len(want))
		}
	}
}

// Short features on a short chromosome often touch or share one base, where GFF and BED differ.
func TestGFFAgainstBedtools(t *testing.T) {
	if _, err := exec.LookPath("bedtools"); err != nil {
		t.Skip("needs bedtools")
	}
	random := rand.New(rand.NewPCG(1, 2))
	features := func(name, row string) string {
		var text []byte
		for i := range 300 {
			start := 1 + random.IntN(200)
			end := start + random.IntN(4)
			if name == "f.bed" {
				end++ // bedtools widens features of zero length
			}
			text = fmt.Appendf(text, row, []string{"2L", "3R", "X"}[random.IntN(3)], start, end, i)
		}
		return tempFile(t, name, string(text))
	}
	files := []string{
		features("f.gff3", "%s\t.\tgene\t%d\t%d\t.\t+\t.\tID=feature%d;\n"),
		features("f.gtf", "%s\t.\texon\t%d\t%d\t.\t-\t.\tgene_id \"feature%d\";\n"),
		features("f.bed", "%s\t%d\t%d\tfeature%d\n"),
	}
	for i, a := range files {
		b := files[(i+1)%len(files)]
		var want []string
		for line := range strings.Lines(stdoutOf(t, "bedtools", "intersect", "-wa", "-wb", "-a", a, "-b", b)) {
			want = append(want, strings.Join(regexp.MustCompile(`feature\d+`).FindAllString(line, -1), ","))
		}
		got := strings.Fields(stdoutOf(t, "ddm", "match", a, b))[1:]
		slices.Sort(got)
		if slices.Sort(want); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s with %s: our %d pairs are not the %d of bedtools", filepath.Base(a), filepath.Base(b), len(got), len(want))
		}
	}
}
