package extentio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

// The pairs fill several batches, before and after the table of labels is made, and some batches outgrow their text.
func TestPairWriterOnThreads(t *testing.T) {
	const extents = batchPairs
	ids, input := make([]string, extents), []byte("id,low,high\n")
	for i := range ids {
		if ids[i] = fmt.Sprint("e", i); i%100 == 0 {
			ids[i] += strings.Repeat("x", 3000)
		}
		input = fmt.Appendf(input, "%s,0,1\n", ids[i])
	}
	f, err := Read(bytes.NewReader(input), "extents.csv", Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 1))
	lists, want := make([][]int32, 3000), append(make([]byte, 0, 32<<20), "subscription,update\n"...)
	for update := range lists {
		for range r.IntN([]int{3, 3, 5 * runPairs}[update%3]) {
			i := r.Int32N(extents)
			lists[update] = append(lists[update], i)
			want = fmt.Appendf(want, "%s,%s\n", ids[i], ids[update])
		}
	}
	write := func(out io.Writer, threads int) error {
		w := NewPairWriter(out, f, f, SafeIDs)
		w.Threads = threads
		for update, list := range lists {
			if err := w.Write(update, list); err != nil {
				return err
			}
			if update == 10 { // writing may go on after a Flush
				if err := w.Flush(); err != nil {
					return err
				}
			}
		}
		return w.Flush()
	}
	got := bytes.NewBuffer(make([]byte, len(want)))
	for _, threads := range []int{0, 2, 100} {
		got.Reset()
		if err := write(got, threads); err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("%d threads: error %v, and %d bytes that should be the same as the %d expected", threads, err, got.Len(), len(want))
		}
		if err := write(&smallDisk{len(want) / 10}, threads); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%d threads: a full disk gave the error %v", threads, err)
		}
	}
}

type smallDisk struct{ room int }

func (d *smallDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, io.ErrShortWrite
	}
	return len(p), nil
}
