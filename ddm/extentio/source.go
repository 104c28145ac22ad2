package extentio

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/decode"
)

const (
	maxLine     = 1 << 20
	firstBuffer = 64 << 10

	// How far a reader may look ahead, for a header, or in a log for a cell that settles a doubt.
	maxPeekLines = 100_000
	maxPeekBytes = 4 << 20
)

var errLongLine = errors.New("the line is longer than 1 MiB; check that this is a text file with one extent a line, and drop very long columns such as geometry")

// A source hands out the lines of one file, whatever ends them, in bounded memory.
type source struct {
	name    string
	options Options
	line    int   // the number of the line that next returned last
	read    int64 // bytes that next has returned

	text  decode.Text
	lines *bufio.Scanner

	ahead      [][]byte // lines that peek has seen and next has not returned
	aheadBytes int
	looksFar   bool // peek has no limit

	warnings []*Error
	warned   map[string]bool
}

// next returns the next line, which is valid until the next call of next or peek, or io.EOF.
func (s *source) next() (line []byte, err error) {
	if len(s.ahead) > 0 {
		line, s.ahead = s.ahead[0], s.ahead[1:]
		s.aheadBytes -= len(line)
	} else if line, err = s.scan(); err != nil {
		return nil, err
	}
	s.line++
	s.read += int64(len(line)) + 1
	return line, nil
}

// peek returns the line that comes i lines after the next one. It reports false at the end of the
// file, at a fault, which next will meet in its turn, and when that is too far to look.
func (s *source) peek(i int) ([]byte, bool) {
	for len(s.ahead) <= i {
		if s.isFull() && !s.looksFar {
			return nil, false
		}
		line, err := s.scan()
		if err != nil {
			return nil, false
		}
		s.ahead = append(s.ahead, bytes.Clone(line))
		s.aheadBytes += len(line)
	}
	return s.ahead[i], true
}

func (s *source) isFull() bool { return len(s.ahead) >= maxPeekLines || s.aheadBytes >= maxPeekBytes }

// skip drops n lines that peek has seen.
func (s *source) skip(n int) {
	for range n {
		_, _ = s.next() // cannot fail: the line is in memory
	}
}

// failure returns the fault that stopped the reading, if any did.
func (s *source) failure() error {
	err := s.lines.Err()
	if err == nil {
		return nil
	}
	if errors.Is(err, bufio.ErrTooLong) {
		err = errLongLine
	}
	return &Error{File: s.name, Line: s.line + len(s.ahead) + 1, Err: decode.WithoutPath(err)}
}

// cutLine never hands out a line that a fault cut short.
func (s *source) cutLine(data []byte, atEOF bool) (int, []byte, error) {
	return bufio.ScanLines(data, atEOF && s.lines.Err() == nil)
}

func (s *source) scan() ([]byte, error) {
	if !s.lines.Scan() {
		return nil, cmp.Or(s.failure(), io.EOF)
	}
	return bytes.TrimPrefix(s.lines.Bytes(), []byte(decode.UTF8Mark)), nil // on any line, as files get joined with cat
}

// lineFeeds turns each CR that is not followed by an LF into one, so that all lines end in LF.
// It does not wait to see what follows the last byte of a read, since that could hold up a live log.
type lineFeeds struct {
	io.Reader
	afterCR bool // the last byte was a CR, so an LF that comes next is dropped
}

func (r *lineFeeds) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if n > 0 {
		drop := r.afterCR && p[0] == '\n'
		if r.afterCR = p[n-1] == '\r'; drop {
			n = copy(p, p[1:n])
		}
	}
	for rest := p[:n]; ; {
		at := bytes.IndexByte(rest, '\r')
		if at < 0 {
			return n, err
		}
		if at+1 == len(rest) || rest[at+1] != '\n' {
			rest[at] = '\n'
		}
		rest = rest[at+1:]
	}
}

const notUTF8 = "the text is not UTF-8, so it is read as Windows-1252; if that is wrong, pass --encoding"

// utf8 returns a cell as UTF-8.
func (s *source) utf8(cell []byte, line int) []byte {
	if utf8.Valid(cell) {
		return cell
	}
	s.warn(line, "", notUTF8)
	return decode.Cell(cell)
}

// warn records each reason once, at its first place.
func (s *source) warn(line int, column, reason string) {
	if !s.warned[reason] {
		s.warned[reason] = true
		s.warnings = append(s.warnings, &Error{File: s.name, Line: line, Column: column, Err: errors.New(reason)})
	}
}

func (s *source) errorf(line int, column, format string, args ...any) *Error {
	return &Error{File: s.name, Line: line, Column: column, Err: fmt.Errorf(format, args...)}
}
