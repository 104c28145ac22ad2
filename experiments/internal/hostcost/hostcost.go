// Package hostcost times three things that a program can do to memory, with no
// matching algorithm involved. The cost model multiplies them by their counts.
package hostcost

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// streamWords, 128 MiB, is more than a core's caches hold on most hosts.
	streamWords = 1 << 24
	// scatteredWrites is the size of the sample.
	scatteredWrites = 1 << 18
	// writesPerColumn is the number of pairs that an update has at alpha 100.
	writesPerColumn = 100
	// stepsBetweenWrites makes about fifty instructions, as a step of a recursive search takes.
	// The spacing matters: the closer the writes, the more of their misses a processor overlaps.
	stepsBetweenWrites = 10
)

// Measure times the costs for a bit matrix with the given number of rows and as many columns.
func Measure(rows int, seed uint64) (c record.HostCosts, err error) {
	random, rowWords := rand.New(rand.NewPCG(seed, 0)), (rows+63)/64
	streamed := min(rows*rowWords, streamWords)
	err = host.Steadily(8*int64(streamed), true, func() error {
		return errors.Join(
			onFreshPages(streamed, func(words []uint64) {
				c.Fault = pageFault(words, random)
				c.Streamed = streamedWord(words, rowWords)
			}),
			onFreshPages(rows*rowWords, func(words []uint64) { c.Scattered = scatteredWrite(words, rowWords, random) }),
		)
	})
	return c, err
}

func onFreshPages(words int, use func([]uint64)) error {
	pages, err := host.MapPages(words, false)
	if err != nil {
		return err
	}
	use(pages.Words)
	return pages.Release()
}

// each returns the nanoseconds for each of count operations, to a picosecond.
func each(count int, total time.Duration) float64 {
	return math.Round(1e3*float64(max(total, 0))/float64(count)) / 1e3
}

// pageFault writes once to every page, in random order.
func pageFault(words []uint64, random *rand.Rand) float64 {
	size := host.PageWords()
	pages := random.Perm((len(words) + size - 1) / size)
	start := time.Now()
	for _, page := range pages {
		words[page*size] = 1
	}
	return each(len(pages), time.Since(start))
}

// streamedWord ORs one row into every row of resident memory, a word at a time.
func streamedWord(words []uint64, rowWords int) float64 {
	source, rows := make([]uint64, rowWords), len(words)/rowWords
	start := time.Now()
	for r := range rows {
		row := words[r*rowWords:][:rowWords]
		for k, word := range source {
			row[k] |= word
		}
	}
	return each(rows*rowWords, time.Since(start))
}

// scatteredWrite sets bits in random rows, a column at a time, on resident pages.
// It returns what a write adds to a loop that does some arithmetic between writes.
func scatteredWrite(words []uint64, rowWords int, random *rand.Rand) float64 {
	rows := len(words) / rowWords
	places := make([]int, scatteredWrites)
	for k := range places {
		places[k] = random.IntN(rows)*rowWords + k/writesPerColumn/64%rowWords
	}
	last := min(rowWords-1, scatteredWrites/writesPerColumn/64)
	for r := range rows { // only these columns' pages become resident
		words[r*rowWords], words[r*rowWords+last] = 1, 1
	}
	loop := func(write bool) time.Duration {
		var sum uint64
		start := time.Now()
		for _, place := range places {
			for step := range stepsBetweenWrites {
				sum += bits.RotateLeft64(uint64(step), place)
			}
			if write {
				words[place] |= 1
			}
		}
		words[0] = sum // or the compiler would drop the arithmetic
		return time.Since(start)
	}
	return each(len(places), loop(true)-loop(false))
}
