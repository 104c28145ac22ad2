package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func randomRows(p Path, r *rand.Rand, dims int, isUpdate bool) *Rows {
	var bounds []float64
	for range 50 * dims {
		low := float64(r.IntN(6))
		bounds = append(bounds, low, []float64{low, low + 3, math.Inf(1)}[r.IntN(3)])
	}
	rows := new(Rows)
	rows.Resize(r.IntN(40), (2*dims+3)&^3)
	for i := range rows.ID {
		rows.ID[i] = r.Int32N(50)
	}
	p.Load(rows, bounds, dims, isUpdate)
	return rows
}

func TestRows(t *testing.T) {
	agree(t, func(p Path, r *rand.Rand) string {
		dims := 2 + r.IntN(5)
		subscriptions, updates := randomRows(p, r, dims, false), randomRows(p, r, dims, true)
		least, greatest := make([]float64, updates.Width), make([]float64, updates.Width)
		p.Bounds(least, greatest, updates)
		var parts Rows
		parts.Resize(updates.Len(), updates.Width)
		cut := p.Partition(&parts, updates, r.IntN(2*dims), float64(r.IntN(12)-6))
		tally := make([]int, updates.Width)
		some := subscriptions.CountNotBelow(tally, []int32{0, 2, 2, 1}[:min(subscriptions.Len()/3*4, 4)], least)
		kept := subscriptions.Slice(0, p.Filter(subscriptions, subscriptions, greatest))

		var columns Columns
		out, counts := make([]int32, kept.Len()*parts.Len()+Slack), make([]int32, parts.Len())
		p.Transpose(&columns, &kept, 2*dims)
		p.Match(out, counts, &columns, &parts)
		var total int32
		for _, count := range counts {
			total += count
		}
		return fmt.Sprint(tally, some, least, greatest, cut, parts, kept, counts, out[:total])
	})
}
