package idmap

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// The zero id is among those used, since vacant slots hold it too.
func TestAgainstBuiltInMap(t *testing.T) {
	const ids = 300
	r, m, want := rand.New(rand.NewPCG(1, 2)), New[int](), map[int]int32{}
	var free []int32
	for step := range 6000 {
		id := r.IntN(ids)
		switch slot, held := want[id]; {
		case step%1000 == 999:
			to, next := make([]int32, len(m.IDs())), int32(0)
			for slot, id := range m.IDs() {
				if at, held := want[id]; held && int(at) == slot {
					to[slot], want[id] = next, next
					next++
				}
			}
			m.Renumber(to)
			free = nil
		case step%1000 == 500:
			slots := int32(len(m.IDs()) * 3 / 4)
			m.Trim(int(slots))
			maps.DeleteFunc(want, func(_ int, slot int32) bool { return slot >= slots })
			free = slices.DeleteFunc(free, func(slot int32) bool { return slot >= slots })
		case step%1000 == 250:
			m.Reserve(step)
		case held:
			m.Delete(slot)
			delete(want, id)
			free = append(free, slot)
		case step/1500%2 == 0 || r.IntN(8) == 0:
			if slot = int32(len(m.IDs())); len(free) > 0 {
				slot, free = free[len(free)-1], free[:len(free)-1]
			}
			m.Add(id, slot)
			want[id] = slot
		}
		if step%10 != 0 {
			continue
		}
		sequence := append(slices.Clone(m.IDs()), r.Perm(ids)...)
		for i, found := range findAll(&Finder[int]{Maps: [2]*Map[int]{m}}, sequence, 0) {
			id := sequence[i]
			slot, held := want[id]
			if !held {
				slot = None
			}
			if m.Find(id) != slot || m.FindHashed(id, m.Prefetch(id)) != slot || found != slot {
				t.Fatalf("step %d: id %d is found at %d, and in a sequence at %d; want %d", step, id, m.Find(id), found, slot)
			}
		}
	}
}

// findAll looks for every id in one of the finder's maps.
func findAll(f *Finder[int], ids []int, which uint8) []int32 {
	slots, all := make([]int32, len(ids)), slices.Repeat([]uint8{which}, Group)
	for from := 0; from < len(ids); from += Group {
		f.Find(slots[from:], all, ids[from:min(from+Group, len(ids))])
	}
	return slots
}

func TestFinderTellsEqualHashesApart(t *testing.T) {
	const other, held, absent = 1, 2, 3
	m := New[int]()
	m.Add(other, 0)
	m.place(cell{m.hash(held), 0})
	m.place(cell{m.hash(absent), 0})
	m.Add(held, 1)
	ids, want := slices.Repeat([]int{held, absent, other}, Group/3), slices.Repeat([]int32{1, None, 0}, Group/3)
	if got := findAll(&Finder[int]{Maps: [2]*Map[int]{1: m}}, ids, 1); !slices.Equal(got, want) {
		t.Errorf("got slots %v; want %v", got, want)
	}
}

func TestFinderKeepsTheGuessThatWorks(t *testing.T) {
	shuffled := rand.New(rand.NewPCG(1, 2)).Perm(8 * Group)
	for _, inOrder := range []bool{false, true} {
		m := New[int]()
		for slot, id := range shuffled {
			if !inOrder {
				id = slot
			}
			m.Add(id, int32(slot))
		}
		f := Finder[int]{Maps: [2]*Map[int]{m}, inOrder: !inOrder}
		for ids := range slices.Chunk(shuffled, Group) {
			if findAll(&f, ids, 0); f.inOrder != inOrder {
				t.Fatalf("inOrder is %v; want %v", f.inOrder, inOrder)
			}
		}
	}
}
