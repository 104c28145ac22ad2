package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

// A session holds what one run of a command must tidy up, however it ends.
type session struct {
	progress *progress
	inputs   []fs.FileInfo

	mu     sync.Mutex
	drafts []*os.File // temporary files that have not yet replaced their targets
}

func newSession() *session {
	s := &session{progress: newProgress(os.Stderr)}
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then an error like any other, after which drafts are removed
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // by nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() { s.die(<-signals) }()
	return s
}

// die ends the process without waiting for the command, which may be blocked on a pipe.
func (s *session) die(sig os.Signal) {
	s.mu.Lock() // for good, so that no draft is made or published from here on
	s.removeDrafts()
	time.AfterFunc(progressPeriod, func() { dieOf(sig) }) // erasing the bar waits for standard error, which may be blocked
	s.progress.stop()
	dieOf(sig)
}

// dieOf lets the signal itself end the process where it can, which also stops a shell's loop.
func dieOf(sig os.Signal) {
	signal.Reset(sig)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(sig) == nil {
		time.Sleep(100 * time.Millisecond)
	}
	number, _ := sig.(syscall.Signal)
	os.Exit(128 + int(number))
}

func (s *session) close() {
	s.progress.stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.removeDrafts()
}

func (s *session) removeDrafts() {
	for _, draft := range s.drafts {
		draft.Close()
		os.Remove(draft.Name())
	}
	s.drafts = nil
}

func (s *session) warn(warnings []*extentio.Error) {
	for _, warning := range warnings {
		s.progress.aside(func() { fmt.Fprintln(os.Stderr, "warning:", warning) })
	}
}
