package extentio

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
)

// A role is a column's place among an extent's bounds, or one of the constants.
type role int

const (
	ignoredRole role = -1 - iota
	idRole
	spaceRole
	steadyRole // like ignoredRole, but the cell must be that of the first row
	steadyIDRole
)

// hasShortcut is false for a table whose separator could be part of a number or of padding, and for
// one whose cells are not its bounds as they stand.
func (t *table) hasShortcut() bool {
	return strings.IndexByte(",;\t|", t.separator) >= 0 && !slices.ContainsFunc(t.Dims, func(d roles.Dim) bool { return d.Form != roles.Range })
}

// roles returns nil if the separator is the decimal mark.
func (t *table) roles(steady []int) []role {
	if t.separator == t.decimals.Mark() {
		return nil
	}
	roles := make([]role, len(t.Names))
	for column := range roles {
		switch column {
		case t.ID:
			roles[column] = idRole
		case t.Space:
			roles[column] = spaceRole
		default:
			roles[column] = ignoredRole
		}
	}
	for _, column := range steady {
		if roles[column] = steadyRole; column == t.ID {
			roles[column] = steadyIDRole
		}
	}
	for place, column := range t.bounds {
		roles[column] = role(place)
	}
	return roles
}

// appendPlain is the shortcut that most rows take: one pass over a valid row with no quotes or padding,
// and nothing to warn of or learn from. For any other it changes nothing, and reports false.
func (f *filler) appendPlain(line []byte) bool {
	t := f.table
	used, room := len(f.Set.Bounds), cap(f.Set.Bounds)
	if f.roles == nil || len(line) == 0 || line[0] <= '#' || used+len(t.bounds) > room {
		return false
	}
	bounds := f.Set.Bounds[used : used+len(t.bounds)]
	var id, space []byte
	t.excess = t.excess[:0]
	separator, mark, isBED, at := t.separator, t.decimals.Mark(), f.format == BED, 0
	for column, role := range f.roles {
		if at > len(line) {
			if isBED && column == bedName {
				break
			}
			return false
		}
		rest := line[at:]
		var length int
		if role >= 0 {
			var n number.Number
			if n, length = number.ScanPlain(rest, mark); length == 0 || n.Mark != 0 && t.decimals.HasNews(n) ||
				length < len(rest) && rest[length] != separator {
				return false
			}
			if bounds[role] = n.Value; n.Digits != 0 {
				t.excess = append(t.excess, excess{used + int(role), n.Digits})
			}
		} else if length = scanText(rest, separator, role != ignoredRole); length < 0 {
			return false
		} else if role == idRole {
			id = rest[:length]
		} else if role == spaceRole {
			space = rest[:length]
		} else if role != ignoredRole {
			if string(rest[:length]) != string(t.Sample[0][column]) {
				return false
			}
			if role == steadyIDRole {
				id = rest[:length]
			}
		}
		at += length + 1
	}
	return (at > len(line) || isBED) && f.keepPlain(bounds, id, space)
}

func (f *filler) keepPlain(bounds []float64, id, space []byte) bool {
	for i := 1; i < len(bounds); i += 2 {
		if bounds[i-1] >= bounds[i] && (bounds[i-1] > bounds[i] || len(f.table.excess) > 0) {
			return false
		}
	}
	if f.table.Space != absent {
		known, ok := f.spaces.lookUp(space)
		if !ok {
			return false
		}
		f.Set.Spaces = append(f.Set.Spaces, known)
	}
	if f.idEnds != nil {
		f.appendName(id)
	}
	if len(f.table.excess) > 0 {
		f.excess = append(f.excess, f.table.excess...)
	}
	f.Set.Bounds = f.Set.Bounds[:len(f.Set.Bounds)+len(bounds)]
	return true
}

// scanText returns the length of the first cell of text. It is -1 if the cell has a quote, or if one
// that is to be kept needs trimming or decoding.
func scanText(text []byte, separator byte, kept bool) int {
	const ones, signs = 0x0101010101010101, 0x8080808080808080
	length, seen := 0, uint64(0)
	for ; len(text)-length >= 8; length += 8 { // eight bytes at a time
		chunk := binary.LittleEndian.Uint64(text[length:])
		separators, quotes := chunk^uint64(separator)*ones, chunk^'"'*ones
		// Subtracting 1 sets the sign of each zero byte, and of no byte below the first of those.
		if stops := ((separators-ones)&^separators | (quotes-ones)&^quotes) & signs; stops != 0 {
			length, seen = length+bits.TrailingZeros64(stops)/8, seen|chunk&(stops^(stops-1))
			break
		}
		seen |= chunk
	}
	for ; length < len(text) && text[length] != separator; length++ {
		if text[length] == '"' {
			return -1
		}
		seen |= uint64(text[length])
	}
	if kept && length > 0 && (seen&signs != 0 || text[0] <= ' ' || text[length-1] <= ' ') {
		return -1
	}
	return length
}
