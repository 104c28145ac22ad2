// Package vector holds the inner loops of the matchers, each in pure Go and in
// assembly for the processors that gain from it. The build tag purego leaves
// the assembly out.
//
// A kernel is a method of [Path]. The file x.go holds the method and its Go
// version, and x_amd64.s the assembly, with a map of its registers. The tests
// compare the paths that the machine has. Probe alone has its Go version and its tests in package boxgrid.
// The few loops here that gain nothing from assembly are plain functions.
//
// [Best] is the one place in the library that looks at the processor's features.
package vector

// A Path is an instruction set. Its methods, but for Probe, give the same results on every path.
type Path uint8

// The paths, each a superset of the one before. A few kernels have code of their own for AVX512.
const (
	PureGo Path = iota
	AVX2
	AVX512
)

func (p Path) String() string { return [...]string{"purego", "avx2", "avx512"}[p] }

// Slack is how many elements past its last result a kernel may write.
const Slack = 16

// Bit returns 1 for true and 0 for false. It compiles without a branch.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Use keeps the compiler from dropping the loads that x came from. Portable
// code has no prefetch instruction, and loads what it will soon need instead.
//
//go:noinline
func Use[T int32 | uint16 | uint32 | uint64](T) {}
