// Code generated from ddm/published/endpoints.go by go generate. DO NOT EDIT.

package variants

import (
	"cmp"
	"slices"
)

// An endpoint is one bound of an extent: an element of the vector L of Algorithm 3.
type endpoint struct {
	value                   float64
	id                      int
	ofSubscription, isLower bool
	turn                    turn
}

// A turn orders endpoints of equal value as Algorithm 1 needs. Extents that end
// there go first, so that they do not meet those that begin there. An extent of
// zero length meets neither, so it comes between them.
type turn int8

const (
	ending turn = iota
	zeroLengthSubscription
	zeroLengthUpdate
	beginning
)

// sortedEndpoints returns L, the 2(n+m) endpoints in nondecreasing order.
func sortedEndpoints(S, U []Extent) []endpoint {
	L := make([]endpoint, 0, 2*(len(S)+len(U)))
	insert := func(set []Extent, ofSubscription bool, zeroLength turn) {
		for id, x := range set {
			lower := endpoint{x.Lower, id, ofSubscription, true, beginning}
			upper := endpoint{x.Upper, id, ofSubscription, false, ending}
			if x.Lower == x.Upper {
				lower.turn, upper.turn = zeroLength, zeroLength
			}
			L = append(L, lower, upper)
		}
	}
	insert(S, true, zeroLengthSubscription)
	insert(U, false, zeroLengthUpdate)
	slices.SortFunc(L, compareEndpoints)
	return L
}

func compareEndpoints(p, q endpoint) int {
	switch {
	case p.value != q.value:
		return cmp.Compare(p.value, q.value)
	case p.turn != q.turn:
		return cmp.Compare(p.turn, q.turn)
	case p.isLower == q.isLower:
		return 0
	case p.isLower: // an extent of zero length begins before it ends
		return -1
	}
	return 1
}
