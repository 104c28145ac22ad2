package record

import (
	"slices"
)

// Budget returns the seconds that this sitting's request may take, and those
// that earlier sittings spent on it. A request is what was asked for and with
// how many runs. Each has a budget of its own: the largest that it was given.
func (f *Folder) Budget() (whole, spent float64) {
	whole = f.asked.BudgetSeconds
	for _, s := range f.earlier {
		whole, spent = max(whole, s.BudgetSeconds), spent+s.Seconds
	}
	return whole, spent
}

// sameRequest returns the sittings that asked for what s does.
func (m Manifest) sameRequest(s Sitting) []Sitting {
	return slices.DeleteFunc(slices.Clone(m.Sittings), func(other Sitting) bool {
		return other.Runs != s.Runs || !slices.Equal(other.Only, s.Only)
	})
}

// Reconsider removes a table's skipped rows if this sitting brings new time, so
// that their points get another chance. Measured rows always stay.
func (f *Folder) Reconsider(t Table) error {
	if slices.ContainsFunc(f.earlier, func(s Sitting) bool { return s.BudgetSeconds >= f.asked.BudgetSeconds }) {
		return nil
	}
	rows, _, err := f.Rows(t)
	kept := slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return r.Status == SkippedBudget || r.Status == SkippedMemory })
	if err != nil || len(kept) == len(rows) {
		return err
	}
	return t.Write(f.dir, kept)
}
