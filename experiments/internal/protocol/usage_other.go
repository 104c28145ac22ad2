//go:build !linux

package protocol

// usageOf returns zeros: only Linux tells the usage of a group while it runs.
func usageOf(int) usage { return usage{} }
