package bench

import (
	"math/rand/v2"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestEveryBitOfAColumnIsSummed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for length := range 40 {
		words := make([]uint64, length)
		var got, want protocol.Answer
		for s := range 64 * length {
			if random.IntN(1+length*length) == 0 {
				words[s/64] |= 1 << (s % 64)
				want.Add(s, 7)
			}
		}
		if eachBit(words, func(word, bit int) { got.Add(64*word+bit, 7) }); got != want {
			t.Errorf("%d words: %+v, want %+v", length, got, want)
		}
	}
}

func TestChecksumTellsPairsApart(t *testing.T) {
	seen := map[uint64]bool{0: true}
	for s := range 300 {
		for u := range 300 {
			if sum := protocol.PairChecksum(s, u); seen[sum] {
				t.Fatalf("the checksum of (%d, %d) is 0 or that of another pair", s, u)
			}
			seen[protocol.PairChecksum(s, u)] = true
		}
	}
	if protocol.PairChecksum(1, 2)+protocol.PairChecksum(3, 4) == protocol.PairChecksum(1, 4)+protocol.PairChecksum(3, 2) {
		t.Error("swapping the partners of two pairs goes unnoticed")
	}
}

func TestEveryResultHasTheChecksumOfAlgorithm1(t *testing.T) {
	p := record.Point{Algorithm: string(ddm.ITM), Workload: record.Uniform, Dims: 1, Extents: 2202, Alpha: 30, Threads: 2}
	in, err := Load(p, 5)
	must(t, err)
	var pairs int64
	var sum uint64
	for s := range in.Subscriptions.Len() {
		for u := range in.Updates.Len() {
			if x, y := in.Subscriptions.Extent(s), in.Updates.Extent(u); x[0] < y[1] && y[0] < x[1] {
				pairs, sum = pairs+1, sum+protocol.PairChecksum(s, u)
			}
		}
	}
	for _, p.Result = range []record.Result{record.Dense, record.Sparse} {
		m, err := New(3, 1<<30).Match(t.Context(), p, in)
		if err != nil || m.Pairs != pairs || m.Checksum != sum {
			t.Errorf("%s: %d pairs, checksum %x, %v; want %d and %x", p.Result, m.Pairs, m.Checksum, err, pairs, sum)
		}
	}
}
