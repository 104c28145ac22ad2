package extentio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// spaceNumbers numbers routing spaces in the order of their first rows.
type spaceNumbers struct {
	names  []string
	byName map[string]int32 // under every spelling met
	last   int32
}

// lookUp finds a space by a spelling that has been met before.
func (s *spaceNumbers) lookUp(cell []byte) (number int32, ok bool) {
	if len(s.names) > 0 && s.names[s.last] == string(cell) {
		return s.last, true
	}
	if number, ok = s.byName[string(cell)]; ok {
		s.last = number
	}
	return number, ok
}

// add returns the number of a name, which may be new.
func (s *spaceNumbers) add(name string) int32 {
	number, ok := s.byName[name]
	if !ok {
		number, s.names = int32(len(s.names)), append(s.names, name)
		s.byName[name] = number
	}
	return number
}

// number returns the space of a table's current row.
func (s *spaceNumbers) number(t *table) int32 {
	cell := t.cell(t.Space)
	if _, ok := s.lookUp(cell); !ok {
		if s.last = s.add(t.spaceName()); s.names[s.last] != string(cell) {
			s.byName[string(cell)] = s.last
		}
	}
	return s.last
}

// lookAlikes finds two spaces that were probably meant as one, such as Air and air, 0042 and 42.0, or chr1 and 1.
func (s *spaceNumbers) lookAlikes() (one, other string, found bool) {
	byGist := map[string]string{}
	for _, name := range s.names {
		gist := gistOf(name)
		if gist == name {
			continue
		}
		if _, ok := s.byName[gist]; ok {
			return gist, name, true
		}
		if earlier, ok := byGist[gist]; ok {
			return earlier, name, true
		}
		byGist[gist] = name
	}
	return "", "", false
}

// gistOf drops from a name what spreadsheets and other programs add or take away.
func gistOf(name string) string {
	gist := strings.TrimPrefix(words.Fold(unescaped([]byte(name))), "chr")
	if whole, fraction, _ := strings.Cut(gist, "."); strings.Trim(fraction, "0") == "" {
		gist = whole
	} else {
		gist = strings.TrimSuffix(strings.TrimSuffix(gist, ".0"), ".")
	}
	if gist != "" && words.AllDigits(gist) {
		return cmp.Or(strings.TrimLeft(gist, "0"), "0")
	}
	return gist
}

// spaceName spells the current row's space so that names that look the same are the same.
func (t *table) spaceName() string {
	name := norm.NFC.String(string(words.Trim(t.textOf(t.Space))))
	if name == "" {
		t.warn(t.rowLine, t.Label(t.Space), "the space is empty, so this extent matches only others with an empty space")
	}
	return name
}

func (f *File) renumberSpaces(other *File) {
	both := spaceNumbers{byName: make(map[string]int32, len(other.SpaceNames))}
	for _, name := range other.SpaceNames {
		both.add(name)
	}
	renumbered := make([]int32, len(f.SpaceNames))
	for old, name := range f.SpaceNames {
		renumbered[old] = both.add(name)
	}
	if len(f.SpaceNames) > 0 && len(other.SpaceNames) > 0 && len(both.names) == len(f.SpaceNames)+len(other.SpaceNames) {
		f.Warnings = append(f.Warnings, &Error{File: f.Name, Err: errors.New(
			"no routing space is in both files, so nothing matches: this file has " + words.Quote(f.SpaceNames[0]) +
				", and " + other.Name + " has " + words.Quote(other.SpaceNames[0]))})
	} else if one, alike, found := both.lookAlikes(); found {
		place := f
		if !slices.Contains(f.SpaceNames, alike) {
			place = other
		}
		f.Warnings = append(f.Warnings, &Error{File: place.Name, Err: fmt.Errorf(
			"%s and %s are different routing spaces; spell them alike if they are one", words.Quote(one), words.Quote(alike))})
	}
	for i, old := range f.Set.Spaces {
		f.Set.Spaces[i] = renumbered[old]
	}
	f.SpaceNames = both.names
}
