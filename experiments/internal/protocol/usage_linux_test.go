package protocol

import (
	"os/exec"
	"testing"
	"time"
)

// The work is done by a child of the program, as under a wrapper script. It uses a fixed amount of CPU time, however busy the host is.
func TestWatchingSeesTheWholeGroup(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip(err)
	}
	const work = `import sys, time
sys.stdin.readline(); sys.stdin.readline()
early = b"x" * 90_000_000; del early
print("{}", flush=True); sys.stdin.readline()
start, held = time.process_time(), b"x" * 30_000_000; del held
while time.process_time() < start + 0.1: pass
print('{"seconds": 0.1, "pairs": 5, "checksum": 1}', flush=True); sys.stdin.readline()`
	reply, err := callOnce(t.Context(), script(`python3 -c "$0"; exit`, work), text(), Request{Watch: true})
	if w := reply.Watched; err != nil || w.CPU < 85*time.Millisecond || w.CPU > w.Waited+20*time.Millisecond || w.Risen < 28e6 || w.Risen > 36e6 || !w.Summed {
		t.Errorf("got %+v, %v", w, err)
	}
}
