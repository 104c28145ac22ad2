package roles

import (
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A Form says how two columns make a range.
type Form int

// The forms.
const (
	Range     Form = iota // a low and a high bound
	EitherWay             // two bounds; the file's rows show which is the low one
	Size                  // a low bound and a length
	Centre                // a centre and a length
	FromOne               // the first and the last position, counted from 1
)

// IsSized reports a form whose second column is a length.
func (f Form) IsSized() bool { return f == Size || f == Centre }

// A rank says how surely two words mean bounds.
type rank int

const (
	usual    rank = iota // always bounds
	likely               // bounds unless usual ones are there too: from and to may be places
	fallback             // bounds if there are no others, or as the partner of a usual one
	hinted               // never taken unasked, but pointed out
)

// A convention is a pair of words that name bounds. The rest of the two names must be the same,
// and names the dimension.
type convention struct {
	words [2]string // for the low and the high bound; spaces part words of which any will do
	rank  rank
	form  Form
	axis  string // the dimension that the words imply, or needsAxis
}

// needsAxis marks words that are bounds only after the name of an axis: x1 is one, and score1 is not.
const needsAxis = "?"

const (
	otherLows  = "begin beginning from since"
	otherHighs = "stop finish to till until thru through"
)

// conventions is every way to name bounds that is known. Of two that claim one axis, the earlier wins.
var conventions = []convention{
	{words: [2]string{"low", "high"}},
	{words: [2]string{"lo", "hi"}},
	{words: [2]string{"min", "max"}},
	{words: [2]string{"lower", "upper"}},
	{words: [2]string{"start", "end"}},

	{[2]string{"begin", "end"}, likely, Range, ""},
	{[2]string{"start", "stop"}, likely, Range, ""},
	{[2]string{"start", "finish"}, likely, Range, ""},
	{[2]string{"from", "to"}, likely, Range, ""},
	{[2]string{"west", "east"}, likely, Range, "lon"},
	{[2]string{"south", "north"}, likely, Range, "lat"},
	{[2]string{"1", "2"}, likely, Range, needsAxis},
	{[2]string{"0", "1"}, likely, Range, needsAxis},
	{[2]string{"tl", "br"}, likely, Range, needsAxis},
	{[2]string{"left", "right"}, likely, Range, "x"},
	{[2]string{"top", "bottom"}, likely, EitherWay, "y"},
	{[2]string{"x", "w"}, likely, Size, "x"},
	{[2]string{"y", "h"}, likely, Size, "y"},
	{[2]string{"z", "d"}, likely, Size, "z"},
	{[2]string{"x", "width"}, likely, Size, "x"},
	{[2]string{"y", "height"}, likely, Size, "y"},
	{[2]string{"z", "depth"}, likely, Size, "z"},
	{[2]string{"left", "width"}, likely, Size, "x"},
	{[2]string{"top", "height"}, likely, Size, "y"},

	{[2]string{"low lo min lower start " + otherLows, "high hi max upper end " + otherHighs}, fallback, Range, ""},
	{[2]string{"cx", "w"}, fallback, Centre, "x"},
	{[2]string{"cy", "h"}, fallback, Centre, "y"},
	{[2]string{"cz", "d"}, fallback, Centre, "z"},
	{[2]string{"cx", "width"}, fallback, Centre, "x"},
	{[2]string{"cy", "height"}, fallback, Centre, "y"},
	{[2]string{"cz", "depth"}, fallback, Centre, "z"},

	{words: [2]string{otherLows, otherHighs}, rank: hinted},
	{words: [2]string{"first", "last"}, rank: hinted},
	{words: [2]string{"earliest", "latest"}, rank: hinted},
	{words: [2]string{"open", "close"}, rank: hinted},
	{words: [2]string{"in", "out"}, rank: hinted},
	{words: [2]string{"entry", "exit"}, rank: hinted},
	{words: [2]string{"onset", "offset"}, rank: hinted},
	{words: [2]string{"departure", "arrival"}, rank: hinted},
	{words: [2]string{"near", "far"}, rank: hinted},
	{words: [2]string{"front", "back"}, rank: hinted},
	{words: [2]string{"floor", "ceiling"}, rank: hinted},
	{words: [2]string{"base", "top"}, rank: hinted},
}

// axes are the plain names of dimensions, each with its other spellings.
var axes = []struct {
	name      string
	spellings *regexp.Regexp
}{
	{"", axisPattern(`|imum|ed|ing|est|limit|value|range|interval`)}, // what is left of minimum, lowest, lower_limit
	{"x", axisPattern(`x`)},
	{"y", axisPattern(`y`)},
	{"z", axisPattern(`z`)},
	{"lon", axisPattern(`lon|long|lng|longitude`)},
	{"lat", axisPattern(`lat|latitude`)},
	{"alt", axisPattern(`alt|altitude`)},
	{"elevation", axisPattern(`elev|elevation`)},
	{"depth", axisPattern(`depth`)},
	{"height", axisPattern(`height`)},
	{"time", axisPattern(`t|ts|time|date|datetime|timestamp|(ed|s)?(at|on)|sec|seconds|[mun]s`)},
	{"position", axisPattern(`pos|position|loc|bp|chr|chrom|chromosome|geno`)},
}

// units are those that a column's name may carry, each with its other spellings.
var units = []string{
	"nanoseconds ns nsec nano nanos", "microseconds us μs usec micros", "milliseconds ms msec millis", "seconds s sec secs second",
	"minutes min mins minute", "hours h hr hrs hour", "days day", "years yr year", "frames frame", "samples sample",
	"millimetres mm", "centimetres cm", "metres m meters meter metre", "kilometres km kilometers", "inches in inch", "feet ft foot",
	"yards yd", "miles mi mile", "pixels px pixel", "degrees deg", "radians rad", "bases bp", "kilobases kb kbp", "megabases mb mbp", "Hz hz", "kHz khz",
}

const filler = `(b?box|bb|bounds?|bounding|extent|coord|coordinate)*`

func axisPattern(names string) *regexp.Regexp {
	const unit = `(k?m|ft|px|deg|[mun]?s|sec|utc|bp)?`
	if strings.HasPrefix(names, "|") {
		return regexp.MustCompile(`^` + filler + `(` + names + `)$`)
	}
	return regexp.MustCompile(`^` + filler + `(` + names + `)` + filler + unit + `$`)
}

var (
	numberedAxis = regexp.MustCompile(`^([xyzt]|dim)\d+$`)

	chromosomeColumn = regexp.MustCompile(`^((chr|chrom|chromosome|contig)(name|id)?|chromosomescaffoldname|seqnames?|seqid|genoname)$`)
	zoneColumn       = regexp.MustCompile(`timezone|^tz(id|name|offset|info)?$|(utc|gmt|zone)offset$`)
	imageColumn      = regexp.MustCompile(`^(image|img|picture|photo|frame|video|slide|page|audio|wav|clip|(source|src|input|in|begin|audio|sound|wav|video|image|media|data)?(file|path))(id|name|path|no|num|number|index|url)?$`)
	spaceColumn      = regexp.MustCompile(`^(\w*space|scaffold|world|realm|scene|map|layer|floor|room|zone|shard|partition|resource|machine|host|channel|camera|sequence|recording|document|hole|well|route)(id|name|no|num|number)?$`)

	timeColumn   = regexp.MustCompile(`^(t|ts|tick|step|frame|clock|\w*time\w*)$`)
	idColumn     = regexp.MustCompile(`^(name|handle|\w+id)$`)
	nameColumn   = regexp.MustCompile(`(name|\b(id|uuid|identifier|label|title|handle))$`)
	dayColumn    = regexp.MustCompile(`^(day|date|weekday)$`)
	startColumn  = regexp.MustCompile(`(?i)start|begin|from`)
	poseColumn   = regexp.MustCompile(`^(z|length|angle|rotation|theta|yaw|heading)$`)
	lengthColumn = regexp.MustCompile(`(?i)dur|len|size|width|height|radius|elapsed|^[wh]$`)

	chromosomeCell = regexp.MustCompile(`(?i)^chr(\d+[a-z]?|[ivx]+|[ymwz]|mt|un)(_|$)`)
	armCell        = regexp.MustCompile(`^[23][LR]$|^N[CTW]_\d+\.\d+$|^(?i:scaffold|contig)_?\d+$`)
	digitCell      = regexp.MustCompile(`\d`)
	opCell         = regexp.MustCompile(`(?i)^(set|remove)$`)
	kindCell       = regexp.MustCompile(`(?i)^(subscription|update)$`)
	imageCell      = regexp.MustCompile(`(?i)\.(jpe?g|png|tiff?|bmp|gif|webp|dcm|mp[34]|avi|mov|mkv|webm|wav|flac|ogg|opus|m4a|aiff?|edf|pdf|txt)$`)
	zoneCell       = regexp.MustCompile(`^(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)/[A-Z]`)
	rangeCell      = regexp.MustCompile(`^\[[-\d.e+]*,[-\d.e+]*\)$|^\([-\d.e+]*,[-\d.e+]*\]$|^[\[(](,?"?\d{4}-\d\d-\d\d[^,]*,?){1,2}(infinity)?[\])]$`)
	boxCell        = regexp.MustCompile(`^[\[({]?\s*-?\d[\d.e+-]*([,; ]\s*-?\d[\d.e+-]*){3,}\s*[\])}]?$|^[\[(]\s*-?\d[\d.e+-]*,\s*-?\d[\d.e+-]*\s*[\])]$`)
	wktCell        = regexp.MustCompile(`(?i)^(SRID=\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(ZM?|M)? ?\([-\d (A-Z]`)
)

// IsChromosome reports a cell such as chr1 or chrX.
func IsChromosome(cell []byte) bool { return chromosomeCell.Match(cell) }

// IsShape reports a cell that holds a whole extent: a list of numbers, a range, or WKT geometry.
func IsShape(cell []byte) bool {
	return wktCell.Match(cell) || rangeCell.Match(cell) || boxCell.Match(cell) && !isValue(cell)
}

// axisOf returns the plain axis that a dimension's name spells. That of bare bounds is "".
func axisOf(dim string) (axis string, plain bool) {
	for _, a := range axes {
		if a.spellings.MatchString(dim) {
			return a.name, true
		}
	}
	return dim, numberedAxis.MatchString(dim)
}

// direction is the same for dimensions that run the same way, as x and lon do.
func direction(dim string) string {
	switch axis, _ := axisOf(dim); axis {
	case "lon":
		return "x"
	case "lat":
		return "y"
	default:
		return axis
	}
}

func inPlane(dim string) bool { return direction(dim) == "x" || direction(dim) == "y" }

// A reading is one way to take a column's name as a bound.
type reading struct {
	dim        string // the rest of the name; empty for a bare bound
	side       int    // 0 for low, 1 for high
	convention int

	// A firm reading is a bound even with no partner, as x_min and xmin are. The others are bounds
	// only beside their very partner: "admin" and "location" are ordinary columns.
	firm bool
}

// readings lists the ways to take a name as a bound, the likeliest first. Capitals count only as a
// last resort, since a header may come in any letter case.
func readings(name string) []reading {
	lower, cased := words.Of(strings.ToLower(name)), words.Of(name)
	found := readingsOf(lower)
	if !slices.Equal(lower, cased) {
		found = append(found, readingsOf(cased)...)
	}
	if key := strings.Join(lower, ""); strings.ContainsAny(key, "xyz") && centreName.MatchString(key) {
		m := centreName.FindStringSubmatch(key)
		found = append(found, readingsOf([]string{m[1], "c" + m[2] + m[3]})...)
	}
	return found
}

// centreName matches the spellings of cx, cy and cz, after any prefix.
var centreName = regexp.MustCompile(`^(.*?)(?:([xyz])(?:c|ctr|center|centre|mid)|(?:ctr|center|centre|mid)([xyz]))$`)

// A term is one word of a convention.
type term struct {
	word             string
	side, convention int
}

var terms = func() (terms []term) {
	for k, c := range conventions {
		for side, choice := range c.words {
			for word := range strings.FieldsSeq(choice) {
				terms = append(terms, term{word, side, k})
			}
		}
	}
	return terms
}()

func readingsOf(parts []string) []reading {
	if len(parts) > 8 {
		return nil
	}
	var whole, glued []reading
	for i, part := range slices.Backward(parts) {
		dimWith := func(rest string) string { return strings.Join(parts[:i], "") + rest + strings.Join(parts[i+1:], "") }
		for _, t := range terms {
			isUsual := conventions[t.convention].rank == usual
			if part == t.word {
				firm := isUsual && (i == 0 || i == len(parts)-1 || makesFirm(parts[0]))
				whole = append(whole, reading{dimWith(""), t.side, t.convention, firm})
			} else if rest, ok := cutGlued(part, t.word); ok {
				glued = append(glued, reading{dimWith(rest), t.side, t.convention, isUsual && makesFirm(dimWith(rest))})
			}
		}
	}
	return append(whole, glued...)
}

func cutGlued(part, word string) (rest string, ok bool) {
	if rest, ok = strings.CutSuffix(part, word); !ok {
		rest, ok = strings.CutPrefix(part, word)
	}
	return rest, ok && !slices.Contains([]string{"lot", "hit", "tend", "mint"}, part)
}

// makesFirm lists fewer names than axes does, since each one here turns ordinary words into bounds
// that lack a partner: "s" would do it to "ends".
func makesFirm(dim string) bool {
	switch strings.TrimRight(dim, "0123456789") {
	case "x", "y", "z", "t", "lon", "long", "lng", "longitude", "lat", "latitude", "alt", "altitude",
		"elevation", "depth", "height", "time", "dim":
		return true
	}
	return false
}
