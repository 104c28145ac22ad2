package vector

// A Span locates a list in chunked memory.
type Span struct {
	Chunk, Start, Count int32
}

// Place records where lists lie that follow one another from at: the k'th has
// counts[k] elements, and its span is spans[owners[k]]. It returns their total
// length. The span of an empty list may be left as it was.
func (p Path) Place(spans []Span, owners, counts []int32, at Span) int {
	owners = owners[:len(counts)]
	if p >= AVX2 {
		return placeAVX2(spans, owners, counts, at.Chunk, at.Start)
	}
	// Loads wait for memory side by side, and stores mostly one after another.
	var sum int32
	for _, owner := range owners {
		sum += spans[owner].Chunk + spans[owner].Count
	}
	Use(sum)
	start := at.Start
	for k, owner := range owners {
		at.Count = counts[k]
		spans[owner] = at
		at.Start += at.Count
	}
	return int(at.Start - start)
}
