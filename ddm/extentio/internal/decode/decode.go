// Package decode turns the bytes of a file into text: it undoes compression and encodings.
package decode

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// UTF8Mark is the byte-order mark of UTF-8.
const UTF8Mark = "\xef\xbb\xbf"

const (
	gzipMagic = "\x1f\x8b"

	bufferBytes = 64 << 10
	magicBytes  = 8
	gzipLayers  = 3 // a download can be zipped twice; a file that unzips to itself must end
)

// Text is a file's content in UTF-8, except that the bytes of an undeclared code page pass through.
type Text struct {
	io.Reader
	Encoding string // that the file or the user declared; empty if neither did
	Gzipped  bool
}

// Open tells compression and wide encodings by content. Other text has the encoding of the WHATWG
// label, unless that is empty.
func Open(r io.Reader, label string) (text Text, err error) {
	for layer := 0; ; layer++ {
		buffered := bufio.NewReaderSize(r, bufferBytes)
		head, err := buffered.Peek(magicBytes)
		if err != nil && !errors.Is(err, io.EOF) {
			return text, err
		}
		if !bytes.HasPrefix(head, []byte(gzipMagic)) {
			text = Text{Reader: buffered, Gzipped: layer > 0}
			err = text.decode(head, label)
			return text, err
		}
		if layer == gzipLayers {
			return text, errors.New("gzipped too many times over; unpack it first")
		}
		if r, err = newGzipReader(buffered); err != nil {
			return text, err
		}
	}
}

func (t *Text) decode(head []byte, label string) (err error) {
	if advice := foreignFormat(head); advice != "" {
		return errors.New(advice)
	}
	if bytes.HasPrefix(head, []byte(UTF8Mark)) {
		t.Encoding = "UTF-8 with a byte-order mark"
		return nil
	}
	found, name := wideEncoding(head)
	switch {
	case found != nil:
		t.Encoding = name
	case label == "":
		return nil
	default:
		if found, err = htmlindex.Get(label); err != nil {
			return err
		}
		t.Encoding = label
	}
	t.Reader = transform.NewReader(t.Reader, found.NewDecoder())
	return nil
}

// Cell returns a cell in UTF-8. One that is not valid as such is taken as Windows-1252.
func Cell(cell []byte) []byte {
	if utf8.Valid(cell) {
		return cell
	}
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(cell) // every byte decodes
	return decoded
}

// WithoutPath keeps a message from naming its file twice.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by its zero bytes.
func wideEncoding(head []byte) (found encoding.Encoding, name string) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case starts("\xff\xfe"), starts("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case len(head) < 4:
		return nil, ""
	case head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case head[0] == 0 && head[1] != 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	}
	return nil, ""
}

// foreignFormat says what to do with a file that is no text at all.
func foreignFormat(head []byte) string {
	const cramAdvice = "this is a CRAM file; convert it with samtools view -b -T REFERENCE.fa FILE | bedtools bamtobed -i stdin"
	for _, format := range []struct{ magic, advice string }{
		{"PK\x03\x04", "this is an Excel workbook or a zip archive; save the sheet as CSV, or unpack the archive"},
		{"\xd0\xcf\x11\xe0", "this is an Excel workbook; save the sheet as CSV"},
		{"PAR1\x15", "this is a Parquet file; export it as CSV"},
		{"SQLite f", "this is an SQLite database or a GeoPackage; export the bounds as CSV"},
		{"\x00\x00\x27\x0a", "this is a shapefile; export the bounds as CSV"},
		{"\xeb\xf2\x89\x87", "this is a bigBed file; convert it with bigBedToBed"},
		{"\x26\xfc\x8f\x88", "this is a bigWig file; convert it with bigWigToBedGraph"},
		{"BAM\x01", "this is a BAM file; convert it with bedtools bamtobed -i FILE"},
		{"CRAM\x02", cramAdvice},
		{"CRAM\x03", cramAdvice},
		{"BCF\x02", "this is a BCF file; convert it with bcftools query -f '%CHROM\\t%POS0\\t%END\\t%ID\\n' FILE"},
		{"BZh91AY&", "this is compressed with bzip2; pipe it in through bzcat"},
		{"\xfd7zXZ", "this is compressed with xz; pipe it in through xzcat"},
		{"\x28\xb5\x2f\xfd", "this is compressed with zstd; pipe it in through zstdcat"},
	} {
		if bytes.HasPrefix(head, []byte(format.magic)) {
			return format.advice
		}
	}
	return ""
}
