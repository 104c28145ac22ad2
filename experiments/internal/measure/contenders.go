package measure

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The kinds of contender.
const (
	Library   = "library"
	Published = "published"
	Function  = "function"
	Program   = "program"
)

// A Contender is one way to match.
type Contender struct {
	record.Contender
	// Match times one call, and then counts its pairs and takes their checksum.
	Match func(context.Context, *Bench, Call) (record.Measurement, error)

	tuned ddm.Algorithm // of a published one: the name by which the paper's tables know it
}

// Contenders is the one table of contenders. A comparison adds its guests to it.
func Contenders() []Contender {
	var all []Contender
	for _, algorithm := range ddm.Algorithms() {
		all = append(all, Contender{Contender: record.Contender{Name: string(algorithm), Kind: Library}, Match: matchLibrary})
	}
	asPublished := func(name string, v Variant, tuned ddm.Algorithm) Contender {
		return Contender{Contender: record.Contender{Name: name, Kind: Published}, Match: v.match, tuned: tuned}
	}
	return append(all,
		asPublished("published-bf", publishedBF, ddm.BF),
		asPublished("published-sbm", publishedSBM, ddm.SBMBitset),
		asPublished("published-itm", publishedITM, ddm.ITM),
	)
}

// Refusal says why c cannot be measured at p, if that is known beforehand.
func (c Contender) Refusal(p record.Point) error {
	switch {
	case c.Kind == Published && p.Result != record.Dense:
		return errors.New("it gives only a matrix")
	case c.Kind == Published && p.Dims > 1:
		return errors.New("it matches only in one dimension")
	}
	return nil
}

// contenderOf looks up the contender of p, which a step may make the published one.
func contenderOf(p record.Point, guests ...Contender) (Contender, error) {
	publishedStep := !slices.Contains([]string{"", record.StepLibrary, record.StepBulk}, p.Step)
	for _, c := range slices.Concat(guests, Contenders()) {
		if publishedStep && string(c.tuned) == p.Algorithm || !publishedStep && c.Name == p.Algorithm {
			return c, nil
		}
	}
	if publishedStep {
		return Contender{Contender: record.Contender{Kind: Published}}, fmt.Errorf("the paper does not time %s", p.Algorithm)
	}
	return Contender{}, fmt.Errorf("unknown contender %q", p.Algorithm)
}

// usesPublished reports whether p runs package published or a variant of it.
func usesPublished(p record.Point) bool {
	c, _ := contenderOf(p)
	return c.Kind == Published
}

// residentMatrix reports whether p needs the matrix that the bench keeps for the library.
func residentMatrix(p record.Point) bool {
	c, _ := contenderOf(p)
	return c.Kind == Library && p.Result == record.Dense && p.Matrix != record.FreshMatrix
}

// A Call is what a contender is asked to match, and how.
type Call struct {
	record.Point
	Input
	// AnyOrder leaves out of the time the regrouping of pairs that are stored already.
	AnyOrder bool
	// Visit, if set, gets each pair of a function or a program after the timed part.
	Visit func(subscription, update int)

	around func(call func() error) error
}

// Observe times work on the call's threads.
func (c Call) Observe(work func() error) (m record.Measurement, err error) {
	if c.around == nil {
		return observe(c.Threads, work)
	}
	err = c.around(func() (err error) {
		m, err = observe(c.Threads, work)
		return err
	})
	return m, err
}
