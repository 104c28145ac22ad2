package suite

import "slices"

// Version1 returns the cases of a run in format version 1, with the targets that it had.
// Such a run has no pure Go build and no ticks, and no static case required a speedup of 7.
func Version1(quick bool) []Case {
	c := catalogue{quick}
	static := c.static()
	for i := range static {
		s := &static[i]
		s.Contenders = slices.DeleteFunc(s.Contenders, func(c Contender) bool { return c.Kind == Portable })
		s.Targets = slices.DeleteFunc(s.Targets, func(t Target) bool { return IsPortable(t.Of) })
		if s.Targets[0].Bound == 7 {
			s.Targets[0].Bound = 3
		}
	}
	return slices.Concat(static, c.scaling(), c.baselines(), c.dynamic(), c.files())
}
