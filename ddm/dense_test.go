package ddm_test

import (
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
)

func TestNewDenseKeepsItsMatrixInTheGivenWords(t *testing.T) {
	subscriptions := ddm.Set{Dims: 1, Bounds: []float64{0, 2, 5, 7}}
	for _, algorithm := range ddm.Algorithms() {
		matcher, words := ddm.Matcher{Algorithm: algorithm}, make([]uint64, 2)
		result := ddm.NewDense(words)
		for _, step := range []struct {
			updates []float64
			want    []uint64
		}{
			{[]float64{1, 6, 6, 9}, []uint64{0b11, 0b10}},
			{[]float64{3, 4, 0, 1}, []uint64{0, 0b01}},       // cleared when it is used again
			{[]float64{1, 6, 1, 6, 1, 6}, []uint64{0, 0b01}}, // too large for them
		} {
			err := matcher.Dense(t.Context(), subscriptions, ddm.Set{Dims: 1, Bounds: step.updates}, result)
			if err != nil || !slices.Equal(words, step.want) {
				t.Errorf("%s, updates %v: words %b, %v; want %b", algorithm, step.updates, words, err, step.want)
			}
		}
	}
}
