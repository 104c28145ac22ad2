package cli

import "testing"

func TestShellWord(t *testing.T) {
	for text, want := range map[string]string{"a=./b,c": "a=./b,c", "": "''", "it's $x": `'it'\''s $x'`, "café": "'café'", "caf\xe9's": `$'caf\xe9\'s'`} {
		if got := ShellWord(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
