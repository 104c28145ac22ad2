package protocol

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"time"
)

// lastWords is how long a program that has closed a pipe gets to exit, and its standard error to arrive.
const lastWords = time.Second

// A child is a running program, with all the processes that it starts.
type child struct {
	cmd                   *exec.Cmd
	stdin, stdout, stderr *os.File
	exited, drained       chan struct{}
	complaints            excerpt // of stderr; read it only after wait
}

// startChild makes its own pipes, since those of package exec make Wait wait for grandchildren.
func startChild(command, env []string) (*child, error) {
	if len(command) == 0 {
		return nil, errors.New("its command is empty")
	}
	c := &child{cmd: exec.Command(command[0], command[1:]...), exited: make(chan struct{}), drained: make(chan struct{})}
	in, stdin, errIn := os.Pipe()
	stdout, out, errOut := os.Pipe()
	stderr, complaints, errErr := os.Pipe()
	defer closeAll(in, out, complaints)
	c.stdin, c.stdout, c.stderr = stdin, stdout, stderr
	c.cmd.Env, c.cmd.Stdin, c.cmd.Stdout, c.cmd.Stderr = append(os.Environ(), env...), in, out, complaints
	var killGroup func()
	err := errors.Join(errIn, errOut, errErr)
	if err == nil {
		killGroup, err = startGroup(c.cmd)
	}
	if err != nil {
		closeAll(stdin, stdout, stderr)
		return nil, err
	}
	go func() {
		_, _ = io.Copy(&c.complaints, stderr) // it ends when the pipe does
		close(c.drained)
	}()
	go func() {
		_ = c.cmd.Wait() // ProcessState tells more
		killGroup()
		close(c.exited)
	}()
	return c, nil
}

// kill also ends any read or write that is under way. Any goroutine may call it, at any time.
func (c *child) kill() {
	_ = c.cmd.Process.Kill() // it may have exited already
	closeAll(c.stdin, c.stdout)
}

// wait follows kill.
func (c *child) wait() {
	<-c.exited
	soon(c.drained)
	closeAll(c.stderr)
	<-c.drained
}

// soon reports whether done is closed within lastWords.
func soon(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-time.After(lastWords):
		return false
	}
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		_ = f.Close() // nothing is buffered, and it may be nil or closed
	}
}
