package report

import (
	"regexp"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func judged(t *testing.T, w madeup.World) *findings {
	t.Helper()
	f, err := find(w.Open(t), "this run")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// likeOurs is a host of two cores. ITM leads by 8, 2 and 0.5, and takes no less time for fewer pairs.
func likeOurs() madeup.World {
	w := madeup.Paper()
	w.Cores, w.LogicalCPUs = 2, 2
	w.Change = func(table record.Table, r *record.Row) {
		switch {
		case table == record.PublishedSequential && r.Algorithm != "bf":
			r.Seconds = 1e-7 * float64(r.Extents)
			if r.Algorithm == "itm" {
				r.Seconds /= map[float64]float64{0.01: 8, 1: 2, 100: 0.5}[r.Alpha]
			}
		case table == record.SparseTime && r.Algorithm == "itm":
			r.Seconds = 1e-7 * float64(r.Extents)
		}
	}
	return w
}

func TestTheAnswerFollowsFromTheRun(t *testing.T) {
	ours, paper := judged(t, likeOurs()), judged(t, madeup.Paper())
	s := Options{}.screen()
	s.summary(ours, paper)
	answer, _, _ := strings.Cut(strings.TrimSpace(s.String()), "\n\n")
	want := "The paper replicates in part. As published, at N = 50,000 to 500,000, ITM on one thread is 8 times as fast as SBM at alpha 0.01, 2 at alpha 1 and 0.5 at alpha 100. " +
		"So it loses at alpha 100, where the paper has it ahead. Of the paper's 11 claims, 7 hold, 1 does not hold, 1 has a slip in a printed bound and 2 are not testable. " +
		"As published, the reference run differs: there C2, C7, C9 and C11 hold. There, at N = 50,000 to 500,000, ITM's lead is "
	if got := strings.ReplaceAll(answer, "\n", " "); !strings.HasPrefix(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if !regexp.MustCompile(`(?m)^C11 .*a slip in`).MatchString(s.String()) || strings.Count(s.String(), "\n") > 27 || regexp.MustCompile(`.{101}`).MatchString(s.String()) {
		t.Errorf("want C11 as a slip, on one screen:\n%s", s)
	}
}

func TestOnlyShowsWhatWasAskedFor(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{record.PublishedSpeedup, record.PublishedPinning}
	f := judged(t, w)
	var pictures []picture
	for _, name := range figure.NamesFor(f.Run) {
		drawn, err := figure.Draw(f.Run, name, figure.Options{})
		if err != nil {
			t.Fatal(err)
		}
		pictures = append(pictures, picture{Figure: drawn, stem: string(name)})
	}
	for names, want := range map[string]string{
		"figure6":              "C6 C7 C8 C9 figure6 pinning model",
		"C9":                   "C9 figure6 model",
		"c2,figure7":           "C2 C10 figure4 figure4-log figure7 Not run",
		"published_parallel":   "C5 figure5 Not run",
		"parallel":             "C5 C5 figure5 figure5-tuned Not run",
		"grid,precision":       "grid float32 Not run",
		"C6,published_pinning": "C6 C7 figure6 pinning",
	} {
		s := Options{}.screen()
		s.excerpt(f, nil, strings.Split(names, ","), pictures)
		var got []string
		for _, match := range regexp.MustCompile(`(?m)^(C\d+) |([\w-]+)\.pdf$`).FindAllStringSubmatch(s.String(), -1) {
			got = append(got, match[1]+match[2])
		}
		if strings.Contains(s.String(), "Not run") {
			got = append(got, "Not run")
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: want %s in:\n%s", names, want, s)
		}
	}
}

func TestWhatWouldSettleAVerdictIsShown(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{record.PublishedSpeedup}
	f := judged(t, w)
	f.Sets[0].Verdicts[5].Settle = "Run `make reproduce ONLY=C6 RESULTS=<mine>`, for 9 minutes."
	summary, excerpt := Options{Columns: 40}.screen(), Options{}.screen()
	summary.summary(f, nil)
	excerpt.excerpt(f, nil, []string{"C6"}, nil)
	json, _ := verdictsJSON(f.Sets[0].Verdicts)
	for _, text := range []string{summary.String(), excerpt.String(), string(json), string(f.markdown(f.Sets[0]))} {
		if !strings.Contains(text, "`make reproduce ONLY=C6 RESULTS=<mine>`") {
			t.Errorf("no command in:\n%s", text)
		}
	}
	html, err := render(pageName, newPage(f, nil, nil, nil))
	if n := strings.Count(string(html), "<code>make reproduce ONLY=C6 RESULTS=&lt;mine&gt;</code>"); err != nil || n != 2 {
		t.Errorf("want the command in the answer and beside the tests, got it %d times: %v", n, err)
	}
}
