package worker

import (
	"context"
	"fmt"
	"os"
	"os/exec"

	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// command times a program from start to exit. The arguments after "--" are its command line, and
// the setting out names the file for its output. Linux counts a parent's memory in its child's
// peak, so the benchmark itself, which is large, must not start the program.
func command(ctx context.Context, s settings, line []string) task {
	var state *os.ProcessState
	return task{
		work: func() error {
			out, err := os.Create(s["out"])
			if err != nil {
				return err
			}
			defer out.Close()
			cmd := exec.CommandContext(ctx, line[0], line[1:]...)
			cmd.Stdout, cmd.Stderr = out, os.Stderr
			if err := cmd.Run(); err != nil {
				return fmt.Errorf("%s: %w", line[0], err)
			}
			state = cmd.ProcessState
			return nil
		},
		check: func(r *protocol.Reply) { *r = protocol.Reply{Seconds: r.Seconds, PeakBytes: childPeakBytes(state)} },
	}
}
