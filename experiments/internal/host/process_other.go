//go:build !linux

package host

import (
	"errors"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Pinned fails: threads can be pinned only on Linux.
func Pinned([]int, func() error) error { return errors.ErrUnsupported }

// Here returns nil, for the same reason.
func Here() []int { return nil }

// PeakGrowth calls work and returns record.NoPeak: only Linux can reset its count of the peak.
func PeakGrowth(work func()) int64 {
	work()
	return record.NoPeak
}

func timeLoop([2]int, bool) loopTime { return loopTime{err: errors.ErrUnsupported} }

func adviseHuge([]byte) {}

func freeInPartlyUsedBlocks() int64 { return 0 }

func (Pages) freeMost() bool { return false }

// ForgoHugePages does nothing, and cannot promise that a fault brings a single page.
func ForgoHugePages() (singlePages bool, restore func()) { return false, func() {} }

// Touched returns nil: only Linux tells which pages were touched.
func (Pages) Touched() []bool { return nil }

func otherTicks([]int) (ticks int64, known bool) { return 0, false }
