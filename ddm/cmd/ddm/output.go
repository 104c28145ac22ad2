package main

import (
	"compress/gzip"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// An output is where a result goes. A regular file is written as a draft beside its target, which
// it replaces on commit. Anything else, such as a pipe or a device, is written in place.
type output struct {
	name   string
	file   *os.File
	zipper *gzip.Writer // if the name ends in .gz
	old    fs.FileInfo  // what had the name before, or nil
	target string       // empty if written in place

	shown *progress // if the result may appear on the bar's terminal
}

// create opens an output. The session's inputs must have been found first.
func (s *session) create(path string) (*output, error) {
	if path == "" {
		return nil, usageError{errors.New("an output's name is empty")}
	}
	out := &output{name: path}
	if err := s.openOutput(out, path); err != nil {
		return nil, fileError(out.name, err)
	}
	if isTerminal(out.file) {
		out.shown = s.progress
	}
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		out.zipper = gzip.NewWriter(out.file)
	}
	return out, nil
}

func (s *session) openOutput(out *output, path string) error {
	info, err := os.Stat(path)
	if path == standardStream {
		out.name, out.file = "<stdout>", os.Stdout
		info, err = os.Stdout.Stat()
	}
	switch out.old = info; {
	case errors.Is(err, fs.ErrNotExist):
		return s.draft(out, path)
	case err != nil:
		return err
	case info.Mode().IsRegular() && slices.ContainsFunc(s.inputs, func(in fs.FileInfo) bool { return os.SameFile(in, info) }):
		return errors.New("this file is an input, and would be overwritten; write to another")
	case path == standardStream:
		return nil
	}
	// Opening an old file also shows whether it may be written, which a rename would not ask.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil || !info.Mode().IsRegular() || namesDescriptor(path) {
		out.file = file
		return err
	}
	file.Close()
	return s.draft(out, path)
}

// namesDescriptor reports a name for a file that the shell has opened, perhaps to append to it.
func namesDescriptor(path string) bool {
	return slices.ContainsFunc([]string{"/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/"}, func(prefix string) bool {
		return strings.HasPrefix(filepath.Clean(path), prefix)
	})
}

// draft starts the file that will replace path.
func (s *session) draft(out *output, path string) (err error) {
	if out.target, err = resolve(path); err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if out.old != nil {
		mode = out.old.Mode().Perm()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	name := filepath.Join(filepath.Dir(out.target), ".ddm-"+rand.Text()+".tmp")
	if out.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return err
	}
	s.drafts = append(s.drafts, out.file)
	if out.old != nil {
		_ = out.file.Chmod(mode) // undoes the umask, on a file system that has permissions
	}
	return nil
}

// resolve follows symbolic links to a file that need not exist yet, so that the links survive.
func resolve(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil { // not a link
			return filepath.Abs(path)
		}
		if path = link; !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link // Join would cancel ".." against a link
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

func (o *output) Write(p []byte) (n int, err error) {
	if o.shown != nil {
		o.shown.stop() // the result is its own sign of progress
	}
	if o.zipper != nil {
		n, err = o.zipper.Write(p)
	} else {
		n, err = o.file.Write(p)
	}
	return n, fileError(o.name, err)
}

// finish brings out the faults that a file system holds back, such as a full network disk.
func (o *output) finish() error {
	if o.zipper != nil {
		if err := o.zipper.Close(); err != nil {
			return err
		}
	}
	if o.target != "" {
		if err := o.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	return o.file.Close()
}

// commit replaces the outputs' targets, once all are complete.
func (s *session) commit(outputs ...*output) error {
	for _, out := range outputs {
		if err := out.finish(); err != nil {
			return fileError(out.name, err)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, out := range outputs {
		if out.target == "" {
			continue
		}
		if err := os.Rename(out.file.Name(), out.target); err != nil {
			return fileError(out.name, err)
		}
		s.drafts = slices.DeleteFunc(s.drafts, func(draft *os.File) bool { return draft == out.file })
	}
	return nil
}
