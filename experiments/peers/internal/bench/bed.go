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

// bedFiles are plain copies of a case's subscriptions and updates, as given and sorted, for commands to read.
type bedFiles struct {
	folder   string
	lines    [2][]string
	checksum uint64 // of the ddm command's pairs, once known
}

func (f *bedFiles) path(order string, set int) string {
	return filepath.Join(f.folder, fmt.Sprint(order, set, ".bed"))
}

func (f *bedFiles) output() string { return filepath.Join(f.folder, "pairs.txt") }

func newBEDFiles(input *suite.Input, folder string) (*bedFiles, error) {
	f := &bedFiles{folder: folder}
	for set, source := range input.BED {
		lines, err := problem.BEDLines(source)
		if err != nil {
			return nil, err
		}
		lines = lines[:min(cmp.Or(input.Lines, len(lines)), len(lines))]
		orders := map[string][]string{"given": lines, "sorted": sortBED(lines)}
		f.lines[set] = lines
		if input.Shuffled {
			rand.New(rand.NewPCG(1, uint64(set))).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		}
		for order, lines := range orders {
			if err := os.WriteFile(f.path(order, set), []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
				return nil, err
			}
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
	order := "given"
	if slices.Contains(c.Settings, suite.Sorted) {
		order = "sorted"
	}
	if c.Tool == harness.DDM {
		return append([]string{"match", f.path(order, 0), f.path(order, 1)}, c.Settings...)
	}
	return append([]string{"intersect", "-wa", "-wb", "-a", f.path(order, 1), "-b", f.path(order, 0)}, c.Settings...)
}

// answer sums up the output of the command that just ran. The checksum is of each pair's two
// whole lines, since names may repeat. ddm gives those through an untimed run with --index.
func (f *bedFiles) answer(ctx context.Context, c suite.Entry, path string) (a protocol.Answer, err error) {
	text, err := os.ReadFile(f.output())
	for line := range strings.Lines(string(text)) {
		a.Pairs, a.Checksum = a.Pairs+1, a.Checksum+hash(line)
	}
	if err != nil || c.Tool != harness.DDM {
		return a, err
	}
	if f.checksum == 0 {
		text, err := exec.CommandContext(ctx, path, append(f.arguments(c), "--index")...).Output()
		if err != nil {
			return a, fmt.Errorf("ddm match --index: %w", err)
		}
		_, rows, _ := strings.Cut(string(text), "\n")
		for row := range strings.Lines(rows) {
			var s, u int
			if _, err := fmt.Sscanf(row, "%d,%d", &s, &u); err != nil || min(s, u) < 1 || s > len(f.lines[0]) || u > len(f.lines[1]) {
				return a, fmt.Errorf("ddm match --index printed %q", row)
			}
			f.checksum += hash(f.lines[1][u-1] + "\t" + f.lines[0][s-1] + "\n")
		}
	}
	return protocol.Answer{Pairs: a.Pairs - 1, Checksum: f.checksum}, nil // less the header
}

func hash(line string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(line))
	return h.Sum64()
}
