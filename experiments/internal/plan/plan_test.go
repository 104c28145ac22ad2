package plan

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMake(t *testing.T) {
	all, noTime, otherSize := Decision{Runs: 6}, Decision{Why: NoTime}, Decision{Why: OtherSize}
	task := func(priority int, seconds float64) Task { return Task{Priority: priority, Wanted: 6, Seconds: seconds} }
	with := func(t Task, change func(*Task)) Task { change(&t); return t }
	sized := func(size int) Task {
		return Task{Wanted: 6, Seconds: float64(size), Bytes: int64(size), Group: "g", Size: size}
	}
	optional := func(size int) Task {
		return with(sized(size), func(t *Task) { t.Optional, t.Priority, t.Seconds = true, 9, 1 })
	}
	essential := func(t *Task) { t.Guaranteed = 6 }
	once := func(t *Task) { t.Guaranteed = 1 }
	thirty := func(t *Task) { t.Wanted = 30 }
	for name, c := range map[string]struct {
		tasks   []Task
		seconds float64
		want    []Decision
		takes   float64
	}{
		"everything fits":               {[]Task{task(0, 1), task(1, 2)}, 100, []Decision{all, all}, 18},
		"the costliest gives way":       {[]Task{task(0, 9), task(0, 1), task(0, 2)}, 60, []Decision{noTime, all, all}, 18},
		"priority comes before cost":    {[]Task{task(1, 1), task(0, 9)}, 60, []Decision{noTime, all}, 54},
		"what is left is not wasted":    {[]Task{task(0, 20), task(1, 1)}, 60, []Decision{noTime, all}, 6},
		"a new task needs a margin":     {[]Task{task(0, 10)}, 65, []Decision{noTime}, 0},
		"a begun one does not":          {[]Task{{Done: 1, Wanted: 5, Seconds: 10}}, 50, []Decision{{Runs: 5}}, 50},
		"after higher priorities":       {[]Task{task(0, 1), {Priority: 2, Done: 1, Wanted: 5, Seconds: 10}}, 52, []Decision{all, noTime}, 6},
		"but before its equals":         {[]Task{task(0, 1), {Done: 1, Wanted: 5, Seconds: 10}}, 52, []Decision{noTime, {Runs: 5}}, 50},
		"but not past the time":         {[]Task{{Done: 1, Wanted: 5, Seconds: 10}}, 49, []Decision{noTime}, 0},
		"a warm-up counts once":         {[]Task{{Wanted: 10, Seconds: 1, WarmUp: 3}}, 11, []Decision{{8, NoTime}}, 11},
		"essential, past the time":      {[]Task{with(with(task(3, 10), essential), thirty), task(0, 1)}, -5, []Decision{{6, NoTime}, noTime}, 60},
		"one run, whatever comes first": {[]Task{with(task(1, 2), once), task(0, 5)}, 40, []Decision{{1, NoTime}, all}, 32},
		"and the rest if they fit":      {[]Task{with(task(1, 2), once), task(0, 5)}, 44, []Decision{all, all}, 42},
		"but never past the memory":     {[]Task{with(sized(101), essential)}, 1e6, []Decision{{Why: NoMemory}}, 0},
		"six of each before more":       {[]Task{with(task(0, 1), thirty), with(task(0, 5), thirty)}, 72, []Decision{{Runs: 30}, {8, NoTime}}, 70},
		"more before a lower priority":  {[]Task{with(task(0, 1), thirty), task(1, 1)}, 30, []Decision{{Runs: 30}, noTime}, 30},
		"the largest size":              {[]Task{sized(1), sized(2), sized(4)}, 27, []Decision{otherSize, otherSize, all}, 24},
		"that fits the time":            {[]Task{sized(1), sized(2), sized(4)}, 26, []Decision{otherSize, all, noTime}, 12},
		"and the memory":                {[]Task{sized(50), sized(200)}, 1e6, []Decision{all, {Why: NoMemory}}, 300},
		"an essential size stays":       {[]Task{with(sized(1), essential), sized(2), with(sized(4), essential)}, 0, []Decision{otherSize, otherSize, all}, 24},
		"optional takes that size":      {[]Task{optional(2), optional(9), sized(2), sized(9)}, 30, []Decision{all, otherSize, all, noTime}, 18},
		"and gives way before it":       {[]Task{optional(1), optional(2), sized(1), sized(2)}, 14, []Decision{otherSize, noTime, otherSize, all}, 12},
		"and is never measured alone":   {[]Task{optional(9), sized(9)}, 30, []Decision{otherSize, noTime}, 0},
		"a finished size can grow":      {[]Task{with(sized(1), func(t *Task) { t.Done, t.Wanted = 6, 0 }), sized(2)}, 14, []Decision{otherSize, all}, 12},
	} {
		if p := Make(c.tasks, c.seconds, 100); !slices.Equal(p.Decisions, c.want) || p.Seconds != c.takes {
			t.Errorf("%s: got %v in %g s, want %v in %g s", name, p.Decisions, p.Seconds, c.want, c.takes)
		}
	}
}

func TestAnyPlanKeepsItsLimitsAndGivesItsReasons(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		tasks := make([]Task, random.IntN(12))
		for i := range tasks {
			tasks[i] = Task{Priority: random.IntN(3), Done: random.IntN(2) * random.IntN(9), Wanted: random.IntN(12), Seconds: random.ExpFloat64(), WarmUp: random.Float64(), Bytes: random.Int64N(110)}
			if random.IntN(2) == 0 {
				tasks[i].Group, tasks[i].Size, tasks[i].Optional = "g", 1+random.IntN(3), random.IntN(3) == 0
			}
		}
		seconds, takes := 40*random.Float64(), 0.0
		p := Make(tasks, seconds, 100)
		for i, d := range p.Decisions {
			task := tasks[i]
			takes += task.Time(d.Runs)
			if d.Runs > task.Wanted || d.Runs < task.Wanted && d.Why == "" || d.Runs > 0 && (task.Bytes > 100 || task.Size != p.Sizes[task.Group]) {
				t.Fatalf("%+v gets %+v, with the sizes %v", task, d, p.Sizes)
			}
		}
		if math.Abs(takes-p.Seconds) > 1e-9 || takes > seconds+1e-9 {
			t.Fatalf("%+v take %g s of %g, and the plan says %g", tasks, takes, seconds, p.Seconds)
		}
	}
}
