package worker

import "github.com/parallelddm/parallel-ddm/experiments/internal/protocol"

// lists is a result with 4 bytes a pair: for one query after another, what it found.
type lists struct {
	found []int32
	ends  []int
}

func newLists(pairs, queries int) *lists {
	return &lists{make([]int32, 0, pairs), make([]int, 0, queries)}
}

func (l *lists) endQuery() { l.ends = append(l.ends, len(l.found)) }

// task times work, which fills l. Its check empties l again.
func (l *lists) task(queriesAreUpdates bool, work func() error) task {
	return task{work, func(r *protocol.Reply) {
		from := 0
		for query, to := range l.ends {
			for _, found := range l.found[from:to] {
				if queriesAreUpdates {
					r.Add(int(found), query)
				} else {
					r.Add(query, int(found))
				}
			}
			from = to
		}
		l.found, l.ends = l.found[:0], l.ends[:0]
	}}
}

// scalar is the paper's Algorithm 2 in one dimension, a pair at a time. Settings: pairs, test.
func scalar(s settings, p *protocol.Problem) task {
	scan := scanBranching
	if s["test"] == "branch-free" {
		scan = scanBranchFree
	}
	subscriptions := make([][2]float64, p.Subscriptions.Len())
	for i := range subscriptions {
		subscriptions[i] = [2]float64(p.Subscriptions.Extent(i))
	}
	result := newLists(s.number("pairs"), p.Updates.Len())
	return result.task(true, func() error {
		for j := range p.Updates.Len() {
			u := p.Updates.Extent(j)
			result.found = scan(result.found, subscriptions, u[0], u[1])
			result.endQuery()
		}
		return nil
	})
}

func scanBranching(found []int32, subscriptions [][2]float64, low, high float64) []int32 {
	for i := range subscriptions {
		if s := &subscriptions[i]; s[0] < high && low < s[1] {
			found = append(found, int32(i))
		}
	}
	return found
}

// scanBranchFree makes both comparisons before its one branch, which is then rarely taken.
func scanBranchFree(found []int32, subscriptions [][2]float64, low, high float64) []int32 {
	for i := range subscriptions {
		if s := &subscriptions[i]; bit(s[0] < high)&bit(low < s[1]) != 0 {
			found = append(found, int32(i))
		}
	}
	return found
}

func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
