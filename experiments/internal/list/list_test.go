package list

import (
	"fmt"
	"testing"
)

func TestOrderIsKeptAndTheArgumentUnchanged(t *testing.T) {
	items := []int{5, 2, 3, 8, 6}
	odd := func(n int) bool { return n%2 == 1 }
	const want = "[5 3] [true false true false false] [[5 3] [2 8 6]] [5 2 3 8 6]"
	if got := fmt.Sprint(Where(items, odd), Map(items, odd), Groups(items, odd), items); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
