package roles

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A flag that is longer than this is no help, and is not offered.
const (
	mostChanges = 32
	longestFlag = 400 // bytes, beside those that the user has typed
)

// changes are new names for some columns.
type changes map[int]string

// ignoring returns the changes that leave some dimensions out.
func ignoring(dims ...Dim) changes {
	c := changes{}
	for _, d := range dims {
		c[d.Low], c[d.High] = Ignored, Ignored
	}
	delete(c, Absent)
	return c
}

// name makes a pair of columns the bounds of the named dimension.
func (c changes) name(d Dim, name string) {
	c[d.Low], c[d.High] = strings.TrimPrefix(name+"_low", "_"), strings.TrimPrefix(name+"_high", "_")
}

// take names a pair so that it is taken. A pair that is not a low and a high bound keeps the words
// that say so.
func (c changes) take(d Dim, name string) {
	switch d.Form {
	case Range:
		c.name(d, name)
	case EitherWay:
		c[d.Low], c[d.High] = "top", "bottom"
	default:
		axis := direction(d.Name)
		axis = axis[len(axis)-1:] // without a prefix, as in tile_x
		c[d.Low], c[d.High] = axis, map[string]string{"x": "width", "y": "height", "z": "depth"}[axis]
		if d.Form == Centre {
			c[d.Low] = "c" + axis
		}
	}
}

// naming returns the user's naming with the changes made. It renames where it can, and otherwise
// names every column.
func (l *Layout) naming(c changes) Naming {
	naming := slices.Clone(l.Naming)
	canRename := l.Header != nil
	for _, column := range slices.Sorted(maps.Keys(c)) {
		typed := l.typed(column)
		entry := typed + "=" + c[column]
		naming = append(slices.DeleteFunc(naming, func(old string) bool { return renames(old, typed) }), entry)
		isRenamed := func(name string) bool { return renames(entry, name) }
		canRename = canRename && typed != "" && isTypable(typed) && len(slices.DeleteFunc(slices.Clone(l.Header), isRenamed)) == len(l.Header)-1
	}
	if canRename {
		return naming
	}
	kept := changes{l.ID: "id", l.Space: "space"}
	for _, d := range l.Dims {
		kept.take(d, d.Name)
	}
	naming = make(Naming, len(l.Names))
	isLog := IsLog(l.Names)
	for column, name := range l.Names {
		if naming[column] = cmp.Or(c[column], kept[column], Ignored); c[column] == "" && l.Naming.IsComplete() {
			naming[column] = name
		} else if isLog && naming[column] == Ignored && c[column] == "" && !l.isLeftOut(column) {
			naming[column] = words.Fold(name)
		}
	}
	return naming
}

// isTypable reports a name that reaches the command unchanged, between double quotes in any shell.
func isTypable(name string) bool {
	return !strings.ContainsAny(name, "=,\"\\$`!%") && !strings.HasPrefix(name, "-") &&
		!strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) })
}

// with returns the layout that a naming would give, or nil if the table could not be read with it.
func (l *Layout) with(naming Naming) *Layout {
	if l.fixed {
		if naming.IsComplete() {
			return nil
		}
		return l
	}
	t := Table{Header: l.Header, Naming: naming, Sample: l.Sample}
	if naming.IsComplete() {
		t.Header = nil
	}
	changed, fault := Decide(t)
	isBad := func(d Dim) bool {
		return len(l.Sample) > 0 && !slices.ContainsFunc(l.Dims, d.shares) && !l.Sample.canRead(d)
	}
	if fault != nil || slices.ContainsFunc(changed.Dims, isBad) {
		return nil
	}
	return changed
}

// offer words the advice to make changes, if they give a layout that works.
func (l *Layout) offer(purpose string, c changes) string {
	return l.offerFor(purpose, func(of *Layout) changes {
		if of != l {
			return nil
		}
		return c
	})
}

// offerFor is like offer, for changes that the other file may need too. change returns nil for a
// layout that it does not apply to.
func (l *Layout) offerFor(purpose string, change func(*Layout) changes) string {
	c := change(l)
	if c == nil || len(c) > mostChanges || l.fixed {
		return ""
	}
	if flags := l.flags(l.naming(c), change); flags != "" && len(flags) <= longestFlag+len(strings.Join(l.Naming, ",")) {
		return "; " + purpose + ", pass " + flags
	}
	return ""
}

// flags gives this file a naming in the simplest way that leaves the two files fit to match.
func (l *Layout) flags(naming Naming, change func(*Layout) changes) string {
	flag := func(name string, naming Naming) string { return name + ` "` + strings.Join(naming, ",") + `"` }
	changed, peer := l.with(naming), l.peer
	if changed == nil {
		return ""
	}
	if peer == nil {
		return flag("--columns", naming)
	}
	isAlike := slices.Equal(l.Names, peer.Names) && slices.Equal(l.Bounds(), peer.Bounds())
	if (peer.fixed || slices.Equal(l.Naming, peer.Naming)) && (isAlike || !naming.IsComplete()) && fit(changed, peer.with(naming)) {
		return flag("--columns", naming)
	}
	own, other := "--subscription-columns", "--update-columns"
	if l.isUpdate {
		own, other = other, own
	}
	if fit(changed, peer.with(peer.Naming)) {
		return flag(own, naming)
	}
	if c := change(peer); c != nil && len(c) <= mostChanges && !peer.fixed && fit(changed, peer.with(peer.naming(c))) {
		return flag(own, naming) + " " + flag(other, peer.naming(c))
	}
	return ""
}
