package main

import (
	"cmp"

	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

type inspectCommand struct {
	File string `arg:"" help:"An extent file or an event log; - is standard input."`
	readingFlags
	formatFlag
}

func (*inspectCommand) Help() string {
	return `Prints the file's format, encoding and separator, the role of each column, and the range of each dimension. It reads the whole file as match or replay would, with the same flags and warnings.

Example:

	ddm inspect data/counties.csv`
}

func (c *inspectCommand) Validate() error { return c.options(c.InputFormat, false).Validate() }

func (c *inspectCommand) Run(s *session) error {
	in, out, err := s.openOne(c.File, standardStream, "reading")
	if err != nil {
		return err
	}
	defer in.Close()
	warnings, err := extentio.Inspect(out, in, in.name, c.options(c.InputFormat, false))
	s.warn(warnings)
	return cmp.Or(err, s.commit(out))
}
