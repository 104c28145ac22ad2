package bench

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// A Checksum stands for a set of pairs: it is the sum of their PairChecksum.
type Checksum uint64

// PairChecksum is the protocol's. It is linear in the bits of a column, so that
// a matrix is summed 32 bits to a multiplication, as fast as memory delivers it.
func PairChecksum(subscription, update int) Checksum {
	return Checksum(protocol.PairChecksum(subscription, update))
}

func updateKey(update int) Checksum { return Checksum(protocol.UpdateKey(update)) }

// groupKeys returns two keys for each word of a column, and one spare for dot to read past them.
func groupKeys(subscriptions int) []uint32 {
	keys := make([]uint32, 2*((subscriptions+63)/64)+1)
	for group := range keys {
		keys[group] = protocol.GroupKey(group)
	}
	return keys
}

// sumDense reads every word of the matrix, so it also notices a stray bit.
func sumDense(result *ddm.Dense) Checksum {
	subscriptions, updates := result.Dims()
	keys := groupKeys(subscriptions)
	return sumUpdates(updates, func(u int) Checksum { return dot(result.Column(u), keys) })
}

// lineWords is the number of words in a cache line.
const lineWords = 8

// portableDot multiplies each half of each word by its key, and adds the products.
func portableDot(words []uint64, keys []uint32) (sum Checksum) {
	for from := 0; from < len(words); from += lineWords {
		line := words[from:min(from+lineWords, len(words))]
		if len(line) == lineWords && line[0]|line[1]|line[2]|line[3]|line[4]|line[5]|line[6]|line[7] == 0 {
			continue
		}
		for k, word := range line {
			key := keys[2*(from+k):][:2]
			sum += Checksum(uint32(word))*Checksum(key[0]) + Checksum(word>>32)*Checksum(key[1])
		}
	}
	return sum
}

func sumSparse(result *ddm.Sparse) Checksum {
	subscriptions, updates := result.Dims()
	keys := groupKeys(subscriptions)
	return sumUpdates(updates, func(u int) (sum Checksum) {
		for _, s := range result.Subscriptions(u) {
			sum += Checksum(keys[s>>5]) << (s & 31)
		}
		return sum
	})
}

// sumUpdates weighs and adds the sums of all columns.
func sumUpdates(updates int, column func(update int) Checksum) Checksum {
	return sumInParallel(updates, func(u int) Checksum { return column(u) * updateKey(u) })
}

// sumInParallel adds the terms from 0 to count on GOMAXPROCS threads.
func sumInParallel(count int, term func(int) Checksum) Checksum {
	const block = 512
	var next atomic.Int64
	var workers sync.WaitGroup
	parts := make([]Checksum, runtime.GOMAXPROCS(0))
	for worker := range parts {
		workers.Go(func() {
			var sum Checksum
			for from := int(next.Add(block)) - block; from < count; from = int(next.Add(block)) - block {
				for k := from; k < min(from+block, count); k++ {
					sum += term(k)
				}
			}
			parts[worker] = sum
		})
	}
	workers.Wait()
	var total Checksum
	for _, part := range parts {
		total += part
	}
	return total
}
