// Package words trims, compares and quotes the text of cells.
package words

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Trim drops the white space around a cell, no-break spaces and padding NULs too.
func Trim(cell []byte) []byte {
	if len(cell) == 0 || isGraphicASCII(cell[0]) && isGraphicASCII(cell[len(cell)-1]) {
		return cell
	}
	return trimSlowly(cell)
}

func trimSlowly(cell []byte) []byte {
	if !utf8.Valid(cell) {
		return bytes.Trim(cell, " \t\x00")
	}
	return bytes.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == 0 || r == '\u200b' })
}

func isGraphicASCII(c byte) bool { return c-'!' <= '~'-'!' }

// Fold makes equal the spellings of a keyword or a column's name.
func Fold[Text string | []byte](cell Text) string {
	return string(bytes.ToLower(norm.NFKC.Bytes(Trim([]byte(cell)))))
}

// Of cuts a name into words in lower case, at punctuation and where a capital follows a small letter.
func Of(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range norm.NFKC.String(name) {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
	})
}

// Key is a name in lower case and without punctuation.
func Key(name string) string { return strings.Join(Of(name), "") }

// IsMissing knows how spreadsheets, R, pandas and databases write an empty cell.
func IsMissing(cell []byte) bool {
	if len(cell) > 0 && cell[0]-'0' <= 9 { // the usual case, which need not be folded
		return false
	}
	return slices.Contains([]string{"", "na", "nan", "nat", "n/a", "#n/a", "<na>", "null", "none", `\n`}, Fold(cell))
}

// AllDigits reports text with nothing but the digits 0 to 9, as empty text is.
func AllDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// Quote quotes a cell for a message: short, and with no control character left to reach a terminal.
func Quote[Text string | []byte](cell Text) string {
	const most = 40
	if len(cell) > most {
		return strconv.Quote(strings.ToValidUTF8(string(cell[:most]), "")) + "..."
	}
	return strconv.Quote(string(cell))
}

// QuoteIfNeeded is like Quote, but leaves short, printable text as it is.
func QuoteIfNeeded(text string) string {
	if quoted := Quote(text); quoted != `"`+text+`"` {
		return quoted
	}
	return text
}

// List joins items as a sentence does: "a, b and c". Of many, it names the first few.
func List(items []string) string {
	const most = 4
	if len(items) > most+1 {
		items = append(items[:most:most], strconv.Itoa(len(items)-most)+" more")
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
