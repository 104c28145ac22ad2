package roles

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"
	"testing"
)

// A decision is a table, the roles that it gets, and what is said about them.
type decision struct {
	header, rows string // cells are parted by commas, and rows by spaces around a slash
	naming       string

	roles   string   // as summary spells them; empty if the table is refused
	says    string   // part of the notice or the fault; empty if there is none
	offered []string // the roles under each suggested naming in turn
}

func decisions() []decision {
	const hour = "2024-01-01 09:00,2024-01-01 10:00"
	return []decision{
		// Certain.
		{header: "id,low,high", rows: "a,0,1", roles: "low..high id=id"},
		{header: "Lon Max,note,Lon Min", rows: "1,a,0", roles: "lon:Lon Min..Lon Max"},
		{header: ",name,minx,miny,maxx,maxy", rows: "0,a,0,0,1,1", roles: "x:minx..maxx y:miny..maxy id=name"},
		{header: "admin,location,lo,hi", rows: "a,b,0,1", roles: "lo..hi id=admin"},
		{header: "gene,chrom,start,stop", rows: "g,1,0,1", roles: "start..stop id=gene space=chrom"},
		{header: "from,to,start,end", rows: "Rome,Oslo,0,1", roles: "start..end id=from"},
		{header: "west,south,east,north", rows: "0,0,1,1", roles: "lon:west..east lat:south..north"},
		{header: "x1,y1,x2,y2", rows: "0,0,1,1", roles: "x:x1..x2 y:y1..y2"},
		{header: "xmin,xmax,top,bottom", rows: "0,1,1,0", roles: "x:xmin..xmax y:top<>bottom"},
		{header: "x,y,w,h", rows: "0,0,1,1 / 5,0,1,1", roles: "x:x+w y:y+h"},
		{header: "left,top,width,height", rows: "0.5,0.5,0.1,0.1", roles: "x:left+width y:top+height"},
		{header: "on,off", naming: "on=low,off=high", rows: "0,1", roles: "on..off"},
		{naming: "_,space,low,high", rows: "a,b,0,1", roles: "low..high space=space"},

		// Centres.
		{header: "cx,cy,w,h", rows: "0.5,0.5,1,1", roles: "x:cx±w y:cy±h"},
		{header: "xcenter,ycenter,width,height", rows: "5,5,1,1", roles: "x:xcenter±width y:ycenter±height"},
		{header: "Centre X,Centre Y,Centre Z,Width,Height,Depth", rows: "5,5,5,1,1,1", roles: "x:Centre X±Width y:Centre Y±Height z:Centre Z±Depth"},
		{header: "bbox_xc,bbox_yc,bbox_w,bbox_h", rows: "5,5,1,1", roles: "x:bbox_xc±bbox_w y:bbox_yc±bbox_h"},
		{header: "x1,y1,x2,y2,cx,cy,w,h", rows: "0,4,2,6,1,5,2,2", roles: "x:x1..x2 y:y1..y2"},
		{header: "x,y,w,h,cx,cy", rows: "0,4,2,2,1,5", roles: "x:x+w y:y+h"},
		{header: "cx,cy,w,h,angle", rows: "5,5,1,1,30", roles: "x:cx±w y:cy±h", says: "left out angle", offered: []string{"x:cx±w y:cy±h"}},
		{header: "t_from,t_to,cx,cy,w,h", rows: "0,1,5,5,1,1", roles: "t:t_from..t_to", says: "left out cx/w and cy/h", offered: []string{"t:t_from..t_to x:cx±w y:cy±h"}},
		{header: "x,y,w,h", rows: "0.5,0.5,0.4,1", roles: "x:x+w y:y+h", says: "may be centres", offered: []string{"x:x±w y:y±h", "x:x+w y:y+h"}},
		{naming: "x,y,w,h", rows: "0.5,0.5,0.4,1", roles: "x:x+w y:y+h", says: "may be centres", offered: []string{"x:cx±width y:cy±height", "x:left+width y:top+height"}},
		{rows: "0,0.5,0.5,0.4,0.1", says: "as in YOLO's labels", offered: []string{"x:cx±w y:cy±h id=id"}},

		// Any low word with any high one, but only where that leaves no doubt.
		{header: "valid_from,valid_till", rows: hour, roles: "valid:valid_from..valid_till"},
		{header: "since,until", rows: "0,1", roles: "since..until"},
		{header: "start,to", rows: "0,1", roles: "start..to"},
		{header: "DateFrom,DateEnd", rows: hour, roles: "date:DateFrom..DateEnd"},
		{header: "beginning,max", rows: "0,1", roles: "beginning..max"},
		{header: "start,end,to", rows: "0,1,7", roles: "start..end"},
		{header: "start,to", rows: "0,Oslo", says: "has no partner"},
		{header: "max,from,till", rows: "9,0,1", says: "has no partner", offered: []string{"from..till"}},
		{header: "low,high,from,till", rows: "0,9,0,1", roles: "low..high", says: "left out from/till", offered: []string{"from..till"}},

		// Open ends.
		{header: "valid_from,valid_to", rows: "2024-01-01, / 2024-01-02,NULL", roles: "valid:valid_from..valid_to"},
		{header: "from,till", rows: ",5", roles: "from..till"},
		{header: "xmin,xmax,top,note", rows: "0,1,,a", roles: "x:xmin..xmax"},
		{header: "from,to", rows: ",", says: "only from/to are named like bounds, and they are empty"},
		{header: "ip_from,ip_to", rows: "10.0.0.1,10.0.0.9", says: `they hold "10.0.0.1"`},

		// Columns that may separate the extents.
		{header: "start,end,source_file", rows: "0,1,a / 0,1,b", roles: "start..end", says: "source_file, which looks like an image or a file", offered: []string{"start..end space=source_file"}},
		{header: "start,end,take", rows: "0,1,rec1.wav", roles: "start..end", says: "take, which looks like an image or a file", offered: []string{"start..end space=take"}},
		{header: "start,end,profile", rows: "0,1,a", roles: "start..end"},
		{header: "start,end,channel,file", rows: "0,1,1,a / 0,1,1,b", roles: "start..end", says: "only within each file", offered: []string{"start..end space=file"}},
		{header: "start,end,channel", rows: "0,1,1 / 0,1,1", roles: "start..end", says: "to confirm that", offered: []string{"start..end"}},
		{header: "start,end,tz", rows: hour + ",EST", roles: "start..end", says: "tz, which looks like a time zone", offered: []string{"start..end"}},
		{header: "start,end,zone", rows: hour + ",Asia/Tokyo", roles: "start..end", says: "zone, which looks like a time zone", offered: []string{"start..end"}},
		{header: "start,end,timezone", rows: "2024-01-01T09:00Z,2024-01-01T10:00Z,Asia/Tokyo", roles: "start..end"},
		{header: "start,end,timezone", rows: "0,1,Asia/Tokyo", roles: "start..end"},

		// Pairs that are named like an axis, but hold no numbers.
		{header: "x1,y1,x2,y2,z1,z2", rows: "0,0,1,1,,", roles: "x:x1..x2 y:y1..y2", says: "left out z1/z2", offered: []string{"x:x1..x2 y:y1..y2"}},
		{header: "xmin,xmax,top,bottom", rows: "0,1,shirt,jeans", roles: "x:xmin..xmax", says: "left out top/bottom", offered: []string{"x:xmin..xmax"}},
		{header: "start,stop,west,east", rows: "0,1,5W,6E", roles: "start..stop", says: "left out west/east", offered: []string{"start..stop"}},
		{header: "xmin,xmax,time_from,time_to", rows: "0,1,dawn,noon", roles: "x:xmin..xmax", says: "left out time_from/time_to", offered: []string{"x:xmin..xmax"}},
		{header: "time_from,time_to,loc_from,loc_to", rows: "0,1,Rome,Oslo", roles: "time:time_from..time_to"},

		// Names that are not the id.
		{header: "low,high,name", rows: "0,1,a", roles: "low..high", says: "name is left out", offered: []string{"low..high id=name"}},
		{header: "chrom,start,end,geneID", rows: "1,0,1,a", roles: "start..end space=chrom", says: "geneID is left out", offered: []string{"start..end id=geneID space=chrom"}},
		{header: ",low,high,Label", rows: "0,0,1,a", roles: "low..high id=column 1", says: "Label is left out", offered: []string{"low..high id=Label"}},
		{naming: "low,high,name", rows: "0,1,a", roles: "low..high", says: "name is left out", offered: []string{"low..high id=id"}},
		{header: "low,high,name", naming: "name=_", rows: "0,1,a", roles: "low..high"},
		{header: "low,high,valid", rows: "0,1,a", roles: "low..high"},
		{header: "key,low,high,name", rows: "k,0,1,a", roles: "low..high id=key"},

		// Other doubts.
		{header: "xmin,xmax,minzoom,maxzoom", rows: "0,1,0,1", roles: "x:xmin..xmax zoom:minzoom..maxzoom", says: "may not be meant", offered: []string{"x:xmin..xmax"}},
		{header: "start,end,width", rows: "1,5,5", roles: "start..end", says: "include their ends", offered: []string{"start..end"}},
		{rows: "a,0,1 / b,0,1", roles: "column 2..column 3 id=column 1", says: "no header", offered: []string{"low..high space=space", "low..high id=id"}},

		// Refused.
		{header: "a,b", rows: "0,1", says: "no column of this header is a bound", offered: []string{"a..b"}},
		{header: "check_in,check_out", rows: "1/2/2024,1/3/2024", says: "if the bounds are", offered: []string{"check_in..check_out"}},
		{header: "xmin,xmax,max_speed", rows: "0,1,2", says: "has no partner", offered: []string{"x:xmin..xmax"}},
		{header: "xmin,xmax,x_low", rows: "0,1,2", says: "is the same bound", offered: []string{"x:xmin..xmax"}},
		{header: "id,ID,low,high", says: "both named id"},
		{header: "x1,x2,x3", rows: "3,2,1", says: "no column of this header is a bound"},
		{header: "id,box", rows: "a,0 1 10 11", says: "several numbers"},
		{rows: "1,0,5", says: "3 numeric columns", offered: []string{"low..high id=id"}},
	}
}

func (d decision) decide(naming string) (roles, said string) {
	var t Table
	if naming != "" {
		t.Naming = strings.Split(naming, ",")
	}
	if d.header != "" && !t.Naming.IsComplete() {
		t.Header = strings.Split(d.header, ",")
	}
	for row := range strings.SplitSeq(d.rows, " / ") {
		t.Sample = append(t.Sample, bytes.Split([]byte(row), []byte(",")))
	}
	l, fault := Decide(t)
	if fault != nil {
		return "", l.Explain(fault).Error()
	}
	return summary(l), l.Notice()
}

func summary(l *Layout) string {
	var roles []string
	for _, d := range l.Dims {
		joint := map[Form]string{Range: "..", EitherWay: "<>", Size: "+", Centre: "±"}[d.Form]
		roles = append(roles, strings.TrimPrefix(d.Name+":", ":")+l.Label(d.Low)+joint+l.Label(d.High))
	}
	if l.ID != Absent {
		roles = append(roles, "id="+l.Label(l.ID))
	}
	if l.Space != Absent {
		roles = append(roles, "space="+l.Label(l.Space))
	}
	return strings.Join(roles, " ")
}

var suggestedNaming = regexp.MustCompile(`pass --columns "([^"]*)"`)

func TestDecisions(t *testing.T) {
	for _, d := range decisions() {
		about := cmp.Or(d.header, d.rows)
		roles, said := d.decide(d.naming)
		if roles != d.roles || !strings.Contains(said, d.says) || d.says == "" && said != "" {
			t.Errorf("%s: got %q and %q, want %q and %q", about, roles, said, d.roles, d.says)
		}
		var offered []string
		for _, flag := range suggestedNaming.FindAllStringSubmatch(said, -1) {
			roles, again := d.decide(flag[1])
			if offered = append(offered, roles); strings.Contains(again, d.says) {
				t.Errorf("%s: %s leaves %q", about, flag[0], again)
			}
		}
		if got, want := strings.Join(offered, " | "), strings.Join(d.offered, " | "); got != want {
			t.Errorf("%s: the advice gives %q, want %q: %s", about, got, want, said)
		}
	}
}
