package host

import (
	"errors"
	"testing"
)

func TestSteadiedMemoryIsFreeAgainWhenTheWorkBegins(t *testing.T) {
	const bytes = 256 << 20
	resident := func() int64 { return system().number("proc/self/status", "VmRSS") << 10 }
	errWork := errors.New("from the work")
	for _, smallPages := range []bool{false, true} {
		var before, during int64
		var err error
		peak := PeakGrowth(func() {
			before = resident()
			err = Steadily(bytes, smallPages, func() error {
				during = resident()
				return errWork
			})
		})
		if !errors.Is(err, errWork) || during-before > bytes/16 || peak >= 0 && peak < bytes/2 {
			t.Errorf("small pages %t: memory rose by %d bytes, and by %d when the work began; %v", smallPages, peak, during-before, err)
		}
	}
}

func TestFreePagesBelowAHugePage(t *testing.T) {
	const first = "Node 0, zone    DMA32   9 9 9 9 9 9 9 9 9 9 9\nNode 0, zone   Normal   3 1 0 0 0 0 0 0 2 50 700\n"
	for lists, want := range map[string]int64{
		"": 0, first: 517, first + "Node 1, zone   Normal   0 4 0 0 0 0 0 0 0 1 900\n": 8,
	} {
		if got := freeBelowHugePages(lists, 512); got != want {
			t.Errorf("%q: %d pages, want %d", lists, got, want)
		}
	}
}

func TestASteadierHoldsNoMoreThanHalfAgainItsLargestRun(t *testing.T) {
	var s Steadier
	for _, megabytes := range []int64{8, 32, 4, 32, 32, 16} {
		if err := s.Run(megabytes<<20, true, func() error { return nil }); err != nil || s.heldBytes > 48<<20 {
			t.Errorf("after %d MiB it holds %d bytes; %v", megabytes, s.heldBytes, err)
		}
	}
	if err := s.Release(); err != nil || len(s.held) > 0 {
		t.Errorf("%d mappings are left; %v", len(s.held), err)
	}
}
