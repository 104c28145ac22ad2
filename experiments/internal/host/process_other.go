//go:build !linux

package host

import "errors"

// Pinned fails: threads can be pinned only on Linux.
func Pinned([]int, func() error) error { return errors.ErrUnsupported }

// Here returns nil, for the same reason.
func Here() []int { return nil }

func timeLoop([2]int, bool) loopTime { return loopTime{err: errors.ErrUnsupported} }

func adviseHuge([]byte) {}

func (Pages) freeMost() bool { return false }

// ForgoHugePages does nothing, and cannot promise that a fault brings a single page.
func ForgoHugePages() (singlePages bool, restore func()) { return false, func() {} }
