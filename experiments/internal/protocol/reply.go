package protocol

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"
	"time"
)

// A Reply describes one call. A program must tell Pairs and Seconds; what else it leaves out is 0.
type Reply struct {
	Answer
	Seconds float64 `json:"seconds"`
	// CutOff says that the program gave up, as Request.CutOff allowed. Nothing else is then set.
	CutOff bool `json:"cut_off"`
	// Phases holds the seconds of each phase of ddm.Stats, in its order.
	Phases       [5]float64 `json:"phases"`
	BuildSeconds float64    `json:"build_seconds,omitempty"` // the same as Phases[2], for a program that has no others
	ScratchBytes int64      `json:"scratch_bytes"`
	Allocations  int64      `json:"allocations"`
	// PeakBytes is the peak of resident memory so far, over that with just the problem read.
	PeakBytes int64 `json:"peak_bytes"`
	// Where there are ticks, TickSeconds has the time of each, and LoadSeconds that of adding the extents beforehand.
	TickSeconds []float64 `json:"tick_seconds"`
	LoadSeconds float64   `json:"load_seconds"`
	// Ended is how many of the pairs that follow, the last ones, have ceased to match in a tick.
	Ended int64 `json:"ended,omitempty"`

	Watched Watched `json:"-"`
}

// A message is a line from a program. Its pairs and seconds are negative if it leaves them out.
type message struct {
	Reply
	Sum    *uint64 `json:"checksum"` // it hides that of Reply, to tell what is absent from what is 0
	Cannot *string `json:"cannot"`

	start string // of the line, for errors
}

// longestLine bounds the memory that a program's output can take.
const longestLine = 1 << 20

const logAdvice = "anything else belongs on standard error"

func readMessage(r *bufio.Reader) (message, error) {
	const shown = 80
	line, err := r.ReadSlice('\n')
	line = bytes.TrimSpace(line)
	m := message{Reply: Reply{Answer: Answer{Pairs: -1}, Seconds: -1}, start: string(line[:min(len(line), shown)])}
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		return m, Fail(Nonsense, "a line of over %d bytes, which starts %q", longestLine, m.start)
	case err != nil:
		return m, err
	case !bytes.HasPrefix(line, []byte("{")):
		return m, Fail(Nonsense, "%q where a JSON object was due; %s", m.start, logAdvice)
	}
	if err := json.Unmarshal(line, &m); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return m, Fail(Nonsense, "in %q, %s must be of type %v", m.start, wrong.Field, wrong.Type)
		}
		return m, Fail(Nonsense, "%q is not JSON: %v", m.start, err)
	}
	if m.Cannot != nil {
		return m, Fail(Refused, "it says %.200q", *m.Cannot)
	}
	return m, nil
}

// check is for the reply to a call, which came after the given time. The program had said with the line ready that it was ready.
func (m *message) check(request Request, waited time.Duration, ready string) error {
	const coarseClock = 0.02 // seconds
	switch {
	case m.CutOff && request.CutOff > 0:
	case m.CutOff:
		return Fail(Nonsense, "it gave up, though the request set no cut-off")
	case m.start == "{}" && ready != "{}":
		return Fail(Nonsense, "%q before the line {} that says it is ready; %s", ready, logAdvice)
	case m.Seconds < 0 || m.Pairs < 0:
		return Fail(Nonsense, "the reply %q lacks seconds or pairs, or has a negative number; %s", m.start, logAdvice)
	case m.Seconds > 1.01*waited.Seconds()+coarseClock:
		return Fail(Nonsense, "a time of %g s for a call that it answered in %.3g s; it must be elapsed time, in seconds", m.Seconds, waited.Seconds())
	case m.Sum != nil && request.Visit != nil:
		return Fail(Nonsense, "a checksum where the request was for the pairs")
	}
	return nil
}

// readPairs keeps no pairs, so that any number takes the same memory. The last ended ones are taken off the checksum.
func readPairs(r *bufio.Reader, pairs, ended int64, subscriptions, updates int, visit func(subscription, update int)) (Answer, error) {
	const repeats = 1 << 16 // a small input may have more pairs than can be, so that a repeated one can be named
	var a Answer
	if pairs > max(int64(subscriptions)*int64(updates), repeats) {
		return a, Fail(Nonsense, "%d pairs of %d subscriptions and %d updates", pairs, subscriptions, updates)
	}
	buffer := make([]byte, 8*block)
	for a.Pairs < pairs {
		part := buffer[:8*min(pairs-a.Pairs, block)]
		if _, err := io.ReadFull(r, part); err != nil {
			return a, err
		}
		for ; len(part) > 0; part = part[8:] {
			s, u := binary.LittleEndian.Uint32(part), binary.LittleEndian.Uint32(part[4:])
			if s >= uint32(subscriptions) || u >= uint32(updates) {
				rest, _ := r.Peek(r.Buffered())
				if line := regexp.MustCompile(`^[\t\r\pL\pN\pP\pZ -~\x1b]{2,}\n`).Find(slices.Concat(part, rest)); line != nil {
					return a, Fail(Nonsense, "%.80q where a pair was due; %s", bytes.TrimSpace(line), logAdvice)
				}
				return a, Fail(Nonsense, "the pair (%d, %d), but there are %d subscriptions and %d updates, each counted from 0", s, u, subscriptions, updates)
			}
			if a.Pairs >= pairs-ended {
				a.Remove(int(s), int(u))
			} else if a.Add(int(s), int(u)); visit != nil {
				visit(int(s), int(u))
			}
		}
	}
	return a, nil
}
