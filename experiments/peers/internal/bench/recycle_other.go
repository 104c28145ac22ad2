//go:build !linux

package bench

func recycle() error { return nil }
