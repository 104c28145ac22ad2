// Package protocol times a matcher that is a program of its own, in any
// language, over its standard input and output. docs/protocol.md describes the messages.
package protocol

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// version is the first word that a program reads.
const version = "ddm-1"

// A Result is what a program must have stored when its clock stops.
type Result string

// The results.
const (
	List         Result = "list"          // the pairs, in any order and layout
	FreshMatrix  Result = "fresh-matrix"  // a bit for each pair, in memory that is new from the system
	ReusedMatrix Result = "reused-matrix" // the same in resident memory, which the call clears
	Changes      Result = "changes"       // the pairs that a batch of moves begins and ends
)

// A Problem is all that one process is given.
type Problem struct {
	Subscriptions, Updates ddm.Set
	Result                 Result
	Threads                int

	// The rest is for Changes only.

	// Moves holds for each move the extent's place, counting the subscriptions first, and then its new bounds.
	Moves []float64
	// Batch is the number of moves in one call.
	Batch int
	// Ticks is the number of equal parts in which a call's moves are made. If it is 0, they are made one at a time.
	Ticks int
}

// dims allows for the zero Set, which has none.
func (p *Problem) dims() int { return max(p.Subscriptions.Dims, p.Updates.Dims, 1) }

// MoveSize returns the number of values in one move.
func (p *Problem) MoveSize() int { return 1 + 2*p.dims() }

// Write sends what a program reads before it says that it is ready.
func (p *Problem) Write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 8*block) // it keeps the first error for Flush
	fmt.Fprintln(out, version, p.Result, max(p.Threads, 1), p.dims(), p.Subscriptions.Len(), p.Updates.Len())
	writeFloats(out, p.Subscriptions.Bounds)
	writeFloats(out, p.Updates.Bounds)
	if p.Result == Changes {
		fmt.Fprintln(out, len(p.Moves)/p.MoveSize(), p.Batch, p.Ticks)
		writeFloats(out, p.Moves)
	}
	return out.Flush()
}

// ReadProblem is the first thing that a program in Go does. It trusts the sizes that it is sent.
func ReadProblem(r *bufio.Reader) (*Problem, error) {
	var (
		p                                   Problem
		dims, subscriptions, updates, moves int
	)
	if _, err := fmt.Fscanf(r, version+" %s %d %d %d %d\n", &p.Result, &p.Threads, &dims, &subscriptions, &updates); err != nil {
		return nil, fmt.Errorf("reading a header of protocol %s: %w", version, err)
	}
	p.Subscriptions = ddm.Set{Dims: dims, Bounds: make([]float64, 2*dims*subscriptions)}
	p.Updates = ddm.Set{Dims: dims, Bounds: make([]float64, 2*dims*updates)}
	if err := readFloats(r, p.Subscriptions.Bounds, p.Updates.Bounds); err != nil || p.Result != Changes {
		return &p, err
	}
	if _, err := fmt.Fscanf(r, "%d %d %d\n", &moves, &p.Batch, &p.Ticks); err != nil {
		return nil, fmt.Errorf("reading the number of moves: %w", err)
	}
	p.Moves = make([]float64, moves*p.MoveSize())
	return &p, readFloats(r, p.Moves)
}

// block is a number of values or pairs. It keeps buffers too small to show in a program's peak memory.
const block = 8192

func writeFloats(out *bufio.Writer, values []float64) {
	for part := range slices.Chunk(values, block) {
		_ = binary.Write(out, binary.LittleEndian, part) // Flush tells
	}
}

func readFloats(r io.Reader, lists ...[]float64) error {
	buffer := make([]byte, 8*block)
	for _, values := range lists {
		for part := range slices.Chunk(values, block) {
			if _, err := io.ReadFull(r, buffer[:8*len(part)]); err != nil {
				return fmt.Errorf("the problem is cut short: %w", err)
			}
			_, _ = binary.Decode(buffer, binary.LittleEndian, part) // the buffer is large enough
		}
	}
	return nil
}
