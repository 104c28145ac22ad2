package bench

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// bedFiles are plain copies of a case's subscriptions and updates, for commands to read.
type bedFiles struct {
	lines         [2][]string
	given, sorted [2]string // paths
	out           string
	indexed       *protocol.Answer
}

func newBEDFiles(input *suite.Input, folder string) (*bedFiles, error) {
	f := &bedFiles{out: filepath.Join(folder, "pairs.txt")}
	write := func(name string, set int, lines []string) (string, error) {
		path := filepath.Join(folder, fmt.Sprint(name, set, ".bed"))
		return path, os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666)
	}
	for set, source := range input.BED {
		lines, err := problem.BEDLines(source)
		if err != nil {
			return nil, err
		}
		if input.Lines > 0 {
			lines = lines[:min(input.Lines, len(lines))]
		}
		if f.sorted[set], err = write("sorted", set, sortBED(lines)); err != nil {
			return nil, err
		}
		if input.Shuffled {
			rand.New(rand.NewPCG(1, uint64(set))).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		}
		f.lines[set] = lines
		if f.given[set], err = write("given", set, lines); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func sortBED(lines []string) []string {
	return slices.SortedStableFunc(slices.Values(lines), func(a, b string) int {
		chromosomeA, startA := position(a)
		chromosomeB, startB := position(b)
		return cmp.Or(strings.Compare(chromosomeA, chromosomeB), cmp.Compare(startA, startB))
	})
}

func position(line string) (chromosome string, start int) {
	chromosome, rest, _ := strings.Cut(line, "\t")
	rest, _, _ = strings.Cut(rest, "\t")
	start, _ = strconv.Atoi(rest) // both commands refuse a bad number themselves
	return chromosome, start
}

// arguments returns those of ddm or bedtools.
func (f *bedFiles) arguments(c suite.Entry) []string {
	paths := f.given
	if slices.Contains(c.Settings, suite.Sorted) {
		paths = f.sorted
	}
	if c.Tool == harness.DDM {
		return append([]string{"match", paths[0], paths[1]}, c.Settings...)
	}
	return append([]string{"intersect", "-wa", "-wb", "-a", paths[1], "-b", paths[0]}, c.Settings...)
}

// answer sums up the output of the command that just ran. The checksum is of each pair's two
// whole lines, since names may repeat. ddm gives those through an untimed run with --index.
func (f *bedFiles) answer(ctx context.Context, c suite.Entry, path string) (protocol.Answer, error) {
	text, err := os.ReadFile(f.out)
	if err != nil {
		return protocol.Answer{}, err
	}
	var answer protocol.Answer
	for line := range strings.Lines(string(text)) {
		addLine(&answer, line)
	}
	if c.Tool != harness.DDM {
		return answer, nil
	}
	if f.indexed == nil {
		rows, err := exec.CommandContext(ctx, path, append(f.arguments(c), "--index")...).Output()
		if err != nil {
			return answer, fmt.Errorf("ddm match --index: %w", err)
		}
		if f.indexed, err = f.sumRows(string(rows)); err != nil {
			return answer, err
		}
	}
	return protocol.Answer{Pairs: answer.Pairs - 1, Checksum: f.indexed.Checksum}, nil // less the header
}

func (f *bedFiles) sumRows(rows string) (*protocol.Answer, error) {
	answer := new(protocol.Answer)
	_, rows, _ = strings.Cut(rows, "\n")
	for row := range strings.Lines(rows) {
		var s, u int
		if _, err := fmt.Sscanf(row, "%d,%d", &s, &u); err != nil || min(s, u) < 1 || s > len(f.lines[0]) || u > len(f.lines[1]) {
			return nil, fmt.Errorf("ddm match --index printed %q", row)
		}
		addLine(answer, f.lines[1][u-1]+"\t"+f.lines[0][s-1]+"\n")
	}
	return answer, nil
}

func addLine(a *protocol.Answer, line string) {
	hash := fnv.New64a()
	hash.Write([]byte(line))
	a.Pairs++
	a.Checksum += hash.Sum64()
}
