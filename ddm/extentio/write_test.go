// These tests run on one goroutine, and are slow under the race detector.
//go:build !race

package extentio

import (
	"bytes"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
)

func TestWriteSetKeepsEveryBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, dims := range []int{1, 3, 4, ddm.MaxDims} {
		set := ddm.Set{Dims: dims}
		for _, x := range []float64{0, math.Inf(1), math.MaxFloat64, 5e-324, 1 << 53, 1e23, 1.234, 1e-5} {
			for range dims {
				set.Bounds = append(set.Bounds, -x, x)
			}
		}
		for range 200 * dims {
			x := random.NormFloat64() * math.Pow10(random.IntN(40)-20)
			set.Bounds = append(set.Bounds, x, math.Nextafter(x, math.Inf(1)))
		}
		var text strings.Builder
		if err := WriteSet(&text, set, "S"); err != nil {
			t.Fatal(err)
		}
		if f := mustRead(t, "f", text.String(), Options{}); f.Set.Dims != dims || !sameBits(f.Set.Bounds, set.Bounds) || f.ID(1) != "S2" {
			t.Errorf("%d dimensions: the set changed", dims)
		}
	}
}

func TestCells(t *testing.T) {
	for text, want := range map[string]string{
		"007": "007", "-5": "-5", "+1.5e3": "+1.5e3", "a=b": "a=b", "": "",
		"=1+1": "'=1+1", "@a": "'@a", "-1+2": "'-1+2", "+cmd": "'+cmd", "-inf": "'-inf", "＝1": "'＝1",
		" =1": `"' =1"`, "\t1": "\"'\t1\"", "a;=1": `"a;=1"`, `a,"b"`: `"a,""b"""`, "a\nb": "\"a\nb\"",
	} {
		if got := string(appendCell(nil, []byte(text), false)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
		row, err := csv.NewReader(bytes.NewReader(append(appendCell(nil, []byte(text), true), ",x"...))).Read()
		if err != nil || row[0] != text {
			t.Errorf("%q, raw: read back as %q, %v", text, row, err)
		}
	}
}

// The rows overrun the buffer many times, before and after the labels are prepared.
func TestPairWriter(t *testing.T) {
	const rows = 300
	text, ids, all := "id,low,high\n", make([]string, rows), make([]int32, rows)
	for i := range rows {
		ids[i], all[i] = strconv.Itoa(i)+strings.Repeat("x", i*i%[]int{20, 700}[i%2]), int32(i)
		text += ids[i] + ",0,1\n"
	}
	f := mustRead(t, "f", text, Options{})
	var got, want strings.Builder
	w := NewPairWriter(&got, f, f, SafeIDs)
	want.WriteString("subscription,update\n")
	for update := range 20 {
		if err := w.Write(update, all[update:]); err != nil {
			t.Fatal(err)
		}
		for _, id := range ids[update:] {
			want.WriteString(id + "," + ids[update] + "\n")
		}
	}
	if err := w.Flush(); err != nil || got.String() != want.String() {
		t.Errorf("got %d bytes and %v, want %d bytes", got.Len(), err, want.Len())
	}
}
