package suite

// Where Debian's package bedtools-test puts its files.
const (
	exons    = "/usr/share/bedtools/data/refseq.chr1.exons.bed.gz"
	gerp     = "/usr/share/bedtools/data/gerp.chr1.bed.gz"
	repeats  = "/usr/share/bedtools/data/simpleRepeats.chr1.bed.gz"
	bigTests = "/usr/share/bedtools/test/intersect/sortAndNaming/bigTests/"
)

// OurCommand is the Program of the contenders that are the ddm command.
const OurCommand = "ddm"

// Sorted is the flag with which bedtools needs its input sorted, and gets it so.
const Sorted = "-sorted"

// files compares the ddm command with bedtools, from start to exit.
func (c catalogue) files() []Case {
	const ddm, single, plain, sorted = "ddm", "ddm --threads 1", "bedtools", "bedtools -sorted"
	compare := func(name, title string, input *Input, required bool) Case {
		command := func(name, program string, flags ...string) Entry {
			return Entry{Name: name, Kind: Command, Program: program, Settings: flags, Input: input}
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
			command(ddm, OurCommand), command(single, OurCommand, "--threads=1"), command(plain, "bedtools"), command(sorted, "bedtools", Sorted),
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
