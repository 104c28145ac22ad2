// Package cli is what the commands share: how they read their flags, and how they end.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"unicode/utf8"

	"github.com/alecthomas/kong"
)

// The exit statuses besides 0.
const (
	Failed      = 1
	BadUsage    = 2
	Interrupted = 130
)

type usageError struct{ error }

// Usage marks an error as one in the command line, which no host could carry out.
func Usage(err error) error { return usageError{err} }

// Parse fills in a struct with kong's tags. It keeps the bytes of a string, where kong
// would replace those that are not UTF-8 and so lose a file's name. After --help it exits.
func Parse[Flags any](flags *Flags, arguments []string, options ...kong.Option) error {
	verbatim := kong.KindMapper(reflect.String, kong.MapperFunc(func(ctx *kong.DecodeContext, target reflect.Value) error {
		token, err := ctx.Scan.PopValue("string")
		target.SetString(token.String())
		return err
	}))
	if _, err := kong.Must(flags, append(options, verbatim)...).Parse(arguments); err != nil {
		return Usage(err)
	}
	return nil
}

// Interruptible returns a context that ends at the first Ctrl-C. A second one ends the process at once.
func Interruptible() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}

// Status prints the error of the named command, if there is one, and returns its exit status.
func Status(name string, err error, stderr io.Writer) int {
	switch _, usage := errors.AsType[usageError](err); {
	case err == nil:
		return 0
	case usage:
		fmt.Fprintf(stderr, "%s: %v; see %[1]s --help\n", name, err)
		return BadUsage
	case errors.Is(err, context.Canceled):
		fmt.Fprintf(stderr, "%s: interrupted. The same command resumes, if you leave out any flag that starts again, such as --fresh.\n", name)
		return Interrupted
	}
	fmt.Fprintf(stderr, "%s: %v\n", name, err)
	return Failed
}

// ShellWord quotes text, if it must, so that a shell takes it for one word.
func ShellWord(text string) string {
	if regexp.MustCompile(`^[\w./,:=-]+$`).MatchString(text) {
		return text
	} else if quoted := strconv.Quote(text); !utf8.ValidString(text) { // JSON and HTML would lose such bytes
		return "$'" + strings.ReplaceAll(quoted[1:len(quoted)-1], "'", `\'`) + "'"
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
