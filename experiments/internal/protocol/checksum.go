package protocol

// An Answer sums up a list of pairs, whatever its order.
type Answer struct {
	Pairs    int64  `json:"pairs"`
	Checksum uint64 `json:"checksum"` // the sum of each pair's PairChecksum
}

// Add counts a pair in.
func (a *Answer) Add(subscription, update int) {
	a.Pairs++
	a.Checksum += PairChecksum(subscription, update)
}

// Remove counts a pair that has ceased to match.
func (a *Answer) Remove(subscription, update int) {
	a.Pairs++
	a.Checksum -= PairChecksum(subscription, update)
}

// PairChecksum is never 0. It is linear in the bits of a column, so that
// a program can sum a matrix 32 bits to a multiplication.
func PairChecksum(subscription, update int) uint64 {
	groupKey, updateKey := uint32(mix(2*uint64(subscription>>5)+1))|1, mix(2*uint64(update)+2)|1
	return uint64(groupKey) << (subscription & 31) * updateKey
}

// mix is the output of SplitMix64 at step x.
func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
