package host

import "golang.org/x/sys/unix"

func system() darwin {
	return func(name string) []byte {
		raw, _ := unix.SysctlRaw(name) // an unknown name reads as empty
		return raw
	}
}
