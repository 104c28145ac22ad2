// Package worker holds the contenders that are written in Go.
//
// Every contender runs in a process of its own, so that its first call is
// really cold, its memory is its own, and it can be cut off. It speaks the
// protocol of package protocol. Its arguments are settings, each NAME=VALUE, and the first is program.
package worker

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// A task is the work to time, and what follows it untimed.
type task struct {
	work  func() error
	check func(*protocol.Reply)
}

type settings map[string]string

func (s settings) number(name string) int {
	n, _ := strconv.Atoi(s[name]) // what is absent is 0
	return n
}

func newTask(ctx context.Context, arguments []string, p *protocol.Problem) (task, error) {
	s := settings{}
	for len(arguments) > 0 && arguments[0] != "--" {
		name, value, _ := strings.Cut(arguments[0], "=")
		s[name], arguments = value, arguments[1:]
	}
	if s["tool"] == "purego" && ddm.VectorPath() != "purego" {
		return task{}, fmt.Errorf("built for %s, not in pure Go", ddm.VectorPath())
	}
	switch s["program"] {
	case "library":
		return library(ctx, s, p), nil
	case "biogo":
		return biogo(s, p), nil
	case "scalar":
		return scalar(s, p), nil
	case "dynamic":
		return dynamic(ctx, s, p)
	case "biogo-dynamic":
		return biogoDynamic(p)
	case "command":
		return command(ctx, s, arguments[1:]), nil
	}
	return task{}, fmt.Errorf("no program %q", s["program"])
}

// Main is a worker's main function. It returns when its input ends.
func Main(arguments []string) {
	if err := serve(context.Background(), arguments); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func serve(ctx context.Context, arguments []string) error {
	requests, replies := bufio.NewReader(os.Stdin), json.NewEncoder(os.Stdout)
	p, err := protocol.ReadProblem(requests)
	if err != nil {
		return err
	}
	loaded := peakBytes()
	c, err := newTask(ctx, arguments, p)
	if err != nil {
		return err
	}
	for reply := (protocol.Reply{}); ; {
		runtime.GC() // now, and not while another contender is timed
		if err := replies.Encode(reply); err != nil {
			return err
		}
		var cutOff float64
		if _, err := requests.Peek(1); errors.Is(err, io.EOF) {
			return nil
		} else if _, err := fmt.Fscanf(requests, "checksum %g\n", &cutOff); err != nil {
			return replies.Encode(map[string]string{"cannot": "I send only checksums"})
		}
		alarm := time.AfterFunc(cmp.Or(time.Duration(cutOff*1e9), math.MaxInt64), func() {
			_ = replies.Encode(protocol.Reply{CutOff: true}) // if this fails, the reader sees the output end
			os.Exit(0)
		})
		reply, err = c.call()
		if !alarm.Stop() {
			select {} // the alarm replies and exits
		}
		if err != nil {
			return err
		}
		reply.PeakBytes = peakBytes() - loaded
		c.check(&reply)
	}
}

func (c task) call() (protocol.Reply, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	err := c.work()
	took := time.Since(start)
	runtime.ReadMemStats(&after)
	return protocol.Reply{Seconds: took.Seconds(), Allocations: int64(after.Mallocs - before.Mallocs)}, err
}

// peakBytes returns the most memory that the process has held, or 0 where the system does not tell.
func peakBytes() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	_, _ = fmt.Sscan(rest, &kibibytes)
	return 1024 * kibibytes
}
