package codec

import (
	"bytes"
	"regexp"
	"strings"
)

// This file knows the marks that a spreadsheet leaves on a table that it saves.
// Such a table is refused, since it may have lost digits of its seeds and times.

const resavedAdvice = "A spreadsheet seems to have saved this file again, which can lose digits. " +
	"Put back the file that was measured, and open only a copy in a spreadsheet"

// resavedHeader says how a header that starts with the names was rewritten, or returns "".
func resavedHeader(content []byte, names []string) string {
	if bytes.HasPrefix(content, []byte("\xff\xfe")) || bytes.HasPrefix(content, []byte("\xfe\xff")) {
		return "the text is UTF-16, not UTF-8"
	}
	first, _, _ := bytes.Cut(bytes.TrimPrefix(content, []byte(ByteOrderMark)), []byte("\n"))
	header := strings.TrimSpace(strings.ReplaceAll(string(first), `"`, ""))
	switch {
	case strings.HasPrefix(header, "sep="):
		return "the first line names a separator"
	case strings.HasPrefix(header, strings.Join(names, ";")):
		return "the columns are separated by semicolons, not commas"
	case strings.HasPrefix(header, strings.Join(names, "\t")):
		return "the columns are separated by tabs, not commas"
	case strings.Contains(header, "\r"):
		return "the lines end in carriage returns alone"
	case strings.HasSuffix(header, ","):
		return "the header has empty columns at its end"
	}
	return ""
}

// resaved says how a cell that does not parse was rewritten, or returns "".
func (c Column) resaved(text string) string {
	matches := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }
	switch {
	case matches(`^\d([.,]\d+)?E\+\d+$`):
		return "it was shortened to scientific notation"
	case !c.IsText && matches(`^\d[\d.,]*,\d+(\.\d+)?(E[-+]\d+)?$`):
		return "it has a comma, as a decimal mark or between thousands"
	}
	return ""
}
