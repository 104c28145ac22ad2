package vector

// ValidBounds reports whether every pair of values is a low and a high bound:
// that is, whether high - low >= 0, which fails for NaN and for two equal infinities.
func (p Path) ValidBounds(bounds []float64) bool {
	if p >= AVX2 {
		whole := len(bounds) &^ 7
		if !validBoundsAVX2(bounds[:whole]) {
			return false
		}
		bounds = bounds[whole:]
	}
	for ; len(bounds) >= 8; bounds = bounds[8:] {
		if b := (*[8]float64)(bounds); !(b[1]-b[0] >= 0 && b[3]-b[2] >= 0 && b[5]-b[4] >= 0 && b[7]-b[6] >= 0) {
			return false
		}
	}
	for k := 1; k < len(bounds); k += 2 {
		if !(bounds[k]-bounds[k-1] >= 0) {
			return false
		}
	}
	return true
}
