package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

// standardStream, as a file's name, is standard input or output.
const standardStream = "-"

// readingFlags say what a file does not say about itself.
type readingFlags struct {
	Columns  []string `group:"Reading files" placeholder:"NAME" help:"Name every column in order (id,low,high), or rename some (on=low,off=high). A column named _ is ignored."`
	Decimal  string   `group:"Reading files" placeholder:"point|comma" help:"The decimal mark, where numbers such as 1,234 leave it in doubt."`
	Encoding string   `group:"Reading files" placeholder:"NAME" help:"The encoding of text that is not Unicode or Windows-1252, such as shift_jis."`

	DateOrder string `group:"Reading files" placeholder:"dmy|mdy|ymd" help:"The order of day, month and year, where dates such as 01/02/2024 leave it in doubt."`
	LastDay   string `group:"Reading files" placeholder:"included|excluded" help:"Whether a range that ends on a date includes that day (default: excluded, with a warning if that loses pairs)."`
	OpenEnds  bool   `group:"Reading files" help:"Take a bound that is empty, NA or NULL as no bound."`
}

func (f readingFlags) options(format string, closed bool) extentio.Options {
	return extentio.Options{
		Columns: f.Columns, Format: extentio.Format(format), Decimal: extentio.Decimal(f.Decimal), Encoding: f.Encoding,
		DateOrder: extentio.DateOrder(f.DateOrder), LastDay: extentio.LastDay(f.LastDay), OpenEnds: f.OpenEnds, Closed: closed,
	}
}

// extentFiles are the arguments of a command that reads two extent files.
type extentFiles struct {
	Subscriptions string `arg:"" help:"The subscription extents: CSV, BED or GFF, plain or gzipped; - is standard input."`
	Updates       string `arg:"" help:"The update extents, likewise."`

	readingFlags
	SubscriptionColumns []string `group:"Reading files" placeholder:"NAME" help:"Like --columns, for the subscriptions only."`
	UpdateColumns       []string `group:"Reading files" placeholder:"NAME" help:"Like --columns, for the updates only."`
	formatFlag
}

type formatFlag struct {
	InputFormat string `group:"Reading files" placeholder:"csv|bed|gff" help:"The format, where a file's name and content leave it in doubt."`
}

func (e extentFiles) optionsOf(columns []string, beside string, closed bool) extentio.Options {
	options := e.options(e.InputFormat, closed)
	options.Beside = beside
	if columns != nil {
		options.Columns = columns
	}
	return options
}

func (e extentFiles) check() error {
	return cmp.Or(e.optionsOf(e.SubscriptionColumns, "", false).Validate(), e.optionsOf(e.UpdateColumns, "", false).Validate())
}

// An input is a file to read. It is found first and opened later, since opening a named pipe can block.
type input struct {
	*os.File
	path, name string
	info       fs.FileInfo
	progress   *progress
	before     func() // if set, runs before each read, which may block
}

// find looks an input up, and keeps the session's outputs from overwriting it.
func (s *session) find(path string) (in *input, err error) {
	in = &input{path: path, name: path, progress: s.progress}
	switch path {
	case "":
		return in, usageError{errors.New("an input's name is empty")}
	case standardStream:
		in.name, in.File = "<stdin>", os.Stdin
		in.info, err = os.Stdin.Stat()
		if isTerminal(os.Stdin) {
			s.progress.stop() // the user is typing there
		}
	default:
		in.info, err = os.Stat(path)
	}
	if err == nil && in.info.IsDir() {
		err = errors.New("this is a folder; name a file in it")
	}
	s.inputs = append(s.inputs, in.info)
	return in, fileError(in.name, err)
}

// size is 0 for a stream.
func (in *input) size() int64 {
	if in.info.Mode().IsRegular() {
		return in.info.Size()
	}
	return 0
}

func (in *input) open() (err error) {
	if in.File == nil {
		in.File, err = os.Open(in.path)
	}
	return fileError(in.name, err)
}

func (in *input) Read(p []byte) (int, error) {
	if in.before != nil {
		in.before()
	}
	n, err := in.File.Read(p)
	in.progress.done.Add(int64(n))
	return n, err
}

func (in *input) readExtents(options extentio.Options) (*extentio.File, error) {
	if err := in.open(); err != nil {
		return nil, err
	}
	defer in.Close()
	return extentio.Read(in, in.name, options)
}

// openOne opens the input and the output of a command that reads one file, and starts its one stage.
func (s *session) openOne(path, outputPath, stage string) (in *input, out *output, err error) {
	if in, err = s.find(path); err != nil {
		return nil, nil, err
	}
	if out, err = s.create(outputPath); err != nil {
		return nil, nil, err
	}
	s.progress.begin(stage, in.size())
	return in, out, in.open()
}

// A problem is two extent files that are ready to match, and the place for the answer.
type problem struct {
	subscriptions, updates *extentio.File
	out                    *output
}

// open creates the output before it reads the files, so that a bad name fails at once.
func (e extentFiles) open(s *session, outputPath string, closed bool) (p problem, err error) {
	subscriptions, err := s.find(e.Subscriptions)
	if err != nil {
		return p, err
	}
	updates, err := s.find(e.Updates)
	if err != nil {
		return p, err
	}
	isStream := subscriptions.info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
	if e.Subscriptions == standardStream && e.Updates == standardStream || isStream && os.SameFile(subscriptions.info, updates.info) {
		return p, usageError{errors.New(subscriptions.name + " can be read only once; to match extents with themselves, save them to a file and name it twice")}
	}
	if p.out, err = s.create(outputPath); err != nil {
		return p, err
	}
	if p.subscriptions, p.updates, err = e.read(subscriptions, updates, closed, s.progress); err != nil {
		return p, err
	}
	if err := extentio.Align(p.subscriptions, p.updates); err != nil {
		return p, err
	}
	s.warn(p.subscriptions.Warnings)
	if p.updates != p.subscriptions {
		s.warn(p.updates.Warnings)
	}
	return p, nil
}

// read reads both files at once. If both are faulty, the error is that of the subscriptions.
func (e extentFiles) read(first, second *input, closed bool, p *progress) (subscriptions, updates *extentio.File, err error) {
	firstOptions, secondOptions := e.optionsOf(e.SubscriptionColumns, second.name, closed), e.optionsOf(e.UpdateColumns, first.name, closed)
	if first.path == second.path && slices.Equal(firstOptions.Columns, secondOptions.Columns) {
		p.begin("reading", first.size())
		subscriptions, err = first.readExtents(firstOptions)
		return subscriptions, subscriptions, err
	}
	var total int64
	if first.size() > 0 && second.size() > 0 {
		total = first.size() + second.size()
	}
	p.begin("reading", total)

	var other *extentio.File
	pending := make(chan error, 1)
	go func() {
		var err error
		other, err = second.readExtents(secondOptions)
		pending <- err
	}()
	subscriptions, err = first.readExtents(firstOptions)
	if err != nil && (completeAdvice(err) == "" || second.size() == 0) { // a pipe may never end
		if e.SubscriptionColumns != nil {
			err = aim(err, "--subscription-columns")
		}
		return nil, nil, err
	}
	otherErr := <-pending
	// Names for every column suit one file only, unless the other needs the same.
	differ := completeAdvice(err) != completeAdvice(otherErr)
	switch {
	case err != nil && (differ || e.SubscriptionColumns != nil):
		return nil, nil, aim(err, "--subscription-columns")
	case err == nil && (differ || e.UpdateColumns != nil):
		return subscriptions, other, aim(otherErr, "--update-columns")
	}
	return subscriptions, other, cmp.Or(err, otherErr)
}

var completeColumns = regexp.MustCompile(`--columns "[^"=]*"`)

// completeAdvice returns the flag with a name for each column that an error suggests, if it does.
func completeAdvice(err error) string { return completeColumns.FindString(fmt.Sprint(err)) }

// aim makes a fault's advice name the flag that reaches only its own file.
func aim(err error, flag string) error {
	if fault, ok := errors.AsType[*extentio.Error](err); ok {
		fault.Err = errors.New(strings.ReplaceAll(fault.Err.Error(), `--columns "`, flag+` "`))
	}
	return err
}
