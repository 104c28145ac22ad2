// These tests run on one goroutine, and are slow under the race detector.
//go:build !race

package extentio

import (
	"fmt"
	"strings"
	"testing"
)

// readLog spells a log's events, and then its fault if it has one.
func readLog(text string, options Options) string {
	r, err := NewEventReader(strings.NewReader(text), "log", options)
	if err != nil {
		return err.Error()
	}
	var b strings.Builder
	for r.Scan() {
		e := r.Event()
		fmt.Fprintf(&b, "%d/%s %s %s %s%v; ", e.Step, e.Time, e.Op, e.Kind, e.ID+e.Space, e.Bounds)
	}
	if r.Err() != nil {
		b.WriteString(r.Err().Error())
	}
	return b.String()
}

const (
	logHeader = "time,op,kind,id,low,high\n"
	cleanLog  = logHeader + "0,set,subscription,007,0,1.5\n0,set,update,é,1,2\n0.5,remove,update,é,,\n"
)

func logsSameAsClean() map[string]string {
	return map[string]string{
		"clean":              cleanLog,
		"gzipped UTF-16":     zipped(wide("\ufeff"+cleanLog, false)),
		"German Excel":       "Log\r\n;;;;;\r\nTime;OP;Kind;Id;Low;High\r\n0;Set;Subscription;007;0;1,500\r\n0,0;SET;update;\xe9;1,0;2\r\n0,5;remove;update;\xe9;;",
		"R":                  "\"\",\"id\",\"kind\",\"op\",\"time\",\"hi\",\"lo\"\n\"1\",\"007\",\"subscription\",\"set\",0,1.5,0\n\"2\",\"é\",\"update\",\"set\",0.0,2,1\n\"3\",\"é\",\"update\",\"remove\",0.5,NA,NA\n",
		"short remove row":   strings.Replace(cleanLog, "é,,", "é", 1),
		"comment among rows": strings.Replace(cleanLog, "0.5,", "# gone\n0.5,", 1),
	}
}

func TestEventReader(t *testing.T) {
	const want = "0/0 set subscription 007[0 1.5]; 0/0 set update é[1 2]; 1/0.5 remove update é[]; "
	for about, text := range logsSameAsClean() {
		if got := readLog(text, Options{}); got != want {
			t.Errorf("%s: got %s", about, got)
		}
	}
	if got := readLog(strings.TrimPrefix(cleanLog, logHeader), columns(strings.TrimSpace(logHeader))); got != want {
		t.Errorf("named columns: got %s", got)
	}
}

func TestEventSpaces(t *testing.T) {
	r, err := NewEventReader(strings.NewReader("time,op,kind,id,space,low,high\n0,set,update,a,air,0,1\n1,remove,update,a,,,\n"), "log", Options{})
	if err != nil {
		t.Fatal(err)
	}
	var spaces []string
	for r.Scan() {
		spaces = append(spaces, r.Event().Space)
	}
	if got := fmt.Sprintf("%q %v %v", spaces, r.Err(), r.Warnings()); got != `["air" ""] <nil> []` {
		t.Errorf("got %s", got)
	}
}

func TestLogWarnings(t *testing.T) {
	for text, want := range map[string]string{
		cleanLog: "[]",
		"time,op,kind,id,from,to,x1,y1,x2,y2\n0,set,update,a,Rome,Oslo,0,0,1,1\n":                 "[]",
		"time,op,kind,id,low,high,image\n0,set,update,a,0,1,a.png\n":                              "[log:1: matched on low/high; left out image",
		logHeader + "0,set,update,a,2/1/2024,3/1/2024\n0,set,subscription,b,4/1/2024,13/1/2024\n": "[]",
		logHeader + "13 Jan 2024,set,update,a,0,1\n1/12/2024,set,update,a,0,1\n":                  "[]",
		logHeader + "13 Jan 2024,set,update,a,0,1\nJan 12 2024,set,update,a,0,1\n":                "[log:3: time: the time goes back",
		logHeader + "0,set,update,a,0,1700000000.000000100\n":                                     `[log:2: high: "1700000000.000000100" has more digits`,
		logHeader + "2024-01-02,set,update,a,0,1\n2024-01-01,set,update,a,0,1\n":                  "[log:3: time: the time goes back",
	} {
		r, err := NewEventReader(strings.NewReader(text), "log", Options{})
		if err != nil {
			t.Fatal(err)
		}
		for r.Scan() {
			_ = r.Event()
		}
		if got := fmt.Sprint(r.Warnings()); r.Err() != nil || !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s and %v, want %s", text, got, r.Err(), want)
		}
	}
}

func TestSteps(t *testing.T) {
	for _, c := range []struct {
		first, second string
		same          bool
	}{
		{"1", "1.0", true}, {"1e3", "1000", true}, {"12:00", "12:00", true},
		{"1700000000000000001", "1700000000000000002", false}, {"12:00", "12:01", false}, {"2", "1", false},
	} {
		got := readLog(logHeader+c.first+",set,update,a,0,1\n"+c.second+",set,update,b,0,1\n", Options{})
		if strings.Contains(got, "; 0/") != c.same || strings.Contains(got, "; 1/") == c.same {
			t.Errorf("%s then %s: got %s", c.first, c.second, got)
		}
	}
}

func refusedLogs() map[string]string {
	return map[string]string{
		"0,set,update,a,1,2\n":                               "log:1: an event log needs a header",
		"time,op,id,low,high\n":                              "log:1: there is no column kind",
		logHeader + "0,move,update,a,1,2\n":                  `log:2: op: "move" is not known`,
		logHeader + "0,set,region,a,1,2\n":                   `log:2: kind: "region" is not known`,
		logHeader + "0,set,update,,1,2\n":                    "log:2: id: the id is empty",
		logHeader + ",set,update,a,1,2\n":                    "log:2: time: the time is empty",
		logHeader + "0,set,update,a,,\n":                     "log:2: low: the bound is empty",
		logHeader + "0,set,update,a,1/2/2024,inf\n":          `log:2: low: "1/2/2024" is a date whose day and month could be in either order`,
		logHeader + "0,set,update,a,3,2\n":                   "log:2: low: the bounds are reversed",
		logHeader + "0,remove,update,a,1,2\n":                "log:2: low: a remove row has no bounds",
		"time;op;kind;id;low;high\n0;set;update;a;1;1,234\n": `log:2: high: "1,234" is ambiguous`,
	}
}

func TestEventReaderRefuses(t *testing.T) {
	for text, want := range refusedLogs() {
		if got := readLog(text, Options{}); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
