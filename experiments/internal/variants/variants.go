// Package variants holds the published ITM and SBM with one change each, for
// finding out where their time goes. They run on one thread.
//
// The tree and the endpoints are generated copies of package published's, which
// does not export them. A test keeps them equal.
package variants

//go:generate go test -run TestCopies -update

import (
	"time"

	"github.com/parallelddm/parallel-ddm/ddm/published"
)

// Extent is the name that the copies use.
type Extent = published.Extent

type interval struct {
	Extent
	id int
}

const wordBits = 64

// A Count is the outcome of a variant that has no matrix.
type Count struct {
	Pairs int64
	// Build is the time until the tree was built, or the endpoints sorted.
	Build time.Duration
	// Each searches again, and lists the pairs that were counted. It is for checking them.
	Each func(pair func(subscription, update int))
}
