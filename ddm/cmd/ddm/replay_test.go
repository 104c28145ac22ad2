// These tests are about answers. Under the race detector, the others start all of the command's goroutines.
//go:build !race

package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

type box struct {
	space  string
	bounds [4]float64
}

func (a box) overlaps(b box) bool {
	x, y := a.bounds, b.bounds
	return a.space == b.space && x[0] < y[1] && y[0] < x[1] && x[2] < y[3] && y[2] < x[3]
}

// replayByBruteForce takes rows of time,op,kind,id, four bounds and perhaps a space. After each step
// it tests every pair of which an extent has changed.
func replayByBruteForce(rows [][]string) string {
	out := []byte("time,event,subscription,update\n")
	before := map[string]map[string]box{"subscription": {}, "update": {}}
	now := map[string]map[string]box{"subscription": {}, "update": {}}
	var step [][]string
	for i, row := range rows {
		applyRow(now, row)
		if step = append(step, row); i+1 < len(rows) && rows[i+1][0] == row[0] {
			continue
		}
		changes := map[[3]string]bool{} // by whether it is an entry, then update and subscription
		for _, row := range step {
			for _, pair := range pairsOf(before, row) {
				changes[[3]string{"0", pair[0], pair[1]}] = true
			}
		}
		for _, row := range step {
			for _, pair := range pairsOf(now, row) {
				changes[[3]string{"1", pair[0], pair[1]}] = true
			}
		}
		for _, c := range slices.SortedFunc(maps.Keys(changes), func(a, b [3]string) int { return slices.Compare(a[:], b[:]) }) {
			if !changes[[3]string{"0", c[1], c[2]}] {
				out = fmt.Appendf(out, "%s,enter,%s,%s\n", row[0], c[2], c[1])
			} else if !changes[[3]string{"1", c[1], c[2]}] {
				out = fmt.Appendf(out, "%s,leave,%s,%s\n", row[0], c[2], c[1])
			}
		}
		for _, row := range step {
			applyRow(before, row)
		}
		step = nil
	}
	return string(out)
}

func applyRow(world map[string]map[string]box, row []string) {
	if row[1] == "remove" {
		delete(world[row[2]], row[3])
		return
	}
	b := box{space: strings.Join(row[8:], "")}
	for k := range b.bounds {
		b.bounds[k], _ = strconv.ParseFloat(row[4+k], 64)
	}
	world[row[2]][row[3]] = b
}

// pairsOf lists the matches of a row's extent as {update, subscription}.
func pairsOf(world map[string]map[string]box, row []string) (pairs [][2]string) {
	kind, id := row[2], row[3]
	b, ok := world[kind][id]
	for otherID, other := range world[map[string]string{"update": "subscription", "subscription": "update"}[kind]] {
		if ok && b.overlaps(other) && kind == "update" {
			pairs = append(pairs, [2]string{id, otherID})
		} else if ok && b.overlaps(other) {
			pairs = append(pairs, [2]string{otherID, id})
		}
	}
	return pairs
}

// randomLog has steps that set, remove and set again the same few extents, in spaces that come and go.
func randomLog() string {
	random := rand.New(rand.NewPCG(5, 6))
	log := []byte("time,op,kind,id,x_low,x_high,y_low,y_high,space\n")
	live := map[string]bool{}
	for row, time := 0, 0; row < 6000; row++ {
		if random.IntN(12) == 0 {
			time++
		}
		extent := fmt.Sprintf("%s,%d", []string{"subscription", "update"}[random.IntN(2)], random.IntN(6))
		if live[extent] = !live[extent] || random.IntN(3) > 0; !live[extent] {
			log = fmt.Appendf(log, "%d,remove,%s,,,,,\n", time, extent)
			continue
		}
		x, y := random.IntN(4), random.IntN(4)
		log = fmt.Appendf(log, "%d,set,%s,%d,%d,%d,%d,s%d\n", time, extent, x, x+random.IntN(5), y, y+3, time/3+random.IntN(2))
	}
	return string(log)
}

func TestReplayAgainstBruteForce(t *testing.T) {
	harbour, err := os.ReadFile(filepath.Join(dataFolder, "harbour.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for name, log := range map[string]string{"harbour.csv": string(harbour), "random.csv": randomLog()} {
		got, want := stdoutOf(t, "ddm", "replay", tempFile(t, name, log)), replayByBruteForce(rowsOf(t, log))
		if got != want || strings.Count(want, ",leave,") < 100 {
			t.Errorf("%s: got %d rows, want %d", name, strings.Count(got, "\n"), strings.Count(want, "\n"))
		}
	}
}

func TestReplayPrintsAStepBeforeTheLogEnds(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "ddm", "replay", "-")
	stdin, _ := cmd.StdinPipe()
	stdout, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	_, _ = io.WriteString(stdin, "time,op,kind,id,low,high\n0,set,subscription,a,0,2\n0,set,update,b,1,3\n1,set,update,c,8,9\n")
	lines := bufio.NewScanner(stdout)
	for _, want := range []string{"time,event,subscription,update", "0,enter,a,b"} {
		if lines.Scan(); lines.Text() != want {
			t.Errorf("got %q, want %q", lines.Text(), want)
		}
	}
	stdin.Close()
	if err := cmd.Wait(); err != nil {
		t.Error(err)
	}
}

func TestStepRemembersOnlyWhatLives(t *testing.T) {
	world, err := ddm.NewDynamic[string](ddm.DynamicOptions{Dims: 1})
	if err != nil {
		t.Fatal(err)
	}
	s := newStep(world)
	for i := range 1000 {
		name := strconv.Itoa(i)
		s.add(extentio.Event{Op: extentio.Set, Kind: ddm.Update, ID: "traveller", Space: name, Bounds: []float64{0, 1}})
		s.add(extentio.Event{Op: extentio.Set, Kind: ddm.Update, ID: name, Bounds: []float64{0, 1}})
		s.add(extentio.Event{Op: extentio.Remove, Kind: ddm.Update, ID: name})
		if len(s.rows) != 1 || len(s.spaces)+len(s.free) > 4 {
			t.Fatalf("after %d rounds: %d rows and %d spaces", i, len(s.rows), len(s.spaces))
		}
		if i >= 500 { // the first half is one long step
			if _, err := s.apply(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
	}
}
