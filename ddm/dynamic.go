package ddm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"unsafe"

	"github.com/parallelddm/parallel-ddm/ddm/internal/idmap"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/rematch"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A Kind tells subscriptions from updates. Each kind has ids of its own.
type Kind uint8

// The kinds of extent.
const (
	Subscription Kind = table.Subscriptions
	Update       Kind = table.Updates
)

// String returns "subscription" or "update".
func (k Kind) String() string {
	switch k {
	case Subscription:
		return "subscription"
	case Update:
		return "update"
	}
	return fmt.Sprintf("Kind(%d)", uint8(k))
}

// ErrUnknownID is wrapped by the error for an extent that does not exist.
var ErrUnknownID = errors.New("unknown id")

// DynamicOptions configures a Dynamic. Only Dims must be set.
type DynamicOptions struct {
	// Dims is the number of dimensions, from 1 to MaxDims.
	Dims int
	// Closed makes extents include their high bounds, so that those that touch match.
	Closed bool
	// Threads is the most goroutines that Apply runs at once: GOMAXPROCS if 0.
	Threads int
	// MemoryLimit is the most bytes that the changes of a batch may need. If 0,
	// it is three quarters of what the machine or container has free.
	MemoryLimit int64
	// TwoTrees selects the paper's method, as a baseline: for each kind an
	// interval tree on the first dimension. The answers are the same.
	TwoTrees bool
	// SkipSameID leaves out the pair of a subscription and an update that have
	// the same id, as when an entity should not hear of itself.
	SkipSameID bool
}

// A Dynamic follows extents that come, move and go, and reports the pairs that
// each change begins and ends. The caller names extents by ids of its own, which
// must be fit for map keys. Bounds are laid out as in a Set, and are copied.
// A call that returns an error has changed nothing.
//
// Any number of goroutines may call Len, Has, Bounds, Extents, Pairs, Matches,
// Query and QueryIn at once. The other methods must not run beside any call.
type Dynamic[ID comparable] struct {
	layout  dynamicLayout
	threads int
	ids     [2]*idmap.Map[ID]
	world   *moving.World

	box    []float64 // of the change at hand, or of a group of changes
	batch  dynamicStager[ID]
	report dynamicReport[ID]
}

// NewDynamic returns a Dynamic with no extents.
func NewDynamic[ID comparable](options DynamicOptions) (*Dynamic[ID], error) {
	if options.Dims < 1 || options.Dims > MaxDims {
		return nil, fmt.Errorf("ddm: Dims is %d; want 1 to %d", options.Dims, MaxDims)
	}
	if err := (&Matcher{Threads: options.Threads, MemoryLimit: options.MemoryLimit}).checkOptions(); err != nil {
		return nil, err
	}
	d := &Dynamic[ID]{
		layout:  dynamicLayout{path: vector.Best(), dims: options.Dims, closed: options.Closed},
		threads: options.Threads,
		ids:     [2]*idmap.Map[ID]{idmap.New[ID](), idmap.New[ID]()},
		box:     make([]float64, 0, 2*options.Dims+2),
	}
	d.batch.lookUp = (*Dynamic[ID]).lookUp
	d.report = dynamicReport[ID]{ids: d.ids, skipSameID: options.SkipSameID, translate: (*dynamicReport[ID]).translateList}
	d.world = moving.New(moving.Options{
		Dims: options.Dims, TwoTrees: options.TwoTrees, MemoryLimit: options.MemoryLimit,
		PairBytes: int64(unsafe.Sizeof(Pair[ID]{}) + unsafe.Sizeof(changes.Pair(0)) + unsafe.Sizeof(int32(0))),
		NewStatic: func() rematch.Static { return &dynamicStatic{layout: &d.layout} },
		Names:     [2]moving.Names{d.ids[Subscription], d.ids[Update]},
		Report:    d.report.publish,
		Refuse:    func(need, limit int64) error { return &dynamicMemoryError{MemoryError{Need: need, Limit: limit}} },
		Release:   func() { d.batch.slots, d.report.oversized = nil, true },
	})
	return d, nil
}

// Set adds an extent in routing space 0, or moves or resizes the one that has
// the id. The changes come in no particular order. With k pairs around the old
// and the new bounds, it typically takes O(log N + k), amortised, and allocates nothing.
func (d *Dynamic[ID]) Set(kind Kind, id ID, bounds []float64) (Changes[ID], error) {
	return d.SetIn(0, kind, id, bounds)
}

// SetIn is Set in the given routing space, to which the extent moves if it was
// in another. Extents in different spaces never match.
func (d *Dynamic[ID]) SetIn(space int32, kind Kind, id ID, bounds []float64) (Changes[ID], error) {
	if !d.layout.accepts(kind, bounds) {
		return Changes[ID]{}, d.layout.fault(kind, dynamicName(kind, id), bounds)
	}
	if space != 0 {
		d.enableSpaces()
	}
	d.box = d.layout.appendBox(d.box[:0], space, bounds)
	hash := d.ids[kind].Prefetch(id)
	d.world.Index.Expect(int(kind), d.box)
	slot := d.ids[kind].FindHashed(id, hash)
	if slot == idmap.None {
		var err error
		if slot, err = d.claim(kind, id, d.box); err != nil {
			return Changes[ID]{}, err
		}
	}
	d.world.Change(int(kind), slot, d.box)
	return d.report.changes(), nil
}

// Remove takes out an extent, and reports its pairs as ended, in no particular order.
func (d *Dynamic[ID]) Remove(kind Kind, id ID) (Changes[ID], error) {
	slot, err := d.find(kind, id)
	if err != nil {
		return Changes[ID]{}, err
	}
	d.world.Change(int(kind), slot, nil)
	return d.report.changes(), nil
}

// BuildIndex brings the indexes up to date, on all threads. Call it after
// loading many extents, to pay that cost at a time of your choice. It is never
// required: without it the first calls after a large batch are slower, and one
// of them does the work. It takes O(N log N) at most, changes no answer, and
// fails only if the context is cancelled.
func (d *Dynamic[ID]) BuildIndex(ctx context.Context) error {
	return d.world.Prepare(d.team(ctx))
}

func (d *Dynamic[ID]) team(ctx context.Context) parallel.Team {
	return parallel.Team{Ctx: ctx, Threads: min(cmp.Or(d.threads, runtime.GOMAXPROCS(0)), maxThreads)}
}

func (d *Dynamic[ID]) find(kind Kind, id ID) (int32, error) {
	if kind > Update {
		return idmap.None, dynamicKindError(kind)
	}
	slot := d.ids[kind].Find(id)
	if slot == idmap.None {
		return slot, dynamicUnknown(kind, id)
	}
	return slot, nil
}

// claim gives a new id a slot, which the caller must fill with the box.
func (d *Dynamic[ID]) claim(kind Kind, id ID, box []float64) (int32, error) {
	if same := id; same != id {
		return idmap.None, fmt.Errorf("ddm: %s: an id that holds NaN could never be found again", dynamicName(kind, id))
	}
	slot, ok := d.world.Tables[kind].Claim(box)
	if !ok {
		return idmap.None, fmt.Errorf("ddm: %s: there is no room for more than %d extents of a kind", dynamicName(kind, id), table.MaxSlots)
	}
	d.ids[kind].Add(id, slot)
	return slot, nil
}

// enableSpaces makes room for routing spaces, which cost nothing until one is used.
func (d *Dynamic[ID]) enableSpaces() {
	if !d.layout.routed {
		d.layout.routed = true
		d.world.AddDimension(dynamicSpaceRange(0))
	}
}
