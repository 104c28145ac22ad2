package table

// A Backlog lists the slots that have changed since something derived from a
// table was last brought up to date. It gives up when it is full, because
// deriving everything again then costs no more. The zero Backlog has given up.
type Backlog struct {
	Movers   []Mover // in any order, perhaps repeated
	Complete bool    // whether no change is missing from Movers
}

// Restart empties the backlog, and makes room for about so many changes.
func (b *Backlog) Restart(room int) {
	if cap(b.Movers) < room/2 {
		b.Movers = make([]Mover, room)
	}
	b.Movers, b.Complete = b.Movers[:0], true
}

// GiveUp empties the backlog, and marks it as incomplete.
func (b *Backlog) GiveUp() { b.Movers, b.Complete = b.Movers[:0], false }

// Add adds the movers of a batch.
func (b *Backlog) Add(movers []Mover) {
	if !b.Complete || len(b.Movers)+len(movers) > cap(b.Movers) {
		b.GiveUp()
		return
	}
	b.Movers = append(b.Movers, movers...)
}
