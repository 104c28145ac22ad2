package suite

import "github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"

// The files that come with bedtools.
const (
	exons    = "data/refseq.chr1.exons.bed.gz"
	gerp     = "data/gerp.chr1.bed.gz"
	repeats  = "data/simpleRepeats.chr1.bed.gz"
	bigTests = "test/intersect/sortAndNaming/bigTests/"
)

// Sorted is the flag with which bedtools needs its input sorted, and gets it so.
const Sorted = "-sorted"

// files compares the ddm command with bedtools, from start to exit.
func (c catalogue) files() []Case {
	const ddm, single, plain, sorted = "ddm", "ddm --threads 1", "bedtools", "bedtools -sorted"
	compare := func(name, title string, input *Input, required bool) Case {
		command := func(name string, tool harness.Tool, flags ...string) Entry {
			return Entry{Name: name, Tool: tool, Settings: flags, Input: input}
		}
		targets := []Target{
			{Speedup, ddm, plain, AtLeast, 3}, {MemoryRatio, ddm, plain, AtMost, 1}, {Speedup, ddm, sorted, AtLeast, 1},
			{Measure: Speedup, Of: single, Against: plain}, {Measure: Speedup, Of: single, Against: sorted},
		}
		for i := range targets {
			if !required {
				targets[i].Rule, targets[i].Bound = "", 0
			}
		}
		return Case{Name: "files/" + name, Title: title, Targets: targets, Contenders: []Entry{
			command(ddm, harness.DDM), command(single, harness.DDM, "--threads=1"), command(plain, harness.Bedtools), command(sorted, harness.Bedtools, Sorted),
		}}
	}
	big, lines := [2]string{bigTests + "db500K.bed", bigTests + "q500K.bed"}, c.size(500_000)
	return []Case{
		compare("500k", "q500K × db500K", &Input{BED: big, Lines: lines}, true),
		compare("500k-shuffled", "q500K × db500K, shuffled", &Input{BED: big, Lines: lines, Shuffled: true}, true),
		compare("exons-gerp", "exons × conserved", &Input{BED: [2]string{gerp, exons}}, false),
		compare("exons-repeats", "exons × repeats", &Input{BED: [2]string{repeats, exons}}, false),
	}
}
