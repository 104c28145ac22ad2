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
