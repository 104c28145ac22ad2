package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The kinds of contender.
const (
	Library   = "library"
	Published = "published"
	Function  = "function"
	Program   = "program"
)

// ErrStillRunning marks a function that could not be stopped. No later time would be worth recording.
var ErrStillRunning = errors.New("a Go function cannot be stopped, and would distort every later time")

// An Entrant is a contender with the code that runs it.
type Entrant struct {
	record.Contender
	// Match times one call, and then counts its pairs and takes their checksum.
	Match func(context.Context, *Bench, Call) (record.Measurement, error)
}

// Entrants lists the project's own contenders. A comparison adds its guests to it.
func Entrants() []Entrant {
	var all []Entrant
	for _, algorithm := range ddm.Algorithms() {
		all = append(all, Entrant{Contender: record.Contender{Name: string(algorithm), Kind: Library}, Match: matchLibrary})
	}
	return append(all,
		publishedEntrant(contender.PublishedBF, publishedBF),
		publishedEntrant(contender.PublishedSBM, publishedSBM),
		publishedEntrant(contender.PublishedITM, publishedITM),
	)
}

func publishedEntrant(name string, v Variant) Entrant {
	return Entrant{record.Contender{Name: name, Kind: Published}, v.match}
}

// Refusal says why c cannot be measured at p, if that is known beforehand.
func (c Entrant) Refusal(p record.Point) error {
	switch {
	case c.Kind == Published && p.Result != record.Dense:
		return errors.New("it gives only a matrix")
	case c.Kind == Published && p.Dims > 1:
		return errors.New("it matches only in one dimension")
	}
	return nil
}

// entrantOf looks up the contender of p, which a step may make the published one.
func entrantOf(p record.Point, guests ...Entrant) (Entrant, error) {
	name := contender.InRow("", p.Step, p.Algorithm).Name
	if name == contender.SBMAgain {
		name = contender.PublishedSBM
	}
	for _, e := range slices.Concat(guests, Entrants()) {
		if e.Name == name {
			return e, nil
		}
	}
	return Entrant{}, fmt.Errorf("unknown contender %q", p.Algorithm)
}

// UsesPublished reports whether p runs package published or a variant of it.
func UsesPublished(p record.Point) bool {
	c, _ := entrantOf(p)
	return c.Kind == Published
}

// ResidentMatrix reports whether p needs the matrix that the bench keeps for the library.
func ResidentMatrix(p record.Point) bool {
	c, _ := entrantOf(p)
	return c.Kind == Library && p.Result == record.Dense && p.Matrix != record.FreshMatrix
}
