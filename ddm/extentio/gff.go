package extentio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/url"
	"regexp"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// The columns of GFF and GTF that matter here.
const (
	gffChrom      = 0
	gffStart      = 3
	gffEnd        = 4
	gffStrand     = 6
	gffPhase      = 7
	gffAttributes = 8
)

var (
	gffVersion    = regexp.MustCompile(`^##\s*g[ft]f-version`)
	gtfAttributes = regexp.MustCompile(`^\w+ +[^=]`) // GTF and GFF2 have no escapes
)

func isStrand(cell []byte) bool { return len(cell) == 1 && bytes.ContainsAny(cell, "+-.?") }

func (t top) looksLikeGFF() bool {
	if line, _ := t.peek(0); gffVersion.Match(line) {
		return true
	}
	at, _, _ := t.afterBEDHeader()
	line, _ := t.peek(at)
	cells := splitGFF(nil, line)
	return len(cells) > gffPhase && !fitsBED(cells) && isPosition(cells[gffStart]) && isPosition(cells[gffEnd]) &&
		isStrand(cells[gffStrand]) && len(cells[gffPhase]) == 1 && bytes.ContainsAny(cells[gffPhase], ".012")
}

func (t top) openGFF() *table {
	names := []string{"seqid", "source", "type", "start", "end", "score", "strand", "phase", "attributes"}
	return t.openFeatures(GFF, roles.Fixed(names, []roles.Dim{{Low: gffStart, High: gffEnd, Form: roles.FromOne}}, gffAttributes, gffChrom))
}

// splitGFF cuts a line at its tabs, or if it has too few, at the blanks before the attributes.
func splitGFF(cells [][]byte, line []byte) [][]byte {
	if cells = cutAtTabs(cells[:0], line, gffAttributes+1); len(cells) > gffEnd {
		return cells
	}
	cells = cells[:0]
	for line = words.Trim(line); len(line) > 0; {
		end := bytes.IndexAny(line, " \t")
		if end < 0 || len(cells) == gffAttributes {
			end = len(line)
		}
		cells, line = append(cells, line[:end]), words.Trim(line[end:])
	}
	return cells
}

func startsSequences(line []byte) bool {
	return string(words.Trim(line)) == "##FASTA" || bytes.HasPrefix(line, []byte(">")) && bytes.Count(line, []byte{'\t'}) < gffPhase
}

// readAttributes puts a feature's id in place of its attributes, and notes a circular sequence.
func (t *table) readAttributes(line []byte) {
	attributes := t.cell(gffAttributes)
	if len(t.cells) > gffAttributes {
		t.cells[gffAttributes] = attribute(attributes, "ID=", "Name=", "gene_id ", "Name ")
	}
	if bytes.IndexByte(line, '%') >= 0 && !gtfAttributes.Match(attributes) {
		for i := gffChrom; i < len(t.cells); i += gffAttributes {
			t.cells[i] = unescaped(t.cells[i])
		}
	}
	if bytes.Contains(attributes, []byte("Is_circular=true")) {
		length, _ := number.Parse(t.cells[gffEnd], 0) // a fault is reported with the bounds
		t.circles[t.spaceName()] = length.Value
	}
}

// unescaped decodes the escapes of GFF3, such as %23. Text with a stray % is left as it is.
func unescaped(text []byte) []byte {
	if plain, err := url.PathUnescape(string(text)); err == nil {
		return []byte(plain)
	}
	return text
}

// warnOfCircles speaks of the first feature that runs past the end of a circular sequence.
func (f *filler) warnOfCircles() {
	for i := 0; len(f.table.circles) > 0 && i < f.Set.Len(); i++ {
		name := f.SpaceNames[f.Set.Spaces[i]]
		if length, ok := f.table.circles[name]; ok && f.Set.Extent(i)[1] > length {
			f.table.warn(0, "", fmt.Sprintf("%s runs past the end of the circular sequence %s, at %.0f, and is not matched with the start of that; split such features in two",
				words.Quote(f.ID(i)), words.Quote(name), length))
			return
		}
	}
}

// skipSequences passes over FASTA, up to the end or to the next of several files that were joined.
func (t *table) skipSequences() error {
	for {
		line, err := t.next()
		if errors.Is(err, io.EOF) || gffVersion.Match(line) {
			return nil
		}
		if err != nil {
			return err
		}
		if bytes.Count(line, []byte{'\t'}) >= gffPhase {
			return t.errorf(t.line, "", "this looks like a feature, but it follows the sequences; move it above them")
		}
	}
}

// attribute returns the value of the first of some keys that a feature has, or nil.
func attribute(attributes []byte, keys ...string) []byte {
	for _, key := range keys {
		for attribute := range bytes.SplitSeq(attributes, []byte{';'}) {
			if value, ok := bytes.CutPrefix(words.Trim(attribute), []byte(key)); ok {
				return bare(value)
			}
		}
	}
	return nil
}
