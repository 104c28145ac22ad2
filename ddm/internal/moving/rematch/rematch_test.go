package rematch

import (
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
)

// A pair takes 4 bytes, and one copy of the pairs may take an eighth of the free memory.
func TestHoldsAsksTheSystemAboutLargeResults(t *testing.T) {
	m, tables, free := new(Method), table.New(1), memory.Available()
	if !m.Holds(tables, free/4/32) || m.Holds(tables, max(free/4, 1<<24)) {
		t.Errorf("with %d bytes free, want room for a 32nd of them but not for all", free)
	}
}
