package protocol

import (
	"fmt"
	"strings"
)

// A Cause says why a program gave no answer, in words that follow its name.
type Cause string

// The causes.
const (
	Missing  Cause = "cannot be started"
	Crashed  Cause = "crashed"
	Hung     Cause = "ran out of time"
	Nonsense Cause = "printed nonsense"
	Refused  Cause = "cannot do this"
	Wrong    Cause = "gave a wrong answer" // for the caller to find
)

// CauseOf returns the cause with which the reason of a failed row starts.
func CauseOf(reason string) Cause { return Cause(strings.Split(reason, ":")[0]) }

// A Failure is the error of a program. The only other error of this package is that of a context.
type Failure struct {
	Program string
	Cause   Cause
	Detail  string // one short line, in which the program's own words are quoted
}

func (f *Failure) Error() string { return fmt.Sprintf("%s %s: %s", f.Program, f.Cause, f.Detail) }

// Fail makes a Failure, without the name of its program.
func Fail(cause Cause, format string, arguments ...any) *Failure {
	return &Failure{Cause: cause, Detail: fmt.Sprintf(format, arguments...)}
}

// kept is how many bytes of each end of a program's standard error are reported.
const kept = 300

// An excerpt keeps both ends of what is written to it. Go names a fault at the start of its trace, and Python at the end.
type excerpt struct {
	head, tail []byte
	cut        bool
}

func (e *excerpt) Write(text []byte) (int, error) {
	first := min(len(text), kept-len(e.head))
	e.head, e.tail = append(e.head, text[:first]...), append(e.tail, text[first:]...)
	if extra := len(e.tail) - kept; extra > 0 {
		e.tail, e.cut = append(e.tail[:0], e.tail[extra:]...), true
	}
	return len(text), nil
}

func (e *excerpt) String() string {
	if e.cut {
		return strings.TrimSpace(string(e.head) + " [...] " + string(e.tail))
	}
	return strings.TrimSpace(string(e.head) + string(e.tail))
}
