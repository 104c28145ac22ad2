package contender

import "crypto/sha256"

// A Style is a contender's look in every figure. Package chart draws it.
type Style struct {
	Color  uint32 // 0xRRGGBB
	Marker Marker
	Dash   int // 0 is solid, 2 is kept for lines that are not measurements, and each other number is another pattern
}

// Round is the number of corners that passes for a circle at a marker's size.
const Round = 12

// A Marker is a regular polygon or a star.
type Marker struct {
	Corners                                int
	Turned, Sideways, Star, Hollow, Dotted bool
}

// styleFromName chooses among colours and markers that none of the project's contenders has.
// Two names can get one colour, but seldom the same marker and dash as well.
func styleFromName(name string) Style {
	colors := []uint32{0x332288, 0xAA3377, 0x8C6D1F, 0x117733, 0x661100, 0xEE3333, 0x8855DD, 0x556677, 0x004455, 0xCC00CC, 0x667700}
	markers := []Marker{
		{Corners: 3, Sideways: true}, {Corners: 3, Sideways: true, Turned: true}, {Corners: 3, Star: true}, {Corners: 7, Star: true},
		{Corners: 3, Sideways: true, Hollow: true}, {Corners: 3, Sideways: true, Turned: true, Hollow: true}, {Corners: 4, Star: true, Turned: true},
		{Corners: 3, Turned: true, Hollow: true}, {Corners: 4, Hollow: true}, {Corners: 5, Star: true, Hollow: true}, {Corners: Round, Hollow: true, Dotted: true},
	}
	dashes := []int{0, 4, 7, 9, 10, 11}
	hash := sha256.Sum256([]byte(name))
	return Style{colors[int(hash[0])%len(colors)], markers[int(hash[1])%len(markers)], dashes[int(hash[2])%len(dashes)]}
}
