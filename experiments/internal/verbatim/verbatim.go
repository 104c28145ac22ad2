// Package verbatim lets a command take the name of a file that is not UTF-8.
package verbatim

import (
	"reflect"

	"github.com/alecthomas/kong"
)

// Strings makes kong keep the bytes of a string, where it would replace those that are not UTF-8.
func Strings() kong.Option {
	return kong.KindMapper(reflect.String, kong.MapperFunc(func(ctx *kong.DecodeContext, target reflect.Value) error {
		token, err := ctx.Scan.PopValue("string")
		target.SetString(token.String())
		return err
	}))
}
