package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

type genCommand struct {
	Extents   count              `required:"" placeholder:"N" help:"The number of extents in both files together."`
	Alpha     float64            `required:"" placeholder:"A" help:"The overlapping degree: the extents' total volume over that of the space."`
	Dims      count              `default:"1" placeholder:"D" help:"The number of dimensions (default: ${default})."`
	Seed      uint64             `default:"1" placeholder:"S" help:"The same seed gives the same files (default: ${default})."`
	Lengths   workload.Lengths   `default:"fixed" enum:"fixed,lognormal" placeholder:"fixed|lognormal" help:"How the sides vary (default: ${default})."`
	Placement workload.Placement `default:"uniform" enum:"uniform,clustered" placeholder:"uniform|clustered" help:"Where the extents lie (default: ${default})."`
	Share     *float64           `placeholder:"F" help:"The part of the extents that are subscriptions, such as 0.1 (default: half)."`

	Subscriptions string `arg:"" help:"The file to write the subscription extents to; - is standard output."`
	Updates       string `arg:"" help:"The file to write the update extents to."`
}

func (*genCommand) Help() string {
	return `The space has side 10^6, and an extent has side 10^6 * (A/N)^(1/D). The defaults are the paper's workload.

Example:

	ddm gen --extents 500000 --alpha 1 --seed 7 subscriptions.csv updates.csv`
}

func (c *genCommand) Run(s *session) error {
	spec := workload.Spec{Extents: int(c.Extents), Alpha: c.Alpha, Dims: int(c.Dims), Seed: c.Seed, Lengths: c.Lengths, Placement: c.Placement}
	if c.Dims == 0 {
		return usageError{fmt.Errorf("dims must be from 1 to %d: got 0", ddm.MaxDims)}
	}
	if c.Share != nil {
		if spec.Share = *c.Share; spec.Share == 0 {
			return usageError{errors.New("the share of subscriptions must be above 0 and below 1: got 0")}
		}
	}
	if err := spec.Validate(); err != nil {
		return usageError{err}
	}
	if need, free := 16*int64(c.Extents)*int64(c.Dims), memory.Available(); need > free {
		return fmt.Errorf("the extents need %d MB of memory, and %d MB are free; ask for fewer", need/1e6, free/1e6)
	}
	first, err := s.create(c.Subscriptions)
	if err != nil {
		return err
	}
	second, err := s.create(c.Updates)
	if err != nil {
		return err
	}
	if collide(first, second) {
		return usageError{errors.New("the subscriptions and the updates need a file each")}
	}

	s.progress.begin("generating", 0)
	subscriptions, updates, err := spec.Generate()
	if err != nil {
		return err
	}
	s.progress.begin("writing", int64(c.Extents))
	written := make(chan error, 1)
	go func() { written <- writeSet(second, updates, "U", s.progress) }()
	if err := writeSet(first, subscriptions, "S", s.progress); err != nil {
		return err
	}
	if err := <-written; err != nil {
		return err
	}
	return s.commit(first, second)
}

// collide reports two outputs that would overwrite or garble each other.
func collide(a, b *output) bool {
	if a.target != "" && b.target != "" {
		return a.target == b.target
	}
	return os.SameFile(a.old, b.old) && a.name != os.DevNull
}

func writeSet(w io.Writer, set ddm.Set, idPrefix string, p *progress) error {
	if err := extentio.WriteSet(rowCounter{w, p}, set, idPrefix); !isClosedPipe(err) {
		return err
	}
	return nil // the other file is still wanted
}

// A rowCounter reports the rows that pass through it.
type rowCounter struct {
	io.Writer
	progress *progress
}

func (c rowCounter) Write(p []byte) (int, error) {
	c.progress.done.Add(int64(bytes.Count(p, []byte{'\n'})))
	return c.Writer.Write(p)
}
