package compare

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

type program protocol.Program

// call runs a process of its own, so that none is alive while another contender is timed.
func (p program) call(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
	restore := func() {}
	if c.Matrix == record.FreshMatrix {
		_, restore = host.ForgoHugePages() // the process inherits this
	}
	process, err := protocol.Program(p).Start(ctx, problemOf(c))
	restore()
	if err != nil {
		return record.Measurement{}, err
	}
	defer process.Close()
	var untimed protocol.Reply
	var reply protocol.Reply
	timed := func() (err error) {
		reply, err = process.Call(protocol.Request{Visit: c.Visit})
		return err
	}
	if c.Matrix == record.FreshMatrix {
		err = host.Steadily(bench.FreshBytes(c), true, timed)
	} else if untimed, err = process.Call(protocol.Request{}); err == nil {
		err = timed()
	}
	if err == nil && c.Matrix != record.FreshMatrix && untimed.Answer != reply.Answer {
		// One of the two is wrong, and the judge sees only the second.
		if want, _ := b.Reference(ctx, ddm.Sweep, c.Input); want.Pairs == reply.Pairs && want.Checksum == reply.Checksum {
			err = &protocol.Failure{Program: p.Name, Cause: wrongAnswer, Detail: "only its second call on an input is right, and not its first"}
		}
	}
	return record.Measurement{Pairs: reply.Pairs, Checksum: reply.Checksum, Seconds: reply.Seconds}, err
}

func problemOf(c bench.Call) *protocol.Problem {
	problem := &protocol.Problem{Subscriptions: c.Subscriptions, Updates: c.Updates, Result: protocol.List, Threads: c.Threads}
	switch c.Matrix {
	case record.FreshMatrix:
		problem.Result = protocol.FreshMatrix
	case record.ReusedMatrix:
		problem.Result = protocol.ReusedMatrix
	}
	return problem
}

// digest identifies a command by its words. A word that names a file, such as
// the program or an interpreter's script, counts by that file's bytes.
func digest(command []string) string {
	sum := sha256.New()
	for i, word := range command {
		if i == 0 {
			if path, err := exec.LookPath(word); err == nil {
				word = path
			}
		}
		if bytes, ok := fileDigest(word); ok {
			fmt.Fprintf(sum, "file %x\n", bytes)
		} else {
			fmt.Fprintf(sum, "word %q\n", word)
		}
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

func fileDigest(path string) ([]byte, bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, false
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, false
	}
	defer file.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return sum.Sum(nil), err == nil
}
