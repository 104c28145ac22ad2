package bench

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// sumDense reads every word of the matrix, so it also notices a stray bit.
func sumDense(result *ddm.Dense) uint64 {
	_, updates := result.Dims()
	return sumInParallel(updates, func(u int, sum *protocol.Answer) {
		eachBit(result.Column(u), func(word, bit int) { sum.Add(64*word+bit, u) })
	}).Checksum
}

func sumSparse(result *ddm.Sparse) uint64 {
	_, updates := result.Dims()
	return sumInParallel(updates, func(u int, sum *protocol.Answer) {
		for _, s := range result.Subscriptions(u) {
			sum.Add(int(s), u)
		}
	}).Checksum
}

// sumPages reads every page that was touched. It also counts those that hold a pair.
func sumPages(matrix Layout, pages host.Pages) (all protocol.Answer, pagesWritten int64) {
	touched, size := pages.Touched(), host.PageWords()
	var written atomic.Int64
	all = sumInParallel((len(pages.Words)+size-1)/size, func(page int, sum *protocol.Answer) {
		if touched != nil && !touched[page] {
			return
		}
		first, before := page*size, sum.Pairs
		eachBit(pages.Words[first:min(first+size, len(pages.Words))], func(word, bit int) { sum.Add(matrix.Entry(first+word, bit)) })
		if sum.Pairs > before {
			written.Add(1)
		}
	})
	return all, written.Load()
}

// eachBit visits the bits that are set.
func eachBit(words []uint64, visit func(word, bit int)) {
	for k, word := range words {
		for ; word != 0; word &= word - 1 {
			visit(k, bits.TrailingZeros64(word))
		}
	}
}

// sumInParallel adds up the pairs of the parts from 0 to count, on GOMAXPROCS threads.
func sumInParallel(count int, add func(part int, sum *protocol.Answer)) (total protocol.Answer) {
	const block = 512
	var next atomic.Int64
	var workers sync.WaitGroup
	var totalLock sync.Mutex
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			var sum protocol.Answer
			for from := int(next.Add(block)) - block; from < count; from = int(next.Add(block)) - block {
				for part := from; part < min(from+block, count); part++ {
					add(part, &sum)
				}
			}
			totalLock.Lock()
			defer totalLock.Unlock()
			total.Pairs, total.Checksum = total.Pairs+sum.Pairs, total.Checksum+sum.Checksum
		})
	}
	workers.Wait()
	return total
}
