package roles

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A Misfit is why two files cannot be matched.
type Misfit struct {
	InUpdates bool // or else in the subscriptions
	Column    int  // or Absent
	Err       error
}

// Align returns copies of two layouts that have the same dimensions in the same order, and both a
// space or neither. It leaves out what is optional and in only one. The names are for messages.
func Align(subscriptions, updates *Layout, subscriptionsName, updatesName string) (s, u *Layout, misfit *Misfit) {
	s, u = subscriptions.beside(updates), updates.beside(subscriptions)
	s.peer, u.peer, s.isUpdate, u.isUpdate = u, s, false, true
	if misfit = cmp.Or(s.misfit(subscriptionsName, updatesName), u.misfit(updatesName, subscriptionsName)); misfit != nil {
		return nil, nil, misfit
	}
	if len(u.Dims) > 1 {
		ordered := make([]Dim, len(s.Dims))
		for i, at := range s.partners(u) {
			ordered[i] = u.Dims[at]
		}
		u.Dims = ordered
	}
	return s, u, nil
}

// beside returns a copy without the optional roles that the other layout lacks.
func (l *Layout) beside(other *Layout) *Layout {
	fitted := *l
	fitted.Dims = nil
	for i, at := range l.partners(other) {
		if at != Absent || !l.Dims[i].optional {
			fitted.Dims = append(fitted.Dims, l.Dims[i])
		}
	}
	if l.hasOptionalSpace() && other.Space == Absent {
		fitted.Space = Absent
		fitted.ID, _ = l.find("id")
		fitted.chooseID()
	}
	return &fitted
}

// partners finds each dimension among the other layout's: by its name, or else by another spelling
// of its axis. It is Absent where there is none.
func (l *Layout) partners(other *Layout) []int {
	partners := slices.Repeat([]int{Absent}, len(l.Dims))
	for _, same := range []func(a, b Dim) bool{
		func(a, b Dim) bool { return a.Name == b.Name },
		func(a, b Dim) bool { return a.axis() == b.axis() && !a.isBare() },
		func(a, b Dim) bool { return (a.implied || b.implied) && direction(a.Name) == direction(b.Name) },
	} {
		for i, d := range l.Dims {
			for at, candidate := range other.Dims {
				if partners[i] == Absent && !slices.Contains(partners, at) && same(d, candidate) {
					partners[i] = at
				}
			}
		}
	}
	return partners
}

// unpaired lists the dimensions that the other layout lacks. With one each, names need not agree.
func (l *Layout) unpaired(other *Layout) (dims []Dim) {
	for i, at := range l.partners(other) {
		if at == Absent && len(l.Dims)+len(other.Dims) > 2 {
			dims = append(dims, l.Dims[i])
		}
	}
	return dims
}

// fit reports whether two layouts, of which the second may be nil, can be matched with nothing left out
// that the first asks for.
func fit(a, b *Layout) bool {
	if b == nil {
		return false
	}
	a, b = a.beside(b), b.beside(a)
	if len(a.Dims) == 1 && len(b.Dims) == 1 && a.holdsDates(a.Dims[0]) != b.holdsDates(b.Dims[0]) && len(a.Sample) > 0 && len(b.Sample) > 0 {
		return false
	}
	return (a.Space == Absent) == (b.Space == Absent) && len(a.unpaired(b))+len(b.unpaired(a)) == 0
}

func (l *Layout) holdsDates(d Dim) bool {
	return l.Sample.holdsDates(d.Low) || l.Sample.holdsDates(d.High)
}

// misfit reports what the layout has and its peer has not.
func (l *Layout) misfit(name, peerName string) *Misfit {
	if l.Space != Absent && l.peer.Space == Absent {
		reason := "there is no column space, though " + name + " has routing spaces; add one"
		if l.fixed {
			reason = "there is no column space to compare with the chromosomes of " + name + "; add one"
		}
		return &Misfit{!l.isUpdate, Absent, errors.New(reason +
			l.peer.offerFor("if that is "+l.peer.Label(l.peer.spaceCandidate()), (*Layout).withSpace) +
			l.offer("to match across spaces", changes{l.Space: Ignored}))}
	}
	lacked := slices.DeleteFunc(l.unpaired(l.peer), func(d Dim) bool { return d.Name == "" })
	if len(lacked) == 0 {
		return nil
	}
	return &Misfit{l.isUpdate, lacked[0].Low, fmt.Errorf("%s lacks the dimension %s; add it there%s",
		peerName, words.Quote(lacked[0].Name), l.adviseOnUnpaired())}
}

func (l *Layout) adviseOnUnpaired() (advice string) {
	own, theirs := l.unpaired(l.peer), l.peer.unpaired(l)
	renamed, as := changes{}, []Dim{}
	for _, d := range own {
		at := slices.IndexFunc(theirs, func(other Dim) bool { return direction(other.Name) == direction(d.Name) })
		if len(own) == 1 && len(theirs) == 1 {
			at = 0
		}
		if at >= 0 && d.Form == Range {
			renamed.name(d, theirs[at].Name)
			as = append(as, theirs[at])
		}
	}
	if len(as) == len(own) {
		advice = l.offer("to compare "+l.labelsOf(own)+" with "+l.peer.labelsOf(as), renamed)
	}
	return advice + l.offerFor("to leave out "+l.labelsOf(l.surplus()), func(of *Layout) changes { return ignoring(of.surplus()...) })
}

// surplus lists the dimensions without which the layout would fit its peer.
func (l *Layout) surplus() []Dim {
	unpaired := l.unpaired(l.peer)
	if len(unpaired) == len(l.Dims) && len(l.peer.Dims) == 1 {
		return unpaired[1:]
	}
	return unpaired
}

// NamesAxesAs reports whether two layouts with as many dimensions have the same ones in the same order.
func (l *Layout) NamesAxesAs(other *Layout) bool {
	partners := l.partners(other)
	return len(partners) == 1 || slices.IsSorted(partners) && partners[0] == 0
}
