package suite

import (
	"path"
	"slices"
)

// Recorded returns the cases, contenders and targets of a folder in the given format version, whose library used the given kernels.
func Recorded(version int, quick bool, vectorPath string) []Case {
	c := catalogue{quick}
	static := c.static()
	for i := range static {
		if version < 4 {
			static[i].Contenders = slices.DeleteFunc(static[i].Contenders, func(c Entry) bool { return c.Name == packedIndex })
		}
		if version >= 3 {
			static[i].raise(version, vectorPath)
		} else {
			static[i].rewind(version)
		}
	}
	if version == 1 {
		return slices.Concat(static, c.scaling(), c.baselines(), c.dynamic(), c.files())
	}
	return slices.Concat(static, c.scaling(), c.baselines(), c.dynamic(), c.ticks(), c.latency(), c.files())
}

// raise gives a static case the targets that came with version 3, or with the faster peer of version 4.
func (s *Case) raise(version int, vectorPath string) {
	var required speedups
	switch {
	case version >= 4 && slices.Contains([]string{"2d-alpha1", "2d-clustered", "2d-heavy-tailed", "3d-alpha1", "3d-clustered"}, path.Base(s.Name)):
		required = speedups{3, 1.5}
	case s.Name == "static/1d-lognormal":
		required = speedups{4, 1.8}
	case s.Name == "static/2d-heavy-tailed":
		required = speedups{6, 3}
	case s.Name == "static/2d-alpha1" && vectorPath == "avx2":
		required = speedups{6, 3}
	}
	for i := range s.Targets {
		switch t := &s.Targets[i]; {
		case t.Measure == ColdSpeedup:
			t.Rule, t.Bound = AtLeast, 1
		case t.Measure != Speedup || required == speedups{}:
		case IsPortable(t.Of):
			t.Bound = required.portable
		default:
			t.Bound = required.vector
		}
	}
}

// rewind takes the crates and the further cold calls out of a static case. Version 1 also has no pure Go build, and required no speedup of 7.
func (s *Case) rewind(version int) {
	s.ColdRounds = 0
	s.Contenders = slices.DeleteFunc(s.Contenders, func(c Entry) bool { return c.Kind == Crate || version == 1 && c.Kind == Portable })
	if version == 1 {
		s.Targets = slices.DeleteFunc(s.Targets, func(t Target) bool { return IsPortable(t.Of) })
		if s.Targets[0].Bound == 7 {
			s.Targets[0].Bound = 3
		}
	}
}
