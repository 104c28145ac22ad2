package ddm

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
)

// A MemoryError reports a result that would pass the memory limit.
type MemoryError struct {
	Need, Limit int64 // bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("ddm: the result needs %s, over the memory limit of %s; count or stream the pairs instead, or raise MemoryLimit",
		memory.Format(e.Need), memory.Format(e.Limit))
}

// checkLimit returns a *MemoryError if need bytes would pass the limit.
func checkLimit(limit memory.Limit, need int64) error {
	if limit.Admits(need) {
		return nil
	}
	return &MemoryError{Need: need, Limit: limit.Bytes}
}

// maxUncounted is how many bytes a sparse result may grow by before its pairs are counted.
const maxUncounted = 1 << 30

// storeWithin stores all pairs in result, or returns a *MemoryError with the size that they need.
//
// Filling the machine's memory only to fail would be slow, and would harm other
// programs. So a result that reaches the limit, or grows by maxUncounted, is
// dropped. The pairs are then counted, and stored only if they all fit.
func (c *call) storeWithin(ctx context.Context, result *Sparse, limit memory.Limit) error {
	if err := c.store(c.updates, result, limit, limit.Held+maxUncounted); !errors.Is(err, job.ErrFull) {
		return err
	}
	counter := Matcher{Threads: c.team.Threads}
	pairs, err := counter.Count(ctx, c.subscriptions, c.updates)
	if err != nil {
		return err
	}
	c.frugal = true
	need := job.SpanBytes*int64(c.updates.Len()) + c.output.BytesPerPair()*pairs
	if err := checkLimit(c.output.Budget.Limit(), need); err != nil {
		return err
	}
	return c.store(c.updates, result, memory.Limit{Bytes: math.MaxInt64}, math.MaxInt64)
}

// store stores the pairs of the given updates in result. It returns job.ErrFull
// if they would pass the limit, or the ceiling, which is in bytes.
func (c *call) store(updates Set, result *Sparse, limit memory.Limit, ceiling int64) (err error) {
	defer func() {
		if err != nil {
			result.empty()
		}
	}()
	c.output.Budget.Reset(limit, ceiling)
	if !c.output.Budget.Spend(job.SpanBytes * int64(updates.Len())) {
		return job.ErrFull
	}
	result.resize(c.subscriptions.Len(), updates.Len())
	if result.pairs, err = c.run(updates, job.Target{Lists: &result.lists}); err != nil {
		return err
	}
	err = c.output.Collect(&result.lists)
	c.clock.Lap(&c.clock.Collect)
	return err
}
