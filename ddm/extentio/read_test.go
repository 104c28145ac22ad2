// These tests run on one goroutine, and are slow under the race detector.
//go:build !race

package extentio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// summary spells a file's extents as "id@space[bounds]".
func summary(f *File) string {
	var rows []string
	for i := range f.Set.Len() {
		id := f.ID(i)
		if f.hasSpaces() {
			id += "@" + f.SpaceNames[f.Set.Spaces[i]]
		}
		rows = append(rows, fmt.Sprint(id, f.Set.Extent(i)))
	}
	return strings.Join(rows, " ")
}

func zipped(text string, extra ...byte) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	w.Extra = extra
	_, _ = io.WriteString(w, text)
	w.Close()
	return b.String()
}

func bgzipped(text string) string { return zipped(text, 'B', 'C', 2, 0, 0, 0) }

func wide(text string, bigEndian bool) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

// A readCase is a file, named f.csv unless it says otherwise, and the summary or the start of the error that it gives.
type readCase struct {
	about, text, want string
	name              string
	options           Options
}

const (
	clean     = "id,low,high\nZoë,0,1.5\n007,-2,3\n"
	cleanRead = "Zoë[0 1.5] 007[-2 3]"
)

func columns(list string) Options { return Options{Columns: strings.Split(list, ",")} }

func sameAsClean() (cases []readCase) {
	for about, text := range map[string]string{
		"clean":                   clean,
		"byte-order mark":         "\ufeff" + clean,
		"UTF-16 LE":               wide("\ufeff"+clean, false),
		"UTF-16 BE":               wide("\ufeff"+clean, true),
		"UTF-16 with no mark":     wide(clean, false),
		"Windows-1252":            strings.Replace(clean, "ë", "\xeb", 1),
		"CRLF":                    strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                      strings.ReplaceAll(clean, "\n", "\r"),
		"CR CR LF":                strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"no final newline":        strings.TrimSpace(clean),
		"tabs":                    strings.ReplaceAll(clean, ",", "\t"),
		"semicolons":              strings.ReplaceAll(clean, ",", ";"),
		"sep line":                "sep=|\n" + strings.ReplaceAll(clean, ",", "|"),
		"decimal commas":          "id;low;high\nZoë;0;1,5\n007;-2,0;3\n",
		"doubt settled later":     "id;low;high\nZoë;0;1,500\n007;-2,0;3\n",
		"quotes and spaces":       " \"id\" , low,\"high\"\n\"Zoë\", 0 ,\" 1.5\"\n 007 ,\"-2\" ,3\u00a0\n",
		"letter case":             "ID,lOw,HiGh\nZoë,0,1.5\n007,-2,3\n",
		"title":                   "Extents, 2024\n\n# by hand\n" + clean,
		"header-like title":       "Shifts: start,end\n" + clean,
		"many comments":           strings.Repeat("## meta\n", 3000) + clean,
		"empty rows":              ",,\nid,low,high\n\n,,,,\nZoë,0,1.5\n  \n007,-2,3\n,,\n",
		"comment below":           "id,low,high\n# first, second\nZoë,0,1.5\n007,-2,3\n",
		"extra columns":           "note,high,id,admin,low,location\n\"a,\nb\",1.5,Zoë,x,0,y\n,3,007,,-2,\n",
		"trailing separators":     "id,low,high,,\nZoë,0,1.5,,\n007,-2,3\n",
		"pandas index":            ",id,low,high\n0,Zoë,0,1.5\n1,007,-2,3\n",
		"pandas index and name":   "Unnamed: 0,name,low,high\n0,Zoë,0,1.5\n1,007,-2,3\n",
		"index of names":          ",low,high\nZoë,0,1.5\n007,-2,3\n",
		"R write.csv":             "\"\",\"id\",\"low\",\"high\"\n\"1\",\"Zoë\",0,1.5\n\"2\",\"007\",-2,3\n",
		"R write.table":           "\"id\" \"low\" \"high\"\n\"1\" \"Zoë\" 0 1.5\n\"2\" \"007\" -2 3\n",
		"NumPy header":            "# id,low,high\nZoë,0.0e+00,1.5e+00\n007,-2.0e+00,3.0E0\n",
		"typeset minus":           "id,low,high\nZoë,+0,1.5\n007,−2,3.\n",
		"gzip":                    zipped(clean),
		"gzip of UTF-16":          zipped(wide("\ufeff"+clean, false)),
		"gzip members":            zipped(clean[:17]) + zipped("") + zipped(clean[17:]),
		"gzip padded with zeros":  zipped(clean) + strings.Repeat("\x00", 512),
		"title with dates":        "Period,2024-01-01,2024-12-31\n" + clean,
		"begin and end":           strings.Replace(clean, "low,high", "Begin,End", 1),
		"start and stop":          strings.Replace(clean, "low,high", "start,stop", 1),
		"start and finish":        strings.Replace(clean, "low,high", "Start Time,Finish Time", 1),
		"from and to":             strings.Replace(clean, "low,high", "from,to", 1),
		"places":                  "id,from,to,low,high\nZoë,Rome,Oslo,0,1.5\n007,Oslo,Rome,-2,3\n",
		"a stop beside the end":   "id,start,stop,end\nZoë,0,Elm St,1.5\n007,-2,Oak St,3\n",
		"top and bottom as words": "id,xmin,xmax,top,bottom\nZoë,0,1.5,shirt,jeans\n007,-2,3,vest,kilt\n",
		"bgzip":                   bgzipped(clean) + bgzipped(""),
	} {
		cases = append(cases, readCase{about: about, text: text, want: cleanRead})
	}
	return cases
}

func readable() []readCase {
	return append(sameAsClean(), []readCase{
		{about: "header only", text: "id,low,high\n"},
		{about: "GeoPandas", text: ",minx,miny,maxx,maxy\n0,1,2,3,4\n", want: "0[1 3 2 4]"},
		{about: "R sf", text: "xmin,ymin,xmax,ymax\n1,2,3,4\n", want: "1[1 3 2 4]"},
		{about: "spaced names", text: "Name,Lon Max,Lon Min\na,2,1\n", want: "a[1 2]"},
		{about: "odd capitals", text: "mInX,mAxX,y_LoW,Y_hIGH\n1,2,3,4\n", want: "1[1 2 3 4]"},
		{about: "infinities", text: "lo,hi\n-inf,Inf\n-Infinity,1e3\n", want: "1[-Inf +Inf] 2[-Inf 1000]"},
		{about: "space first", text: "space,start,end\nair,1,2\nsea,3,4\n", want: "1@air[1 2] 2@sea[3 4]"},
		{about: "multi-line id", text: "id,low,high\n\"a\n\"\"b\"\"\",1,2\nc,3,4\n", want: "a\n\"b\"[1 2] c[3 4]"},
		{about: "id with #", text: "id,low,high\n#1,1,2\n", want: "#1[1 2]"},
		{about: "no header", text: "1,2\n3,4\n", want: "1[1 2] 2[3 4]"},
		{about: "no header, ids", text: "a,1,2\nb,3,4\n", want: "a[1 2] b[3 4]"},
		{about: "no header, decimal commas", text: "1,5;2,5\n", want: "1[1.5 2.5]"},
		{about: "no header, ids with #", text: "# note\n#1,1,2\nb,3,4\n", want: "#1[1 2] b[3 4]"},
		{about: "no header, not a chromosome", text: "chris\t1\t2\n", want: "chris[1 2]"},
		{about: "named, ids with #", text: "id,low,high\n#1,1,2\n", options: columns("id,low,high"), want: "#1[1 2]"},
		{about: "thousands", text: "low;high\n1.234,5;1.234.567\n", want: "1[1234.5 1.234567e+06]"},
		{about: "quoted thousands", text: "low,high\n\"1,234.5\",\"1,234,567\"\n", want: "1[1234.5 1.234567e+06]"},
		{about: "given point", text: "low;high\n1,234;2,000\n", options: Options{Decimal: Point}, want: "1[1234 2000]"},
		{about: "given comma", text: "low;high\n1,234;2.000\n", options: Options{Decimal: Comma}, want: "1[1.234 2000]"},
		{about: "2^53", text: "low,high\n0,9007199254740992\n", want: "1[0 9.007199254740992e+15]"},
		{about: "named", text: "7,1,2,3,4\n", options: columns("id,xlo,ylo,xhi,yhi"), want: "7[1 3 2 4]"},
		{about: "named over a header", text: "a,b,c\n7,1,2\n", options: columns("_,low,high"), want: "1[1 2]"},
		{about: "named under a title", text: "Title,,\na,b,c\n7,1,2\n", options: columns("id,low,high"), want: "7[1 2]"},
		{about: "renamed", text: "who,From,to\na,1,2\n", options: columns("from=low,to=high"), want: "a[1 2]"},
		{about: "encoding", text: "id,low,high\n\xc4\xe0,1,2\n", options: Options{Encoding: "windows-1251"}, want: "Да[1 2]"},

		{about: "compass", text: "west,south,east,north\n1,2,3,4\n", want: "1[1 3 2 4]"},
		{about: "ISO 19115", text: "westBoundLongitude,eastBoundLongitude,southBoundLatitude,northBoundLatitude\n1,2,3,4\n", want: "1[1 2 3 4]"},
		{about: "y runs down", text: "left,top,right,bottom\n1,2,3,2\n1,2,3,4\n", want: "1[1 3 2 2] 2[1 3 2 4]"},
		{about: "y runs up", text: "left,top,right,bottom\n1,2,3,2\n1,4,3,2\n", want: "1[1 3 2 2] 2[1 3 2 4]"},
		{about: "corners from 1", text: "x1,y1,x2,y2\n1,2,3,4\n", want: "1[1 3 2 4]"},
		{about: "corners from 0", text: "x0,y0,z0,x1,y1,z1\n1,2,3,4,5,6\n", want: "1[1 4 2 5 3 6]"},
		{about: "sizes", text: "x,y,width,height\n1,2,3,4\n0.1,-1,0.2,inf\n", want: "1[1 4 2 6] 2[0.1 0.3 -1 +Inf]"},
		{about: "short sizes", text: "bbox_x,bbox_y,bbox_w,bbox_h\n1,2,3,4\n", want: "1[1 4 2 6]"},
		{about: "sides and sizes", text: "left,top,right,bottom,width,height\n1,2,3,4,2,2\n", want: "1[1 3 2 4]"},
		{about: "a price beside a box", text: "x,y,w,h,price_min,price_max\n1,2,3,4,5,6\n", want: "1[5 6]"},
		{about: "no header, a title with dates", text: "Period;2024-01-01;2024-02-01\n1|2\n", want: "1[1 2]"},
		{about: "no header, a comment with from and to", text: "# from,to,a,b\nRome,Oslo,1,2\n", want: "Rome[1 2]"},
		{about: "two boxes", text: "xmin,ymin,xmax,ymax,west,south,east,north\n1,2,3,4,5,6,7,8\n", want: "1[1 3 2 4]"},
		{about: "named places", text: "a,1,2,3,4\n", options: columns("id,start,end,from,to"), want: "a[1 2]"},
		{about: "a counter is no chromosome", text: "seq_id,start,end\n7,1,2\n", want: "7[1 2]"},
		{about: "space before chromosome", text: "chrom,space,start,end\nchr1,air,1,2\n", want: "chr1@air[1 2]"},
		{about: "dates", text: "start,end\n1970-01-02,1970-01-02 00:00:01.5\n-inf,1970-01-01T01:01\n", want: "1[86400 86401.5] 2[-Inf 3660]"},
		{about: "the order shows in a later row", text: "start,end\n2/1/1970,3/1/1970\n# note\n3/1/1970,13/1/1970\n", want: "1[86400 172800] 2[172800 1.0368e+06]"},
		{about: "the order shows in an earlier row", text: "start,end\n1/1/70,1/13/70\n1/2/70,1/3/70 12:01 AM\n", want: "1[0 1.0368e+06] 2[86400 172860]"},
		{about: "given order", text: "start;end\n01.02.1970;01.03.1970\n", options: Options{DateOrder: MonthFirst}, want: "1[86400 172800]"},
		{about: "no header, named months", text: "a\t2 Jan 1970\tJan 3, 1970\n", want: "a[86400 172800]"},
		{about: "R's unquoted times", text: "\"id\" \"start\" \"end\"\n\"1\" \"a\" 1970-01-01 00:00:01 1970-01-01 00:00:02\n\"2\" \"b\" 1970-01-01 1970-01-01 00:00:02\n", want: "a[1 2] b[0 2]"},
		{about: "R's times, no row names", text: "\"id\" \"at\" \"from\" \"to\"\n\"a\" 1970-01-01 00:00:01 1 2\n", want: "a[1 2]"},
		{about: "R's times, no header", text: "a 1970-01-01 00:00:01 1970-01-01 00:00:02\n", want: "a[1 2]"},
		{about: "a date and a time apart", text: "\"day\" \"hour\" \"low\" \"high\"\n\"1\" 1970-01-01 00:00:01 1 2\n", want: "1970-01-01[1 2]"},
		{about: "open ends", text: "from,to\n1,\nNULL,2\nNaN,\\N\n", options: Options{OpenEnds: true}, want: "1[1 +Inf] 2[-Inf 2] 3[-Inf +Inf]"},
		{about: "named, open ends", text: "a,1970-01-02,\n", options: Options{Columns: []string{"id", "low", "high"}, OpenEnds: true}, want: "a[86400 +Inf]"},
		{about: "centres", text: "cx,cy,w,h\n0.2,5,0.2,inf\n", want: "1[0.1 0.3 -Inf +Inf]"},
		{about: "no header, dates", text: "7,1970-01-01,1970-01-02\n", want: "7[0 86400]"},
		{about: "no header, one date", text: "a,2024-01-01,1,2\n", want: "a[1 2]"},
		{about: "no header, a title with from and to", text: "From dusk to dawn\n1\t2\n", want: "1[1 2]"},

		{about: "GFF3", name: "f", text: "##gff-version 3\n2L\t.\tgene\t100\t200\t.\t+\t.\tName=n;ID=a\n###\n3R\tmy tool\texon\t1\t1\t.\t-\t0\tParent=a\n##FASTA\n>2L\nACGT\n",
			want: "a@2L[99 200] 3R:1-1@3R[0 1]"},
		{about: "GTF", text: "1\tx\texon\t5\t9\t.\t+\t.\tgene_id \"G 1\"; transcript_id \"T\";\n", want: "G 1@1[4 9]"},
		{about: "GFF with spaces", text: "2L . gene 100 200 . + . ID=a b\n", want: "a b@2L[99 200]"},
		{about: "GFF3 with escapes", name: "f.gff", text: "sc%231\t.\tgene\t1\t5\t.\t+\t.\tID=a%3Bb\n5%\t.\tgene\t1\t5\t.\t+\t.\t.\n", want: "a;b@sc#1[0 5] 5%:1-5@5%[0 5]"},
		{about: "GTF has no escapes", text: "sc%231\tx\texon\t5\t9\t.\t+\t.\tgene_id \"%41\";\n", want: "%41@sc%231[4 9]"},
		{about: "GFF3 with unmarked sequences", name: "f.gff", text: "c\t.\tgene\t1\t5\t.\t+\t.\tID=a\n>c\nACGT\n", want: "a@c[0 5]"},
		{about: "empty GFF", name: "f.gtf"},
		{about: "bedGraph", name: "f.bedGraph", text: strings.Repeat("chr1\t1\t2\t7\n", 3), want: "chr1:1-2@chr1[1 2] chr1:1-2@chr1[1 2] chr1:1-2@chr1[1 2]"},
		{about: "bedGraph by its track", name: "f.bed", text: "track type=bedGraph\nchr1\t1\t2\t7\n", want: "chr1:1-2@chr1[1 2]"},
		{about: "bedGraph in a pipe", name: "<stdin>", text: "chr1\t1\t2\t0.5\n", want: "chr1:1-2@chr1[1 2]"},
		{about: "BED with spaces and tabs", name: "f.bed", text: "chr1\t1\t2\nchr1 10\t20\t30\t40\t+\nchr1\t10 20\ta\nchr1\t10\t20 b\n",
			want: "chr1:1-2@chr1[1 2] 30@chr1[10 20] a@chr1[10 20] b@chr1[10 20]"},
		{about: "BED with a space in a chromosome", name: "f.bed", text: "scaffold 1\t10\t20\n", want: "scaffold 1:10-20@scaffold 1[10 20]"},
		{about: "BED with alleles", name: "f.bed", text: "chr1\t1\t2\tA\tG\t50\t+\trs1\n", want: "A@chr1[1 2]"},
		{about: "BED12 from R", name: "f.bed", text: "chr1\t1\t2\t7\t0\t*\t1\t2\t0\t1\t1\t0\n", want: "7@chr1[1 2]"},
		{about: "BED with counts", name: "f.bed", text: "chr1\t1\t2\tgene\t3\t4\n", want: "gene@chr1[1 2]"},
		{about: "BEDPE as BED", text: "chr1\t1\t2\tchr2\t3\t4\n", options: Options{Format: BED}, want: "chr2@chr1[1 2]"},
		{about: "BED3", name: "f.bed", text: "chr2\t5\t9\nchr1\t1\t2\n", want: "chr2:5-9@chr2[5 9] chr1:1-2@chr1[1 2]"},
		{about: "BED6", name: "f.BED.gz", text: zipped("browser hide all\ntrack name=\"a b\"\n#c\n1\t5\t9\tmy gene\t0\t+\r\n1\t6\t7\t.\n1\t6\t8\n"),
			want: "my gene@1[5 9] 1:6-7@1[6 7] 1:6-8@1[6 8]"},
		{about: "BED with spaces", name: "f.bed", text: "chr1 5  9 a\nchr1 6 7\n", want: "a@chr1[5 9] chr1:6-7@chr1[6 7]"},
		{about: "BED from R", name: "f.bed", text: "\"chr\"\t\"start\"\t\"end\"\n\"chr1\"\t1e+05\t100001\n", want: "chr1:100000-100001@chr1[100000 100001]"},
		{about: "BED, odd later rows", name: "f.bed", text: "c\t1\t2\ta\nc\t1\t2\t\"b\"\nc\t1\t2\t d \nc\t1\t2\t\xe9t\xe9\n#c\t1\t2\nc\t1\t2.5\n",
			want: "a@c[1 2] b@c[1 2] d@c[1 2] été@c[1 2] c:1-2.5@c[1 2.5]"},
		{about: "BED in a pipe", name: "<stdin>", text: "chr1\t5\t9\n", want: "chr1:5-9@chr1[5 9]"},
		{about: "BED beside BED", name: "<stdin>", text: "X\t5\t9\n", options: Options{Beside: "b.bed"}, want: "X:5-9@X[5 9]"},
		{about: "empty BED", name: "f.bed"},
	}...)
}

func refused() []readCase {
	whole := zipped(clean)
	return []readCase{
		{about: "empty file", want: "f.csv:1: the file is empty"},
		{about: "empty bound", text: "id,low,high\na,,2\n", want: "f.csv:2: low: the bound is empty"},
		{about: "word", text: "id,low,high\r\n\r\na,1,two\r\n", want: `f.csv:3: high: "two" is not a number`},
		{about: "after a multi-line cell", text: "id,low,high\n\"a\nb\",1,2\nc,x,2\n", want: `f.csv:4: low: "x" is not a number`},
		{about: "NaN", text: "low,high\nNaN,2\n", want: `f.csv:2: low: "NaN" is not a bound`},
		{about: "hexadecimal", text: "low,high\n0x10,20\n", want: `f.csv:2: low: "0x10" is not a number`},
		{about: "underscore", text: "low,high\n1_0,20\n", want: `f.csv:2: low: "1_0" is not a number`},
		{about: "reversed", text: "low,high\n3,2\n", want: "f.csv:2: low: the bounds are reversed"},
		{about: "low of inf", text: "low,high\ninf,inf\n", want: "f.csv:2: low: a low bound cannot be +inf"},
		{about: "high of -inf", text: "low,high\n-inf,-inf\n", want: "f.csv:2: high: a high bound cannot be -inf"},
		{about: "overflow", text: "low,high\n0,1e999\n", want: `f.csv:2: high: "1e999" is too large`},
		{about: "underflow", text: "low,high\n0,1e-999\n", want: `f.csv:2: high: "1e-999" is too small`},
		{about: "inexact", text: "low,high\n0,9007199254740993\n", want: `f.csv:2: high: "9007199254740993" is an integer that float64 cannot hold`},
		{about: "ambiguous comma", text: "low;high\n1;2\n1;1,234\n", want: `f.csv:3: high: "1,234" is ambiguous`},
		{about: "ambiguous point", text: "low;high\n1;1.234\n", want: `f.csv:2: high: "1.234" is ambiguous`},
		{about: "point among commas", text: "low\thigh\n0,5\t1.234\n", want: `f.csv:2: high: "1.234" is ambiguous`},
		{about: "comma among points", text: "low\thigh\n0.5\t1,234\n", want: `f.csv:2: high: "1,234" is ambiguous`},
		{about: "quoted comma", text: "low,high\n1,\"1,5\"\n", want: `f.csv:2: high: "1,5" has a comma`},
		{about: "split number", text: "id,low,high\na,1,5,2,5\n", want: "f.csv:2: column 4: the row has 5 cells"},
		{about: "short row", text: "id,low,high\na,1\n", want: "f.csv:2: high: the row ends before this column"},
		{about: "open quote", text: "id,low,high\n\"a,1,2\nb,3,4\n", want: "f.csv:2: id: a quote is opened and never closed"},
		{about: "second header", text: clean + clean, want: `f.csv:4: low: "low" is not a number`},
		{about: "data above the header", text: "a,1,2\n" + clean, want: "f.csv:1: this looks like data"},
		{about: "lone bound", text: "x_low,x_high,y_low\n1,2,3\n", want: `f.csv:1: y_low: the bound "y_low" has no partner`},
		{about: "lone bound in camel case", text: "xLow,xHigh,priceMin\n1,2,3\n", want: `f.csv:1: priceMin: the bound "priceMin" has no partner`},
		{about: "repeated bound", text: "xmin,xmax,x_low\n1,2,3\n", want: `f.csv:1: x_low: column 1, "xmin", is the same bound`},
		{about: "repeated id", text: "id,ID,low,high\n", want: "f.csv:1: ID: columns 1 and 2 are both named id"},
		{about: "unknown header", text: "on,off\n1,2\n", want: "f.csv:1: no column of this header is a bound"},
		{about: "no header, 3 numbers", text: "1,2,3\n", want: "f.csv:1: there is no header, and 3 numeric columns are ambiguous"},
		{about: "no header, a gap", text: "1,,3\n2,4,5\n", want: "f.csv:1: there is no header, and 3 numeric columns are ambiguous"},
		{about: "no header, two separators", text: "1,5 2,5\n", want: "f.csv:1: there is no header, and the separators"},
		{about: "named, bad first row", text: "a,,\nb,,x\nc,1,2\n", options: columns("id,low,high"), want: "f.csv:1: low: the bound is empty"},
		{about: "no header, empty first row", text: "a,,\nb,1,2\n", want: "f.csv:1: column 2: the bound is empty"},
		{about: "spreadsheet errors", text: "low,high\n#DIV/0!,#N/A\n1,2\n", want: `f.csv:2: low: "#DIV/0!" is not a number`},
		{about: "narrow columns", text: "low,high\n####,####\n1,2\n", want: `f.csv:2: low: "####" is not a number`},
		{about: "no header, spreadsheet error", text: "#N/A,5\n1,2\n", want: `f.csv:1: column 1: "#N/A" is not a number`},
		{about: "workbook", text: "PK\x03\x04....", want: "f.csv: this is an Excel workbook"},
		{about: "truncated gzip", text: whole[:len(whole)-4], want: "f.csv:4: the gzip data is truncated"},
		{about: "truncated gzip header", text: whole[:5], want: "f.csv: the gzip data is truncated"},
		{about: "truncated second member", text: whole + whole[:5], want: "f.csv:4: the gzip data is truncated"},
		{about: "bgzip cut between members", text: bgzipped(clean), want: "f.csv:4: the gzip data is truncated"},
		{about: "damaged gzip", text: whole[:len(whole)-8] + "12345678", want: "f.csv:4: the gzip data is damaged"},
		{about: "garbage after gzip padding", text: whole + "\x00\x00garbage here", want: "f.csv:4: the gzip data is damaged"},
		{about: "a sentence", text: "it goes from one place to another\n", want: "f.csv:1: found neither a header"},
		{about: "no limit", text: "low,high\n0,9223372036854775807\n", want: `f.csv:2: high: "9223372036854775807" is the limit of a 64-bit integer, which float64 cannot hold exactly; if it means no bound, write inf`},
		{about: "named, spreadsheet errors first", text: "c,#DIV/0!,#DIV/0!\nd,1,2\n", options: columns("id,low,high"), want: `f.csv:1: low: "#DIV/0!"`},
		{about: "named, spreadsheet errors alone", text: "c,#DIV/0!,#REF!\n", options: columns("id,low,high"), want: `f.csv:1: low: "#DIV/0!"`},
		{about: "named, words first", text: "c,TBD,TBD\nd,1,2\n", options: columns("id,low,high"), want: `f.csv:1: low: "TBD"`},
		{about: "y runs both ways", text: "top,bottom\n1,2\n4,3\n", want: "f.csv:3: top: this and bottom are in the other order on line 2"},
		{about: "negative size", text: "x,y,w,h\n1,2,-3,4\n", want: "f.csv:2: w: a size must be"},
		{about: "polygon", text: "x1,y1,x2,y2,x3,y3\n1,2,3,4,5,6\n", want: "f.csv:1: no column of this header is a bound"},
		{about: "American date", text: "start,end\n1/2/2024,3/2/2024\n", want: `f.csv:2: start: "1/2/2024" is a date`},
		{about: "German date", text: "start;end\n01.02.2024;03.02.2024\n", want: `f.csv:2: start: "01.02.2024" is a date`},
		{about: "no such day", text: "start,end\n2024-02-30,2024-03-01\n", want: `f.csv:2: start: "2024-02-30" is a date`},
		{about: "two orders", text: "start,end\n1/2/2024,3/2/2024\n1/2/2024,21/2/2024\n1/21/2024,inf\n", want: `f.csv:4: start: "1/21/2024" is a date whose day, month and year are in another order than on line 3`},
		{about: "against the given order", text: "start,end\n1/21/2024,inf\n", options: Options{DateOrder: DayFirst}, want: `f.csv:2: start: "1/21/2024" is a date whose day, month and year are in another order than --date-order dmy`},
		{about: "a stray cell after a time", text: "day hour low high\n1970-01-01 00:01 1 2\n1970-01-01 00:01 1 2 3\n", want: "f.csv:3: column 5: the row has 5 cells"},
		{about: "IP address", text: "start,end\n192.168.100.100,192.168.100.200\n", want: `f.csv:2: start: "192.168.100.100" looks like an IP address`},
		{about: "several points", text: "start,end\n1.234.567,inf\n", want: `f.csv:2: start: "1.234.567" has several points`},
		{about: "PostgreSQL range", text: "id,during\n1,\"[2024-01-01,2024-02-01)\"\n", want: "f.csv:1: during: each cell holds a whole range"},
		{about: "PostgreSQL range alone", text: "during\n\"[\"\"2024-01-01 09:00:00+00\"\",)\"\n", want: "f.csv:1: during: each cell holds a whole range"},
		{about: "Audacity", text: "1.0\t2.0\t\n\\\t100.0\t2000.0\n", want: "f.csv:2: this is a row of frequencies"},
		{about: "Audacity, far down", text: strings.Repeat("1.0\t2.0\ta\n", sampleRows) + "\\\t100.0\t2000.0\n", want: "f.csv:201: this is a row of frequencies"},
		{about: "Picard", text: "@HD\tVN:1.6\n@SQ\tSN:1\tLN:900\n1\t100\t200\t+\tt1\n", want: "f.csv:1: this is a Picard interval list"},
		{about: "CRAM", text: "CRAM\x03\x00....", want: "f.csv: this is a CRAM file; convert it with samtools"},
		{about: "time of day", text: "start,end\n09:00,10:00\n", want: `f.csv:2: start: "09:00" is a time without a date`},
		{about: "numbers after dates", text: "start,end\n" + strings.Repeat("2024-01-01,2024-01-02\n", 3) + "1,2\n", want: "f.csv:5: start: dates and plain numbers are mixed"},
		{about: "dates after numbers", text: "start,end\n-inf,inf\n1,2\n1,2\n2024-01-01,2024-01-02\n", want: "f.csv:5: start: dates and plain numbers are mixed"},

		{about: "VCF", text: "##fileformat=VCFv4.2\n##a\n#CHROM\tPOS\tID\tREF\tALT\n", want: "f.csv:1: this is VCF"},
		{about: "VCF rows", name: "f.bed", text: "X\t10\t.\tA\tG\t50\tPASS\t.\n", want: "f.bed:1: this is VCF"},
		{about: "VCF rows with numbers for ids", text: "chr1\t10\t99\tA\tG\t.\t.\tDP=3\n", want: "f.csv:1: this is VCF"},
		{about: "SAM", text: "@HD\tVN:1.6\n", want: "f.csv:1: this is SAM"},
		{about: "SAM rows", text: "r\t0\tchr1\t100\t60\t4M\t*\t0\t0\tACGT\tIIII\n", want: "f.csv:1: this is SAM"},
		{about: "BAM", text: bgzipped("BAM\x01...."), want: "f.csv: this is a BAM file; convert it with bedtools bamtobed -i FILE"},
		{about: "BEDPE", name: "f.bed", text: "2L\t0\t10\t3R\t0\t10\n", want: "f.bed:1: this is BEDPE"},
		{about: "BEDPE with a header", text: "chrom1,start1,end1,chrom2,start2,end2\n1,0,10,2,0,10\n", want: "f.csv:1: this is BEDPE"},
		{about: "WKT", text: "id,shape\na,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"\n", want: "f.csv:1: shape: this is WKT"},
		{about: "WKT alone", text: "LINESTRING (0 0, 1 2, 3 4)\n", want: "f.csv:1: this is WKT"},
		{about: "GeoJSON", text: "{\"bbox\": [0, 1, 2, 3]}\n", want: "f.csv:1: this is JSON"},
		{about: "a box in a cell, after a tab", text: "id\tbbox\na\t[0, 1, 10, 11]\n", want: "f.csv:1: bbox: each cell holds several numbers"},
		{about: "a box in a cell, no header", text: "a,\"[0, 1, 10, 11]\"\n", want: "f.csv:1: column 2: each cell holds several numbers"},
		{about: "reversed GFF", name: "f.gff", text: "c\t.\tgene\t6\t5\t.\t+\t.\t.\n", want: "f.gff:1: start: the bounds are reversed"},
		{about: "GFF from 0", name: "f.gff", text: "c\t.\tgene\t0\t5\t.\t+\t.\t.\n", want: "f.gff:1: start: GFF counts from 1"},
		{about: "GFF after FASTA", name: "f.gff", text: "##FASTA\nc\t.\tgene\t1\t5\t.\t+\t.\t.\n", want: "f.gff:2: this looks like a feature"},

		{about: "short BED", name: "f.bed", text: "chr1\t1\t2\nchr1\t5\n", want: "f.bed:2: end: the row ends before this column"},
		{about: "reversed BED", name: "f.bed", text: "chr1\t1\t2\nchr1\t9\t5\n", want: "f.bed:2: start: the bounds are reversed"},
		{about: "inexact BED", name: "f.bed", text: "c\t1\t2\nc\t1\t9007199254740993\n", want: "f.bed:2: end: \"9007199254740993\" is an integer"},
		{about: "thousands in BED", name: "f.bed", text: "chr1\t1\t1,234\n", want: `f.bed:1: end: "1,234" is ambiguous`},
		{about: "BED or not", name: "<stdin>", text: "X\t5\t9\n", want: `<stdin>:1: column 1: "X" could be a chromosome or an id`},
	}
}

func (c readCase) read(wrap func(io.Reader) io.Reader) (*File, error) {
	if c.name == "" {
		c.name = "f.csv"
	}
	return Read(wrap(strings.NewReader(c.text)), c.name, c.options)
}

// deliveries are the ways in which a file or a pipe can hand over its bytes.
func deliveries() []func(io.Reader) io.Reader {
	return []func(io.Reader) io.Reader{func(r io.Reader) io.Reader { return r }, iotest.OneByteReader, iotest.DataErrReader}
}

func TestRead(t *testing.T) {
	for _, c := range readable() {
		for _, wrap := range deliveries() {
			if f, err := c.read(wrap); err != nil {
				t.Errorf("%s: %v", c.about, err)
			} else if got := summary(f); got != c.want {
				t.Errorf("%s: got %q, want %q", c.about, got, c.want)
			}
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for _, c := range refused() {
		for _, wrap := range deliveries() {
			_, err := c.read(wrap)
			if _, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %s", c.about, err, c.want)
			}
		}
	}
}

func mustRead(t *testing.T, name, text string, options Options) *File {
	t.Helper()
	f, err := Read(strings.NewReader(text), name, options)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		clean:                         "[]",
		"id,low,high\n\xe9,1,2\n":     "[f:2: the text is not UTF-8",
		"chrom,start,end\nchr1,1,2\n": "[]",
		"start,end\n2024-01-01,2024-01-02T00:00Z\n":                                "[f:2: end: some dates have a time zone",
		"start,end\n2024-01-01 00:00:00.000000001,2024-01-01 00:00:00.000000002\n": "[f:2: start: rounding to float64",
		"low,high\n1,2\n1,2\n1,2\n1700000000.000000010,1700000000.000000020\n":     "[f:5: low: rounding to float64",
		"low,high\n0.1,0.100000000000000000\n0.12345678901234567890123,1\n":        "[]",
		"track\nctgA 10\t20\t30\n":                                                 "[f:2: this row has spaces as well as tabs",
		"id,low,high,a,b\n" + strings.Repeat("x,0,1,1,2\nx,0,1,5,9\n", 4):          "[f:1: matched on low/high; left out a/b",
		"id,low,high,a,b\n" + strings.Repeat("x,0,1,1,200\nx,0,1,5,900\n", 4):      "[]",
		"chr1,1,2\n":                          "[f:1: there is no header, so matched on column 2/column 3, across the values of column 1",
		"0,1\n0.5,1.5\n":                      "f:1: this row is read as an extent",
		"0,1\n5,15\n":                         "f:1: this row is read as an extent",
		"Title\n1,2\n":                        "f:1: this line is passed over as a title",
		"low\thigh\n500\t600\n1.000\t2.000\n": `[f:3: low: "1.000" is ambiguous`,
		"low\thigh\n0.500\t2.000\n":           "[]",
		"id,low,high\na,1,2\nTotal,1,2\n":     `[f: the last row, "Total", is read as an extent`,
		"id,low,high\n#a,1,2\n":               "[f:2: this row starts with #",
		"low,high,note\n1,2\n":                "[f:2: note: the row is shorter",
		"space,low,high\n,1,2\n":              "[f:2: space: the space is empty",
	} {
		if got := fmt.Sprint(mustRead(t, "f", text, Options{}).Warnings); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFarLookingAhead(t *testing.T) {
	comments := strings.Repeat("#\n", maxPeekLines+100)
	if _, err := Read(strings.NewReader(comments+clean), "f", Options{}); !strings.Contains(fmt.Sprint(err), "no header in the first 100,000 lines") {
		t.Errorf("below the limit: got %v", err)
	}
	if got := summary(mustRead(t, "f", comments+"a;1;2\n", columns("id,low,high"))); got != "a[1 2]" {
		t.Errorf("named: got %s", got)
	}
	if got := summary(mustRead(t, "f", "id,start,end\na,2/1/1970,inf\n"+comments+"b,13/1/1970,inf\n", Options{})); got != "a[86400 +Inf] b[1.0368e+06 +Inf]" {
		t.Errorf("an order that shows late: got %s", got)
	}
}

// endless counts what is taken of a line that never ends.
type endless struct{ taken int }

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = '7'
	}
	e.taken += len(p)
	return len(p), nil
}

func TestLongLine(t *testing.T) {
	for _, c := range []readCase{
		{name: "f.csv", want: "f.csv:1: "},
		{name: "f.csv", text: clean, want: "f.csv:4: "},
		{name: "f.csv", text: "id,low,high\n\"a\n", want: "f.csv:3: "},
		{name: "f.bed", text: "chr1\t1\t2\n", want: "f.bed:2: "},
	} {
		line := new(endless)
		_, err := c.read(func(r io.Reader) io.Reader { return io.MultiReader(r, line) })
		if !errors.Is(err, errLongLine) || !strings.HasPrefix(err.Error(), c.want) || line.taken > 3*maxLine {
			t.Errorf("after %q: got %v, with %d bytes read", c.text, err, line.taken)
		}
	}
	longest := strings.Repeat("a", maxLine-len(",1,2"))
	if got := mustRead(t, "f", "id,low,high\n"+longest+",1,2\n", Options{}).ID(0); got != longest {
		t.Errorf("the longest line gave an id of %d bytes", len(got))
	}
}

func TestReadAllocatesByTheFile(t *testing.T) {
	const rows = 20_000
	for name, text := range map[string]string{
		"f.bed": strings.Repeat("chr1\t100\t200\tgene\t0\t+\nchr2\t1\t2\n", rows/2),
		"f.csv": "id,low,high\n" + strings.Repeat("a,0.25,123456.78901234567\n\"b\",1e-3,5E2\n", rows/2),
	} {
		if allocations := testing.AllocsPerRun(1, func() { mustRead(t, name, text, Options{}) }); allocations > rows/10 {
			t.Errorf("%s: %v allocations for %d rows", name, allocations, rows)
		}
	}
}

func TestAlign(t *testing.T) {
	subscriptions := mustRead(t, "s", "space,x_low,x_high,y_low,y_high\nair,1,2,3,4\nsea,1,2,3,4\n", Options{})
	updates := mustRead(t, "u", "Y Min,Y Max,minx,maxx,space\n7,8,5,6,sea\n7,8,5,6,land\n", Options{})
	if err := Align(subscriptions, updates); err != nil {
		t.Fatal(err)
	}
	if got := summary(updates); got != "1@sea[5 6 7 8] 2@land[5 6 7 8]" || !slices.Equal(updates.Set.Spaces, []int32{1, 2}) {
		t.Errorf("got %s in spaces %v", got, updates.Set.Spaces)
	}

	for spaces, want := range map[string]string{
		"air\nsea": "[]", "Air\n1": `[u: "air" and "Air" are different`, "air\n1.0": `[u: "1" and "1.0" are different`, "chr1": "[u: no routing space is in both",
	} {
		updates := mustRead(t, "u", "low,high,space\n1,2,"+strings.ReplaceAll(spaces, "\n", "\n1,2,"), Options{})
		if err := Align(mustRead(t, "s", "low,high,space\n1,2,air\n1,2,1\n", Options{}), updates); err != nil || !strings.HasPrefix(fmt.Sprint(updates.Warnings), want) {
			t.Errorf("%q: got %v and %v, want %s", spaces, err, updates.Warnings, want)
		}
	}

	for _, c := range []struct {
		subscriptions, updates, want string
		options                      Options
	}{
		{"t_start,t_end", "low,high", "<nil>", Options{}},
		{"from,to\n1,2", "low,high", "<nil>", columns("from=low,to=high")},
		{"low,high", "low,high", `s:1: there is no column "chorm"`, columns("chorm=space")},
		{"xlo,xhi,ylo,yhi", "xlo,xhi,zlo,zhi", `s:1: ylo: u lacks the dimension "y"`, Options{}},
		{"low,high", "xlo,xhi,ylo,yhi", `u:1: xlo: s lacks the dimension "x"`, Options{}},
		{"low,high", "space,low,high", "s:1: there is no column space", Options{}},
	} {
		err := Align(mustRead(t, "s", c.subscriptions, c.options), mustRead(t, "u", c.updates, c.options))
		if !strings.HasPrefix(fmt.Sprint(err), c.want) {
			t.Errorf("%s with %s: got %v, want %s", c.subscriptions, c.updates, err, c.want)
		}
	}
}

func TestAlignFollowsTheCaller(t *testing.T) {
	subscriptions, updates := mustRead(t, "s", "xlo,xhi,ylo,yhi\n1,2,3,4\n", Options{}), mustRead(t, "u", "vlo,vhi,ulo,uhi\n7,8,5,6\n", Options{})
	updates.DimNames = []string{"y", "x"}
	built := &File{Set: ddm.Set{Dims: 2, Bounds: []float64{7, 8, 5, 6}}, DimNames: []string{"y", "x"}}
	for _, f := range []*File{updates, built} {
		if err := Align(subscriptions, f); err != nil || summary(f) != "1[5 6 7 8]" {
			t.Errorf("got %s, %v", summary(f), err)
		}
	}
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}
