package ddm

import "github.com/parallelddm/parallel-ddm/ddm/internal/moving"

// World lets tests force the strategy of batches, and see which one was used.
func (d *Dynamic[ID]) World() *moving.World { return d.world }

// Indexed reports whether the indexes of both kinds are up to date.
func (d *Dynamic[ID]) Indexed() bool {
	return d.world.Index.Unindexed(0)+d.world.Index.Unindexed(1) == 0
}
