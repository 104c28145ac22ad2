package extentio

import (
	"bytes"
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

	text    decode.Text
	err     error // why text has no more to give
	buf     []byte
	start   int  // of the bytes in buf not yet handed out
	cr, lf  int  // where the next of each is in buf, or len(buf); stale when below start
	afterCR bool // an LF that comes next ends no line of its own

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
	if s.err == nil || errors.Is(s.err, io.EOF) {
		return nil
	}
	return &Error{File: s.name, Line: s.line + len(s.ahead) + 1, Err: decode.WithoutPath(s.err)}
}

func (s *source) scan() ([]byte, error) {
	for {
		if s.afterCR && s.start < len(s.buf) {
			if s.afterCR = false; s.buf[s.start] == '\n' {
				s.start++
			}
		}
		end := s.lineEnd()
		switch {
		case end-s.start > maxLine:
			s.err = errLongLine
			return nil, s.failure()
		case end < len(s.buf):
			s.afterCR = s.buf[end] == '\r'
			return s.take(end, end+1), nil
		case s.err == nil:
			s.fill()
		case !errors.Is(s.err, io.EOF):
			return nil, s.failure() // a line that a fault cut short is never handed out
		case end > s.start:
			return s.take(end, end), nil
		default:
			return nil, io.EOF
		}
	}
}

// lineEnd remembers where it found each of CR and LF, so that a file with only one of them is not
// searched again for the other at every line.
func (s *source) lineEnd() int {
	if s.lf < s.start {
		s.lf = s.indexOf('\n', s.start)
	}
	if s.cr < s.start {
		s.cr = s.indexOf('\r', s.start)
	}
	return min(s.cr, s.lf)
}

func (s *source) indexOf(c byte, from int) int {
	if i := bytes.IndexByte(s.buf[from:], c); i >= 0 {
		return from + i
	}
	return len(s.buf)
}

func (s *source) take(end, next int) []byte {
	line := s.buf[s.start:end:end]
	s.start = next
	if len(line) > 0 && line[0] == decode.UTF8Mark[0] { // on any line, as files get joined with cat
		return bytes.TrimPrefix(line, []byte(decode.UTF8Mark))
	}
	return line
}

// fill reads more after a part of a line.
func (s *source) fill() {
	rest := s.buf[s.start:]
	if len(rest) == cap(s.buf) {
		s.buf = append(make([]byte, 0, 2*len(rest)), rest...)
	} else if s.start > 0 {
		s.buf = append(s.buf[:0], rest...)
	}
	kept := len(rest)
	n, err := s.text.Read(s.buf[kept:cap(s.buf)])
	s.buf, s.start, s.err = s.buf[:kept+n], 0, err
	s.cr, s.lf = s.indexOf('\r', kept), s.indexOf('\n', kept)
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
