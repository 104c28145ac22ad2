package main

import (
	"cmp"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressDelay  = 700 * time.Millisecond // work that ends sooner shows no bar
	progressPeriod = 100 * time.Millisecond
)

// progress shows the current stage of long work, on a terminal only.
type progress struct {
	done atomic.Int64 // of the current stage

	mu       sync.Mutex
	terminal *os.File // nil when nothing is to be shown
	stage    string
	total    int64
	bar      *progressbar.ProgressBar
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func newProgress(w *os.File) *progress {
	p := new(progress)
	if isTerminal(w) && os.Getenv("TERM") != "dumb" {
		p.terminal = w
		go func() {
			for time.Sleep(progressDelay); p.redraw(); {
				time.Sleep(progressPeriod)
			}
		}()
	}
	return p
}

// begin starts a stage that is over when done reaches total. A total of 0 is unknown.
func (p *progress) begin(stage string, total int64) {
	p.aside(func() {
		p.stage, p.total = stage, total
		p.done.Store(0)
	})
}

func (p *progress) redraw() (again bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.terminal == nil || p.stage == "" {
		return p.terminal != nil
	}
	if p.bar == nil {
		const spinner = -1
		p.bar = progressbar.NewOptions64(cmp.Or(p.total, spinner), progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetWidth(30),
			progressbar.OptionSetDescription(p.stage), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
	}
	// A bar that cannot be drawn is no reason to stop the work.
	if p.total == 0 {
		_ = p.bar.Add(1)
	} else {
		_ = p.bar.Set64(min(p.done.Load(), p.total-1))
	}
	return true
}

// aside erases the bar and keeps it away while f runs.
func (p *progress) aside(f func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
	f()
}

// stop erases the bar for good.
func (p *progress) stop() { p.aside(func() { p.terminal = nil }) }
