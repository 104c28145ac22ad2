//go:build unix

package protocol

import (
	"fmt"
	"os/exec"
	"syscall"
)

// guardScript reads the number of a process group, and kills the group when its input ends.
const guardScript = `read -r group && { read -r _; kill -s KILL -- "-$group"; }`

// startGroup starts cmd as a process group, and returns the function that kills the group.
// Ctrl-C does not reach such a group, so a guard kills it if this process ends first, however that happens.
func startGroup(cmd *exec.Cmd) (kill func(), err error) {
	guard := exec.Command("/bin/sh", "-c", guardScript)
	guard.SysProcAttr, cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}, &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := guard.StdinPipe()
	if err == nil {
		err = guard.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting the shell that guards it: %w", err)
	}
	dismiss := func() {
		_ = guard.Process.Kill()
		_ = guard.Wait() // it says that the guard was killed
	}
	if err := cmd.Start(); err != nil {
		dismiss()
		return nil, err
	}
	group := cmd.Process.Pid
	fmt.Fprintln(lifeline, group)
	return func() {
		_ = syscall.Kill(-group, syscall.SIGKILL) // it may be empty
		dismiss()
	}, nil
}
