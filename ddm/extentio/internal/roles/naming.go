package roles

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// Ignored is the name of a column that the user set aside, which an unnamed column is not.
const Ignored = "_"

// A Naming is the user's word on a table's columns: either a name for each in order, or entries
// "old=new" that rename some.
type Naming []string

// IsComplete reports a naming that has a name for each column.
func (n Naming) IsComplete() bool { return len(n) > 0 && !strings.Contains(n[0], "=") }

// Validate reports a naming that no table could be read with.
func (n Naming) Validate() error {
	for _, entry := range n {
		if strings.Contains(entry, "=") == n.IsComplete() {
			return errors.New("columns: give either a name for each column (id,low,high) or only renamings (from=low,to=high)")
		}
	}
	if n.IsComplete() {
		if _, fault := Decide(Table{Naming: n}); fault != nil {
			return fmt.Errorf("columns: %s", fault.reason)
		}
	}
	return nil
}

// Apply returns a header's names as the user wants them. A renaming that fits no column is passed
// over, so that one naming can serve two files with different headers.
func (n Naming) Apply(header []string) []string {
	given := func(name string) string { return cmp.Or(strings.TrimSpace(name), Ignored) }
	if n.IsComplete() {
		names := make([]string, len(n))
		for i, name := range n {
			names[i] = given(name)
		}
		return names
	}
	names, renamed := slices.Clone(header), map[string]string{}
	for _, entry := range n {
		from, to, _ := strings.Cut(entry, "=")
		renamed[words.Fold(from)] = given(to)
	}
	for i := 0; i < len(names) && len(n) > 0; i++ {
		names[i] = cmp.Or(renamed[words.Fold(names[i])], names[i])
	}
	return names
}

func renames(entry, name string) bool {
	from, _, _ := strings.Cut(entry, "=")
	return words.Fold(from) == words.Fold(name)
}

// Idle lists the renamings that fit no column of a header.
func (n Naming) Idle(header []string) Naming {
	if n.IsComplete() {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(n), func(entry string) bool {
		return slices.ContainsFunc(header, func(name string) bool { return renames(entry, name) })
	})
}

// IdleError is the fault of a renaming that fits no column, and so is most likely misspelt.
func IdleError(entry string) error {
	from, _, _ := strings.Cut(entry, "=")
	return fmt.Errorf("there is no column %s to rename; correct --columns", words.Quote(from))
}
