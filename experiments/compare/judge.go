package compare

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func (g *guest) match(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
	if g.kind == bench.Program {
		return g.callProgram(ctx, b, c)
	}
	return g.callFunction(ctx, b, c)
}

// checked is match, with a wrong answer as a failure that is explained.
func (g *guest) checked(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
	got, fault, err := g.try(ctx, b, c)
	if err == nil && fault != "" && g.example == "" {
		g.example, err = g.explain(ctx, b, c)
	}
	if err != nil || fault == "" {
		return got, err
	}
	return got, protocol.Fail(protocol.Wrong, "%s; the measured input gave %s", g.example, fault)
}

// try makes one call, and says how its answer is wrong, if it is.
func (g *guest) try(ctx context.Context, b *bench.Bench, c bench.Call) (got record.Measurement, fault string, err error) {
	if got, err = g.match(ctx, b, c); err != nil {
		return got, "", err
	}
	want, err := b.Reference(ctx, ddm.Sweep, c.Input)
	return got, faultOf(answerOf(got), answerOf(want)), err
}

func answerOf(m record.Measurement) protocol.Answer {
	return protocol.Answer{Pairs: m.Pairs, Checksum: m.Checksum}
}

func faultOf(got, want protocol.Answer) string {
	switch {
	case got.Pairs != want.Pairs:
		return fmt.Sprintf("%d pairs in place of %d", got.Pairs, want.Pairs)
	case got.Checksum != want.Checksum:
		return fmt.Sprintf("the right number of pairs, %d, but another checksum", got.Pairs)
	}
	return ""
}

// explain names a wrong pair on as small an input as it can find, and saves that input.
func (g *guest) explain(ctx context.Context, b *bench.Bench, c bench.Call) (string, error) {
	c.Peak = false // it would make each try much slower
	c, err := g.shrink(ctx, b, c)
	if err != nil {
		return "", err
	}
	text, err := g.wrongPair(ctx, b, c)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%s, on the %d + %d extents in %s", text, c.Subscriptions.Len(), c.Updates.Len(),
		filepath.ToSlash(record.FailureDir("", g.name))), g.save(c)
}

// mostTries bounds the search for a small input, as does the contender's time limit.
const mostTries = 300

// shrink drops ever shorter stretches of extents, for as long as the answer stays wrong without them.
func (g *guest) shrink(ctx context.Context, b *bench.Bench, c bench.Call) (bench.Call, error) {
	deadline, tries := time.Now().Add(g.Timeout), 0
	for stretch := max(c.Subscriptions.Len(), c.Updates.Len()); stretch > 1; {
		stretch = (stretch + 1) / 2
		for _, set := range []*ddm.Set{&c.Subscriptions, &c.Updates} {
			for from := 0; from < set.Len() && (from > 0 || stretch < set.Len()); {
				if tries++; tries > mostTries || time.Now().After(deadline) {
					return c, nil
				}
				whole, size := set.Bounds, 2*set.Dims
				set.Bounds = slices.Concat(whole[:size*from], whole[min(size*(from+stretch), len(whole)):])
				_, fault, err := g.try(ctx, b, c)
				if fatal(err) {
					return c, err
				}
				if fault == "" {
					set.Bounds, from = whole, from+stretch
				}
			}
		}
	}
	return c, nil
}

// fatal reports an error that is more than a contender's failure on one input.
func fatal(err error) bool {
	return err != nil && (describe(err) == "" || errors.Is(err, bench.ErrStillRunning))
}

// describe words a contender's failure, without its name. It is empty for anything else.
func describe(err error) string {
	if failure, failed := errors.AsType[*protocol.Failure](err); failed {
		return fmt.Sprintf("%s: %s", failure.Cause, failure.Detail)
	}
	return ""
}

// wrongPair asks for the pairs themselves, and names the first that is extra, repeated or missing.
func (g *guest) wrongPair(ctx context.Context, b *bench.Bench, c bench.Call) (string, error) {
	if _, err := b.Reference(ctx, ddm.Sweep, c.Input); err != nil {
		return "", err
	}
	truth := b.Sparse()
	truth.Sort()
	seen := make([][]bool, c.Updates.Len())
	for u := range seen {
		seen[u] = make([]bool, len(truth.Subscriptions(u)))
	}
	var text string
	c.Visit = func(s, u int) {
		switch k, overlap := slices.BinarySearch(truth.Subscriptions(u), int32(s)); {
		case text != "":
		case !overlap:
			text = "it has the extra pair of " + namePair(c.Input, s, u)
		case seen[u][k]:
			text = "it repeats the pair of " + namePair(c.Input, s, u)
		default:
			seen[u][k] = true
		}
	}
	if _, err := g.match(ctx, b, c); fatal(err) {
		return "", err
	} else if err != nil {
		return fmt.Sprintf("when it was asked for its pairs, it %s", describe(err)), nil
	}
	for u := 0; u < c.Updates.Len() && text == ""; u++ {
		if k := slices.Index(seen[u], false); k >= 0 {
			text = "it misses the pair of " + namePair(c.Input, int(truth.Subscriptions(u)[k]), u)
		}
	}
	return cmp.Or(text, "its pairs were right when it was asked again, so the fault comes and goes, or lies in its own count or checksum"), nil
}

func namePair(in bench.Input, s, u int) string {
	name := func(set ddm.Set, i int) string {
		if i >= set.Len() { // a bit past the end of a column
			return fmt.Sprint(i, ", which does not exist,")
		}
		var sides []string
		for side := range slices.Chunk(set.Extent(i), 2) {
			sides = append(sides, fmt.Sprintf("[%v, %v)", side[0], side[1]))
		}
		return fmt.Sprint(i, " ", strings.Join(sides, " x "))
	}
	return "subscription " + name(in.Subscriptions, s) + " and update " + name(in.Updates, u)
}

// save writes the input as two extent files, and for a program also as the bytes that it reads.
func (g *guest) save(c bench.Call) error {
	var subscriptions, updates, stdin bytes.Buffer
	err := errors.Join(extentio.WriteSet(&subscriptions, c.Subscriptions, "S"), extentio.WriteSet(&updates, c.Updates, "U"), g.problemOf(c, nil).Write(&stdin))
	files := derived.Files{"subscriptions.csv": subscriptions.Bytes(), "updates.csv": updates.Bytes()}
	if g.kind == bench.Program {
		files["stdin"] = append(stdin.Bytes(), "pairs 0\n"...)
	}
	return cmp.Or(err, files.Write(record.FailureDir(g.Dir, g.name)))
}

// tryEdges notes in the folder each contender that is right only because generated extents never touch, and never have zero length.
func (p *plan) tryEdges(ctx context.Context, rows []record.Row) error {
	for _, g := range p.guests {
		own := list.Where(rows, func(r record.Row) bool { return r.Algorithm == g.name })
		right := list.Where(own, isOK)
		if p.Result == Changes || len(right) == 0 || len(failed(own)) > 0 {
			continue
		}
		point := right[len(right)-1].Point
		edges := ddm.Set{Dims: point.Dims}
		for _, side := range [][]float64{{0, 2}, {2, 4}, {0, 4}, {1, 1}, {2, 2}, {2, 4}} {
			edges.Bounds = append(edges.Bounds, slices.Repeat(side, edges.Dims)...)
		}
		_, err := g.checked(ctx, bench.New(1, math.MaxInt32), bench.Call{Point: point, Input: bench.Input{Subscriptions: edges, Updates: edges}})
		if fatal(err) {
			return err
		}
		p.about.Contenders[p.about.Index(g.name)].EdgeFault, _, _ = strings.Cut(describe(err), "; the measured")
	}
	return p.about.Write(p.Dir)
}
