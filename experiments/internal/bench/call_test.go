package bench

import (
	"errors"
	"runtime"
	"runtime/debug"
	"testing"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestTimeSetsTheThreadsAndHoldsOffTheCollector(t *testing.T) {
	errStopped := errors.New("stopped")
	before := runtime.GOMAXPROCS(0)
	var threads, percent int
	_, err := Time(before+3, func() error {
		threads, percent = runtime.GOMAXPROCS(0), debug.SetGCPercent(-1)
		return errStopped
	})
	if !errors.Is(err, errStopped) || threads != before+3 || percent != -1 || runtime.GOMAXPROCS(0) != before {
		t.Errorf("GOMAXPROCS %d, then %d, then %d; GC percent %d; %v", before, threads, runtime.GOMAXPROCS(0), percent, err)
	}
}
