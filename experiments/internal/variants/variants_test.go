package variants

import (
	"flag"
	"math/bits"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
)

var update = flag.Bool("update", false, "write the copies of package published's files")

func TestCopiesEqualPackagePublished(t *testing.T) {
	for _, name := range []string{"tree.go", "endpoints.go"} {
		original, err := os.ReadFile("../../../ddm/published/" + name)
		if err != nil {
			t.Fatal(err)
		}
		want := "// Code generated from ddm/published/" + name + " by go generate. DO NOT EDIT.\n\n" +
			strings.Replace(string(original), "package published", "package variants", 1)
		if *update {
			if err := os.WriteFile(name, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := os.ReadFile(name); err != nil || !slices.Equal(strings.Fields(string(got)), strings.Fields(want)) {
			t.Errorf("%s differs from package published's (%v): run go generate", name, err)
		}
	}
}

// extents have whole bounds, so that many touch, are equal or have no length.
func extents(random *rand.Rand, n int) []Extent {
	set := make([]Extent, n)
	for i := range set {
		lower := float64(random.IntN(40))
		set[i] = Extent{Lower: lower, Upper: lower + float64(random.IntN(6))}
	}
	return set
}

type pair = [2]int

func TestEveryVariantFindsThePairsOfAlgorithm1(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		S, U := extents(random, random.IntN(150)), extents(random, random.IntN(150))
		var want []pair
		for i, s := range S {
			for j, u := range U {
				if published.Intersect1D(s, u) {
					want = append(want, pair{i, j})
				}
			}
		}
		check := func(name string, got []pair, counted int) {
			slices.SortFunc(got, func(a, b pair) int { return slices.Compare(a[:], b[:]) })
			if !slices.Equal(got, want) || counted != len(want) {
				t.Fatalf("%s on %d x %d: counts %d pairs and lists %v, want %v", name, len(S), len(U), counted, got, want)
			}
		}
		for name, count := range map[string]Count{"ITM, no matrix": ITMNoMatrix(S, U), "SBM, no matrix": SBMNoMatrix(S, U)} {
			var got []pair
			count.Each(func(i, j int) { got = append(got, pair{i, j}) })
			check(name, got, int(count.Pairs))
		}
		for name, match := range map[string]func(S, U []Extent, allocate published.Allocator) (*Matrix, error){
			"row per update": ITMRowPerUpdate, "sorted queries": ITMSortedQueries, "read first": SBMReadFirst,
		} {
			M, err := match(S, U, func(words int) ([]uint64, error) { return make([]uint64, words), nil })
			if err != nil {
				t.Fatal(err)
			}
			var got []pair
			for k, word := range M.words {
				for ; word != 0; word &= word - 1 {
					i, j := M.Entry(k, bits.TrailingZeros64(word))
					got = append(got, pair{i, j})
				}
			}
			check(name, got, len(got))
			if M.rowPerUpdate != (name != "sorted queries") {
				t.Fatalf("%s: a row for each update: %v", name, M.rowPerUpdate)
			}
		}
	}
}

func TestReadFirstFaultsTwiceAPage(t *testing.T) {
	singlePages, restore := host.ForgoHugePages()
	defer restore()
	if runtime.GOOS != "linux" || !singlePages {
		t.Skip("needs Linux's count of faults, with no huge pages")
	}
	random := rand.New(rand.NewPCG(1, 2))
	S, U := extents(random, 50_000), extents(random, 2_000)
	var pages host.Pages
	before := host.Used().PageFaults
	_, err := SBMReadFirst(S, U, func(words int) (_ []uint64, err error) {
		pages, err = host.MapPages(words, false)
		return pages.Words, err
	})
	faults, want := host.Used().PageFaults-before, int64(2*(len(pages.Words)/host.PageWords()))
	if err != nil || pages.Release() != nil || faults < want {
		t.Errorf("got %d faults and %v, want at least %d", faults, err, want)
	}
}
