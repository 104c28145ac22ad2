package bench

import (
	"math/rand/v2"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestDotSumsThePairsOfItsBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for length := range 40 {
		words, keys := make([]uint64, length), groupKeys(64*length)
		var want Checksum
		for s := range 64 * length {
			if random.IntN(1+length*length) == 0 {
				words[s/64] |= 1 << (s % 64)
				want += PairChecksum(s, 7)
			}
		}
		if fast, portable := dot(words, keys)*updateKey(7), portableDot(words, keys)*updateKey(7); fast != want || portable != want {
			t.Errorf("%d words: %x and %x, want %x", length, fast, portable, want)
		}
	}
}

func TestChecksumTellsPairsApart(t *testing.T) {
	seen := map[Checksum]bool{0: true}
	for s := range 300 {
		for u := range 300 {
			if sum := PairChecksum(s, u); seen[sum] {
				t.Fatalf("the checksum of (%d, %d) is 0 or that of another pair", s, u)
			}
			seen[PairChecksum(s, u)] = true
		}
	}
	if PairChecksum(1, 2)+PairChecksum(3, 4) == PairChecksum(1, 4)+PairChecksum(3, 2) {
		t.Error("swapping the partners of two pairs goes unnoticed")
	}
}

func TestEveryResultHasTheChecksumOfAlgorithm1(t *testing.T) {
	p := record.Point{Algorithm: string(ddm.ITM), Workload: record.Uniform, Dims: 1, Extents: 2202, Alpha: 30, Threads: 2}
	in, err := Load(p, 5)
	must(t, err)
	var pairs int64
	var sum Checksum
	for s := range in.Subscriptions.Len() {
		for u := range in.Updates.Len() {
			if x, y := in.Subscriptions.Extent(s), in.Updates.Extent(u); x[0] < y[1] && y[0] < x[1] {
				pairs, sum = pairs+1, sum+PairChecksum(s, u)
			}
		}
	}
	for _, p.Result = range []record.Result{record.Dense, record.Sparse} {
		m, err := New(3, 1<<30).Match(t.Context(), p, in)
		if err != nil || m.Pairs != pairs || m.Checksum != uint64(sum) {
			t.Errorf("%s: %d pairs, checksum %x, %v; want %d and %x", p.Result, m.Pairs, m.Checksum, err, pairs, sum)
		}
	}
}
