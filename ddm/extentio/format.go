package extentio

import (
	"bytes"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

func extension(name string) string {
	name = strings.ToLower(name)
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".bgz"))
}

func namedBedGraph(name string) bool {
	return slices.Contains([]string{".bedgraph", ".bg", ".bdg"}, extension(name))
}

func namedBED(name string) bool {
	return namedBedGraph(name) || slices.Contains([]string{".bed", ".narrowpeak", ".broadpeak"}, extension(name))
}

func namedGFF(name string) bool {
	return slices.Contains([]string{".gff", ".gff2", ".gff3", ".gtf"}, extension(name))
}

// openExtents opens an extent file in whichever format it has.
func openExtents(r io.Reader, name string, options Options) (*table, error) {
	t, err := newTop(r, name, options)
	if err != nil {
		return nil, err
	}
	format, err := t.format()
	switch {
	case err != nil:
		return nil, err
	case format == BED:
		return t.openBED(), nil
	case format == GFF:
		return t.openGFF(), nil
	}
	return t.open()
}

// format decides a file's format. A pipe has no telling name, and to take its chromosomes for ids
// would match features across chromosomes, so content that could be either BED or a table is refused.
func (t top) format() (Format, error) {
	named, isGFF := t.options.naming().IsComplete(), t.looksLikeGFF()
	if !named {
		if err := t.refuseForeign(); err != nil {
			return "", err
		}
	}
	switch {
	case t.options.Format != "":
		return t.options.Format, nil
	case isGFF && named:
		t.warn(0, "", "this is GFF or GTF, whose ranges include their ends, but it is read as a table whose ranges do not; to read it as GFF, do not name its columns")
		return CSV, nil
	case isGFF, namedGFF(t.name) && !named && !t.hasHeader():
		return GFF, nil
	case namedBED(t.name):
		return BED, nil
	case named:
		return CSV, nil
	}
	besideGenome := namedBED(t.options.Beside) || namedGFF(t.options.Beside)
	at, marked, ok := t.afterBEDHeader()
	if !ok && (marked || besideGenome) && !t.hasHeader() {
		return BED, nil
	}
	line, _ := t.peek(at)
	first, _ := splitBED(nil, line)
	switch {
	case !fitsBED(first) || !marked && t.hasHeader():
		return CSV, nil
	case marked || besideGenome || roles.IsChromosome(first[bedChrom]):
		return BED, nil
	case len(t.options.Columns) > 0 || len(t.asData(at).values()) > 2 || slices.Contains([]string{".csv", ".tsv"}, extension(t.name)):
		return CSV, nil
	}
	return "", t.errorf(t.line+at+1, "column 1", "%s could be a chromosome or an id; pass --input-format bed or --input-format csv", words.Quote(first[bedChrom]))
}

// vcfAlleles matches VCF's columns REF, ALT and QUAL.
const vcfAlleles = `\s+[ACGTNacgtn]+\s+([ACGTNacgtn,*.]+|<\S+>)\s+[\d.e+]+\s+`

// foreignFormats are the text formats that are not read, each known by its first line of data or by
// a line above that.
var foreignFormats = []struct {
	line   *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^##fileformat=VCF|^#CHROM\s+POS\s+ID\s+REF\s+ALT|` +
		`^\S+\s+\d+\s+(\d*[^\d\s]\S*` + vcfAlleles + `\S+\s+\S|\d+` + vcfAlleles + `(PASS|\.)\s+\S+=)`), // a third column of numbers may be BED's
		`this is VCF, which is not read; convert it to BED with bcftools query -f '%CHROM\t%POS0\t%END\t%ID\n' FILE`},
	{regexp.MustCompile(`^@(HD|SQ|RG|PG)\s+[A-Z]{2}:|^\S+\s+\d+\s+\S+\s+\d+\s+\d+\s+(\*|(\d+[MIDNSHP=X])+)\s+\S+\s+\d+\s+-?\d+\s+[A-Za-z*=]+\s+\S`),
		"this is SAM, which is not read; convert it to BED with samtools view -b FILE | bedtools bamtobed -i stdin"},
	{regexp.MustCompile(`^(fixed|variable)Step\s+chrom=`),
		"this is a wiggle track, which is not read; convert it to BED with wig2bed"},
	{regexp.MustCompile(`^\s*(\[\s*)?\{\s*("|$)|^\[\s*$`),
		"this is JSON or GeoJSON, which is not read; export the bounds as CSV"},
	{regexp.MustCompile(`^\s*<(\?xml|!DOCTYPE|html)`),
		"this is XML or HTML, which is not read; export the bounds as CSV"},
	{regexp.MustCompile(`(?i)^"?(SRID=\d+;)?(MULTI)?(POINT|LINESTRING|POLYGON) ?[ZM]* ?\([-\d(][^)]*\)(.*\))?"?$`), roles.WKTAdvice},
}

// vertices matches a row that ends like "0.1 0.5,0.2 0.6", as programs for spatial joins write their shapes.
var vertices = regexp.MustCompile(`(^|[\s,;|])[-\d.][-+\d.eE]*( [-\d.][-+\d.eE]*){1,2}(, ?[-\d.][-+\d.eE]*( [-\d.][-+\d.eE]*){1,2})+,?\s*$`)

const verticesAdvice = "this looks like a list of vertices, which is not read; write each shape's bounding box as the columns minx, miny, maxx and maxy. " +
	"If each row is just a low and a high corner, this does so: (echo minx,miny,maxx,maxy; tr -s ' ,' , <FILE)"

const bedpeAdvice = "this is BEDPE, with two intervals in each row, which is not read; keep the first with cut -f1-3,7, or the second with cut -f4-7"

const audacityAdvice = `this is a row of frequencies in an Audacity label file, which is not read; drop such rows with grep -v '^\\' FILE`

func isFrequencyRow(cells [][]byte) bool { return len(cells) == 3 && string(cells[0]) == `\` }

var samHeader = regexp.MustCompile(`^@(HD|SQ|RG|PG|CO)\s`)

var bedpeHeader = regexp.MustCompile(`(?i)^#? ?"?chr(om)?_?1\W+(start|x)_?1\W+(end_?1|x2)\W+chr(om)?_?2\b`)

// refuseForeign refuses the formats whose numbers would otherwise pass for bounds.
func (t top) refuseForeign() error {
	data, _, _ := t.afterBEDHeader()
	if err := t.checkForPicard(data); err != nil {
		return err
	}
	for at := data + 1; at < data+sampleRows; at++ {
		if line, _ := t.peek(at); bytes.HasPrefix(line, []byte(`\`)) && isFrequencyRow(t.row(at, '\t').cells) && !t.hasHeader() {
			return t.errorf(t.line+at+1, "", "%s", audacityAdvice)
		}
	}
	mayBeBEDPE := t.options.Format != BED
	for at := range data + 1 {
		line, _ := t.peek(at)
		if at < data && !isComment(line) || at > 0 && at < data-1 {
			continue
		}
		for _, format := range foreignFormats {
			if format.line.Match(line) && (at == data || line[1] == '#' || line[1] == 'C') {
				return t.errorf(t.line+at+1, "", "%s", format.advice)
			}
		}
		if mayBeBEDPE && len(t.options.Columns) == 0 && bedpeHeader.Match(line) {
			return t.errorf(t.line+at+1, "", "%s", bedpeAdvice)
		}
	}
	if shaped, sure := t.looksLikeBEDPE(data); mayBeBEDPE && (sure || extension(t.name) == ".bedpe" && !t.hasHeader()) {
		return t.errorf(t.line+data+1, "", "%s; to read it as BED, pass --input-format bed", bedpeAdvice)
	} else if mayBeBEDPE && shaped {
		t.warn(t.line+data+1, "", "columns 4 to 6 look like a second interval, as in BEDPE, and are left out; to confirm that, pass --input-format bed")
	}
	return nil
}

// checkForPicard looks for a strand where BED has a name. Under SAM's header that is surely Picard's format.
func (t top) checkForPicard(data int) error {
	const advice = `convert it to BED with awk -v OFS='\t' '!/^@/ {print $1, $2 - 1, $3, $5}' FILE`
	at := data
	for line, _ := t.peek(at); samHeader.Match(line); line, _ = t.peek(at) {
		at++
	}
	lacksStrand := func(row [][]byte) bool {
		return !fitsBED(row) || len(row) <= bedName || string(row[bedName]) != "+" && string(row[bedName]) != "-"
	}
	switch first := t.sample(at, blanks, 1); {
	case at > data && extension(t.name) == ".interval_list", at > data && len(first) > 0 && !lacksStrand(first[0]):
		return t.errorf(t.line+data+1, "", "this is a Picard interval list, which counts from 1 and is not read; %s", advice)
	case len(first) > 0 && !lacksStrand(first[0]) && !slices.ContainsFunc(t.sample(at, blanks, sampleRows), lacksStrand):
		t.warn(t.line+at+1, "", "column 4 is a strand, as in a Picard interval list, which counts from 1, but positions are read as BED's, from 0; if it is such a list, "+advice)
	}
	return nil
}

// looksLikeBEDPE reports whether every row at the top has a second interval, and whether the names
// before those are surely chromosomes. Bare numbers need not be.
func (t top) looksLikeBEDPE(at int) (shaped, sure bool) {
	allSame := true
	for _, row := range t.sample(at, blanks, sampleRows) {
		if len(row) < 6 || slices.ContainsFunc([]int{1, 2, 4, 5}, func(i int) bool { return !isPosition(bytes.TrimPrefix(row[i], []byte("-"))) }) {
			return false, false
		}
		order, _ := number.Compare(string(row[4]), string(row[5]))
		isNamed := roles.IsChromosome(row[3]) || bareChromosome.Match(row[3]) && bareChromosome.Match(row[0]) && !isPosition(row[3])
		isAlike := bytes.Equal(bytes.TrimRight(row[0], "0123456789."), bytes.TrimRight(row[3], "0123456789.")) // as scaffold_1 and scaffold_2 are
		if order > 0 || !isNamed && !isAlike && string(row[4]) != "-1" {
			return false, false
		}
		shaped, allSame = true, allSame && bytes.Equal(row[0], row[3])
		sure = sure || isNamed || len(row) > 9 && isStrand(row[8]) && isStrand(row[9])
	}
	return shaped, shaped && (sure || allSame)
}
