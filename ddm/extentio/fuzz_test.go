// These tests run on one goroutine, and are slow under the race detector.
//go:build !race

package extentio

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/parallelddm/parallel-ddm/ddm"
)

func checkBounds(t *testing.T, bounds []float64) {
	for i := 0; i < len(bounds); i += 2 {
		if !(bounds[i+1]-bounds[i] >= 0) {
			t.Fatalf("accepted the bounds %v", bounds[i:i+2])
		}
	}
}

// fuzzFile checks that a file is either refused with an *Error or read as valid extents, and that it
// makes no difference how its bytes arrive, or whether rows take the shortcut.
func fuzzFile(f *testing.F, name string) {
	for _, c := range append(readable(), refused()...) {
		f.Add(c.text)
	}
	f.Add("id;low;high;space;note\n" + strings.Repeat("a;1;2,5;air;x\nb;-1,250;1e3;sea;\n", 5))
	f.Add("file,low,high,room\n" + strings.Repeat("a.wav,1,2,r\n", 5) + "b.wav,1,2,r\n")
	f.Add(strings.Repeat("chr1\t1\t2\tgene\t0\t+\nchr2\t10\t20\n", 5))
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(strings.NewReader(text), name, Options{})
		again, errAgain := read(iotest.OneByteReader(strings.NewReader(text)), name, Options{}, false)
		if _, ok := errors.AsType[*Error](err); err != nil && !ok || (err == nil) != (errAgain == nil) {
			t.Fatalf("got %v, and byte by byte %v", err, errAgain)
		}
		if err != nil {
			return
		}
		checkBounds(t, file.Set.Bounds)
		if got := summary(file); got != summary(again) || !utf8.ValidString(got) || len(file.excess) != len(again.excess) {
			t.Fatalf("got %q, and byte by byte %q", got, summary(again))
		}
		var written strings.Builder
		if err := WriteSet(&written, file.Set, ""); err != nil {
			t.Fatal(err)
		}
		if back := mustRead(t, "back.csv", written.String(), Options{}); !sameBits(back.Set.Bounds, file.Set.Bounds) {
			t.Fatalf("%v came back as %v", file.Set.Bounds, back.Set.Bounds)
		}
	})
}

func FuzzCSV(f *testing.F) { fuzzFile(f, "f.csv") }

func FuzzBED(f *testing.F) { fuzzFile(f, "f.bed") }

func FuzzGFF(f *testing.F) { fuzzFile(f, "f.gff") }

var suggestedColumns = regexp.MustCompile(`pass --columns "([^"]*)"`)

// FuzzColumns checks that every naming that a message suggests gets past the header, and that any two
// files are either refused or aligned.
func FuzzColumns(f *testing.F) {
	headers := []string{"id,from,to,ci_low,ci_high", "image,x,y,w,h", "chrom,xmin,xmax,top,bottom", "id,open_time,end_time,a,b",
		"room,start,end,zoom_min,zoom_max", "id,first,last,x1,y1", "name,west,south,east,north", "2L,0,0,5,5"}
	for i, header := range headers {
		f.Add(header+"\nchr1,1,2,3,4.00000000000000001\n", headers[(i+2)%len(headers)]+"\nb,1,2,4,4\n")
	}
	f.Add("id,valid_from,valid_till,tz\na,1/2/24 9:00 PM,13/2/24,UTC\n", "start_ms,end_ms\n2024-02,Feb 2024\n")
	f.Add("x,y,w,h\n0.5,0.5,0.1,0.1\n", "cx,cy,w,h\n1,1,2,2\n")
	f.Fuzz(func(t *testing.T, one, other string) {
		var files []*File
		for _, text := range []string{one, other} {
			file, err := Read(strings.NewReader(text), "f.csv", Options{})
			said := fmt.Sprint(err)
			if err == nil {
				files, said = append(files, file), fmt.Sprint(file.Warnings)
			}
			for _, flag := range suggestedColumns.FindAllStringSubmatch(said, -1) {
				_, err := Read(strings.NewReader(text), "f.csv", columns(flag[1]))
				if _, ok := errors.AsType[*Error](err); err != nil && (!ok || strings.Contains(err.Error(), "has no partner")) {
					t.Fatalf("%s gives %v", flag[0], err)
				}
			}
			_, _ = Inspect(io.Discard, strings.NewReader(text), "f.csv", Options{}) // must not panic
		}
		if len(files) < 2 || Align(files[0], files[1]) != nil {
			return
		}
		if _, err := new(ddm.Matcher).Count(t.Context(), files[0].Set, files[1].Set); err != nil {
			t.Fatal(err)
		}
		_ = summary(files[0]) + summary(files[1]) // every extent still has its id
	})
}

func FuzzEventLog(f *testing.F) {
	for _, text := range logsSameAsClean() {
		f.Add(text)
	}
	f.Add(logHeader + "1 Jan 2024,set,update,a,2/1/24,3/1/24 9:00\n2 Jan 2024,set,subscription,b,3/1/24,13/1/24\n")
	for text := range refusedLogs() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := NewEventReader(strings.NewReader(text), "log", Options{})
		if err == nil {
			for r.Scan() {
				e := r.Event()
				checkBounds(t, e.Bounds)
				if e.ID == "" || e.Time == "" || e.Step < 0 || (e.Op == Set) != (len(e.Bounds) == 2*len(r.DimNames())) {
					t.Fatalf("accepted %+v", e)
				}
			}
			err = r.Err()
		}
		if _, ok := errors.AsType[*Error](err); err != nil && !ok {
			t.Fatalf("got %v", err)
		}
	})
}
