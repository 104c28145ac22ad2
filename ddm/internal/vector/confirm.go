package vector

import "math/bits"

// A Candidate is a pair that may match: the position of a query in its high
// 16 bits, and that of a row in the low 16.
type Candidate uint32

// Query returns the position of the query.
func (c Candidate) Query() int { return int(c >> 16) }

// Row returns the position of the row.
func (c Candidate) Row() int { return int(uint16(c)) }

// Confirm appends to out, at position n, the ids of the candidates' rows that are
// below their queries, and returns the new n. out has room for all. For each
// query that has a candidate, it leaves in ends the position after its ids.
func (r *Rows) Confirm(out []int32, n int, ends []int32, candidates []Candidate, queries *Rows) int {
	if r.Width == 4 {
		return confirmFour(out, n, ends, candidates, r, queries)
	}
	values, ids, limits, width := r.Values, r.ID, queries.Values, r.Width
	for _, c := range candidates {
		i, q, match := c.Row(), c.Query(), 1
		for k := 0; k < width; k += 4 {
			match &= quadBelow(quadAt(values, i*width+k), quadAt(limits, q*width+k))
		}
		out[n] = ids[i]
		n += match
		ends[q] = int32(n)
	}
	return n
}

func confirmFour(out []int32, n int, ends []int32, candidates []Candidate, rows, queries *Rows) int {
	values, limits := quads(rows.Values), quads(queries.Values)
	ids, ends := rows.ID[:len(values)], ends[:len(limits)]
	for _, c := range candidates {
		i, q := c.Row(), c.Query()
		match := quadBelow(&values[i], &limits[q])
		out[n] = ids[i]
		n += match
		ends[q] = int32(n)
	}
	return n
}

// Below returns those bits of mask whose rows, counted from first, are below the query.
func (r *Rows) Below(first int, mask uint64, query []float64) uint64 {
	values, width := quads(r.Values[first*r.Width:]), r.Width/4
	for k, y := range quads(query) {
		for rest := mask; rest != 0; rest &= rest - 1 {
			mask &^= rest & -rest & uint64(quadBelow(&values[bits.TrailingZeros64(rest)*width+k], &y)-1)
		}
	}
	return mask
}
