//go:build !darwin

package host

// On a system other than Linux the files are missing, so it tells nothing.
func system() linux { return root() }
