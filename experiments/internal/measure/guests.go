package measure

import "errors"

// Guests are the contenders and workloads that a comparison adds to the tables.
type Guests struct {
	Contenders []Contender
}

// ErrStillRunning marks a function that could not be stopped. No later time would be worth recording.
var ErrStillRunning = errors.New("a Go function cannot be stopped, so nothing more is measured")
