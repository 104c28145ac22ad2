// Package prose words the lists and numbers that figures and verdicts share.
package prose

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// List joins items as in "a, b and c".
func List(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// NonEmpty returns the texts that are not empty.
func NonEmpty(texts ...string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}

// Sizes names ascending numbers of extents: each of a few, or the ends of many.
func Sizes(sizes []float64) string {
	names := list.Map(sizes, Whole)
	if len(names) > 4 {
		return fmt.Sprintf("%d sizes from N = %s to %s", len(names), names[0], names[len(names)-1])
	}
	return "N = " + List(names)
}

// Counted words a whole number of things, as in "1 core" and "2,500 pairs".
func Counted[N int | float64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Whole(float64(n)) + " " + noun + "s"
}

// Whole writes a count with commas between the thousands.
func Whole(n float64) string {
	text := strconv.FormatFloat(n, 'f', 0, 64)
	for end := len(text) - 3; end > 0; end -= 3 {
		text = text[:end] + "," + text[end:]
	}
	return text
}

// Capital returns ASCII text with its first letter in upper case.
func Capital(text string) string {
	first := min(1, len(text))
	return strings.ToUpper(text[:first]) + text[first:]
}

// CPUs words a host's cores and logical CPUs.
func CPUs(h record.Host) string {
	text := Counted(h.Cores, "core")
	if h.SmallCores > 0 {
		text += fmt.Sprintf(", %d of them small", h.SmallCores)
	}
	text += ", " + Counted(h.LogicalCPUs, "logical CPU")
	if host.UnderQuota(h) {
		text += ", under a quota"
	}
	return text
}
