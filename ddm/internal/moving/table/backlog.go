package table

// A Backlog lists the slots that have changed since something derived from a
// table was last brought up to date. It gives up when it is full, because
// deriving everything again then costs no more. The zero Backlog has given up.
type Backlog struct {
	Slots    []int32 // in any order, perhaps repeated
	Complete bool    // whether no change is missing from Slots
}

// Restart empties the backlog, and makes room for about so many changes.
func (b *Backlog) Restart(room int) {
	if cap(b.Slots) < room/2 {
		b.Slots = make([]int32, room)
	}
	b.Slots, b.Complete = b.Slots[:0], true
}

// GiveUp empties the backlog, and marks it as incomplete.
func (b *Backlog) GiveUp() { b.Slots, b.Complete = b.Slots[:0], false }

// Add adds the movers of a batch.
func (b *Backlog) Add(movers []Mover) {
	if !b.Complete || len(b.Slots)+len(movers) > cap(b.Slots) {
		b.GiveUp()
		return
	}
	for _, m := range movers {
		b.Slots = append(b.Slots, m.Slot)
	}
}
