// These tests are about answers. Under the race detector, the others start all of the command's goroutines.
//go:build !race

package main

import (
	"cmp"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const refusal = "refused"

// A reading is two files, what matching them prints, and what each flag that it suggests then prints.
type reading struct {
	header, otherHeader string // the second, if it differs; "-" for none
	rows, otherRows     string
	extension           string // ".csv" if empty
	otherExtension      string // if it differs
	flags               []string

	pairs  string   // or refusal
	says   string   // part of standard error, which must be empty if this is
	advice []string // the pairs under each suggested flag in turn
}

func easilyMisread() []reading {
	cases := []reading{
		{header: "id,west,south,east,north,minzoom,maxzoom", rows: "a,0,0,10,10,0,14", otherRows: "b,100,50,110,60,0,18\nc,5,5,6,6,15,18",
			says: "minzoom/maxzoom may not be meant as bounds", advice: []string{"a,c"}},
		{header: "id,xmin,xmax,top,bottom", rows: "a,0,10,0,10", otherRows: "b,5,15,500,510\nc,5,15,5,15", pairs: "a,c"},
		{header: "Chromosome,Start,End", rows: "chr1,100,200", otherRows: "chr2,150,250\nchr1,150,250", pairs: "1,2"},
		{extension: ".tsv", rows: "2L\t100\t200", otherRows: "3R\t150\t250", pairs: "2L,3R", says: "there is no header", advice: []string{"", "2L,3R"}},
		{extension: ".txt", rows: "2L\t.\tgene\t100\t200\t.\t+\t.\tID=a", otherRows: "3R\t.\tgene\t150\t250\t.\t+\t.\tID=b\n2L\t.\tgene\t200\t250\t.\t+\t.\tID=c", pairs: "a,c"},
		{extension: ".txt", rows: "X\t10\t.\tA\tG\t50\tPASS\t.", otherRows: "X\t30\t.\tA\tG\t50\tPASS\t.", pairs: refusal, says: "this is VCF"},
		{extension: ".txt", rows: "chr1\t0\t10\tchr2\t0\t10", otherRows: "chr5\t0\t10\tchr7\t0\t10", pairs: refusal, says: "this is BEDPE", advice: []string{""}},
		{header: "id,start_time,end_time,start_station_id,end_station_id", rows: "a,100,200,1,2", otherRows: "b,150,250,7,9",
			says: "start_station_id/end_station_id may not be meant", advice: []string{"a,b"}},
		{header: "id,start_year,start_month,end_year,end_month", rows: "a,2000,1,2010,3", otherRows: "b,2005,6,2006,9",
			says: "start_month/end_month may not be meant", advice: []string{"a,b"}},
		{header: "filename,width,height,class,xmin,ymin,xmax,ymax", rows: "a.jpg,64,48,cat,0,0,9,9", otherRows: "b.jpg,64,48,cat,5,5,20,20\na.jpg,64,48,dog,5,5,20,20",
			pairs: "a.jpg,b.jpg a.jpg,a.jpg", says: "left out filename, which looks like an image", advice: []string{"1,2"}},
		{rows: "1,2024-01-01,2024-02-01,101", otherRows: "2,2030-01-01,2030-02-01,102\n3,2024-01-15,2024-03-01,103", pairs: refusal, says: "dates", advice: []string{"1,3"}},
		{header: "id,bbox", rows: `a,"[0, 1, 10, 11]"`, otherRows: `b,"[100, 2, 10, 12]"`, pairs: refusal, says: "bbox: each cell holds several numbers"},
		{flags: []string{"--columns", "id,low,high"}, rows: "c,#DIV/0!,#DIV/0!\nd,1,2", otherRows: "e,1,2", pairs: refusal, says: `:1: low: "#DIV/0!"`},
		{header: "id,start,end", rows: "a,1700000000.000000000,1700000000.000000100", otherRows: "b,1700000000.000000050,1700000001", says: "rounding to float64 made"},
		{header: "id,start,end", rows: "a,5,1700000000.000000100", otherRows: "b,1700000000,1700000001", says: `made different bounds equal, in "a" here and in "b"`},
		{header: "id,start,end", rows: "a,5,1700000000.000000100", otherRows: "b,1700000000.0000001,1700000001"},
		{extension: ".bed", rows: "chr1 10\t20\t30\t40\t+", otherRows: "chr1\t12\t15\tb", pairs: "30,b"},
		{extension: ".bedGraph", rows: "chr1\t10\t20\t0.5", otherRows: "chr1\t12\t15\t3", pairs: "chr1:10-20,chr1:12-15"},
	}
	for _, name := range []string{"chromosome_name", "seqname", "seqid", "contig", "genoName"} {
		cases = append(cases, reading{header: "gene," + name + ",start_position,end_position",
			rows: "G1,chr1,100,200", otherRows: "G2,chr2,150,250\nG3,chr1,150,250", pairs: "G1,G3"})
	}
	return cases
}

func needingAdvice() []reading {
	return []reading{
		{header: "id,x1,y1,x2,y2", rows: "a,0,0,10,10", otherRows: "b,5,20,15,30\nc,5,6,15,16", pairs: "a,c"},
		{header: "id,x1,y1,x2,y2", flags: []string{"--columns", "id,x_low,x_high,y_low,y_high"}, rows: "a,0,1,10,11", otherRows: "b,5,6,15,16", says: "overrule this header"},
		{header: "id,begin_time,end_time", rows: "a,0,10", otherRows: "b,20,30\nc,5,6", pairs: "a,c"},
		{header: "id,open_time,end_time,xmin,xmax", rows: "a,0,10,0,1", otherRows: "b,20,30,0,1\nc,5,6,0,1", pairs: refusal, says: "if open_time is its partner", advice: []string{"a,c"}},
		{header: "id,from,to,ci_low,ci_high", rows: "a,0,10,1,2", otherRows: "b,20,30,1,2\nc,5,6,8,9", pairs: "a,b", says: "left out from/to", advice: []string{"a,c", "a,b"}},
		{header: "id,xmin,xmax,max_speed,max_load", rows: "a,0,5,3,1", otherRows: "b,4,9,3,1", pairs: refusal, says: "has no partner", advice: []string{"a,b"}},
		{header: "id,xmin,xmax,x_low", rows: "a,0,5,3", otherRows: "b,4,9,3", pairs: refusal, says: "is the same bound", advice: []string{"a,b"}},
		{header: "id,start,end,zoom_min,zoom_max", rows: "a,0,5,3,4", otherRows: "b,7,9,3,4\nc,1,2,8,9\nd,1,2,3,4",
			pairs: refusal, says: "name no dimension", advice: []string{"a,c a,d", "a,d", "a,b a,d"}},
		{header: "id,start_time,end_time,start_dock,end_dock", rows: "a,0,5,9,2", otherRows: "b,4,9,1,1", pairs: refusal, says: "reversed", advice: []string{"a,b"}},
		{header: "id,start,end,left,top,right,bottom", rows: "a,0,5,0,1,1,0", otherRows: "b,0,5,0,6,1,5\nc,0,5,0,1,1,0", pairs: "a,b a,c", says: "as well", advice: []string{"a,c"}},
		{header: "id,start,end,from,to", rows: "a,0,5,9,2", otherRows: "b,4,9,1,3", pairs: "a,b", says: "left out from/to", advice: []string{"a,b", "a,b"}},
		{header: "id,,xmin,xmax", rows: "a,chr1,0,1", otherRows: "b,chr2,0,1\nc,chr1,0,1", pairs: "a,b a,c", says: "looks like a chromosome", advice: []string{"a,c"}},
		{header: "id,on,off,room", flags: []string{"--columns", "on=low,off=high"}, rows: "a,0,5,1", otherRows: "b,0,5,2\nc,0,5,1", pairs: "a,b a,c", says: "left out room", advice: []string{"a,c"}},
		{rows: "1,0,0,10,10", otherRows: "2,5,6,15,16", pairs: refusal, says: "5 numeric columns", advice: []string{"", "1,2"}},
		{flags: []string{"--columns", "id,low,high"}, rows: "c,soon,later\nd,1,2", otherRows: "e,1,2", pairs: "d,e", says: "passed over as a header"},
	}
}

func unlikeFiles() []reading {
	const box = "id,minx,miny,maxx,maxy"
	return []reading{
		{header: "id,lon_min,lon_max,lat_min,lat_max", otherHeader: "id,min_latitude,max_latitude,min_longitude,max_longitude", rows: "a,0,1,8,9", otherRows: "b,8,9,0,1\nc,0,1,8,9", pairs: "a,b"},
		{header: "id,south,west,north,east", otherHeader: box, rows: "a,8,0,9,1", otherRows: "b,0,8,1,9\nc,8,0,9,1", pairs: "a,b"},
		{header: "id,lat_min,lat_max,lon_min,lon_max", otherHeader: box, rows: "a,8,9,0,1", otherRows: "b,0,8,1,9\nc,8,0,9,1", pairs: refusal, says: "lacks the dimension", advice: []string{"a,b"}},
		{header: box, otherHeader: "id,xmin,xmax,zmin,zmax", rows: "a,0,0,1,1", otherRows: "b,0,1,5,6", pairs: refusal, says: "lacks the dimension", advice: []string{"", "a,b"}},
		{header: "id,xmin,xmax,top,bottom", otherHeader: "id,xmin,xmax", rows: "a,0,1,8,9\nb,5,6,0,1", otherRows: "c,5,7", pairs: "b,c", says: "left out top/bottom", advice: []string{"b,c"}},
		{header: "contig,start,end", otherHeader: "id,start,end", rows: "c1,0,9", otherRows: "b,0,9", pairs: "c1,b", says: "left out contig", advice: []string{"c1,b"}},
		{header: "id,space,start,end", otherHeader: "id,room,start,end", rows: "a,1,0,9", otherRows: "b,2,0,9\nc,1,0,9", pairs: refusal, says: "no column space", advice: []string{"a,c", "a,b a,c"}},
		{header: "filename,xmin,xmax", otherHeader: "image,xmin,xmax", rows: "a.png,0,9", otherRows: "b.png,0,9\na.png,0,9", pairs: "a.png,b.png a.png,a.png", says: "looks like an image", advice: []string{"1,2", "1,2"}},
		{header: "start,end,id", otherHeader: "-", rows: "0,9,a", otherRows: "b,0,9", pairs: "a,b", says: "--update-columns", advice: []string{"a,b"}},
		{header: "start,end,id", otherHeader: "-", rows: "0,9,a", otherRows: "7,0,9", pairs: refusal, says: "--update-columns", advice: []string{"a,7"}},
		{header: "-", otherHeader: "start,end,id", rows: "7,0,9", otherRows: "0,9,a", pairs: refusal, says: "--subscription-columns", advice: []string{"7,a"}},
		{header: "id,start,end", rows: "a,2024-01-01,2024-02-01", otherRows: "b,5,6", pairs: refusal, says: "these are dates"},
		{header: "id,start,end", rows: "a,2024-01-01,2024-02-01", otherRows: "b,2024-02-01T00:30:00+01:00,inf", pairs: "a,b", says: "have no time zone"},
	}
}

func fromOtherFields() []reading {
	const morning, noon = "2024-01-01 09:00:00,2024-01-01 11:00:00", "2024-01-01 10:00:00,2024-01-01 12:00:00"
	return []reading{
		{header: "name,tile_x,tile_y,zoom,minlon,minlat,maxlon,maxlat", rows: "a,1,2,3,0,0,1,1", otherRows: "b,1,2,3,0,0,1,1", pairs: "a,b"},
		{header: "id,start_datetime,end_datetime,bbox", rows: "a," + morning + `,"[0, 0, 1, 1]"`, otherRows: "b," + noon + `,"[5, 5, 6, 6]"`, pairs: "a,b", says: "left out bbox", advice: []string{"a,b"}},
		{header: "hole_id,depth_from,depth_to,rock", rows: "H1,0,10,sand", otherRows: "H2,5,15,clay", pairs: "H1,H2", says: "left out hole_id", advice: []string{""}},
		{header: "id,llx,lly,urx,ury", rows: "a,0,0,10,10", otherRows: "b,5,20,15,30", pairs: refusal, says: "no column of this header"},
		{header: "name,chrom,strand,txStart,txEnd,cdsStart,cdsEnd", rows: "a,chr1,+,0,100,10,20", otherRows: "b,chr1,-,50,150,60,70", says: "may not be meant", advice: []string{"a,b"}},
		{header: "qseqid,sseqid,qstart,qend,sstart,send", rows: "q1,chr1,1,50,100,150", otherRows: "q2,chr2,1,50,120,170", pairs: "q1,q2", says: "left out sseqid", advice: []string{"", "q1,q2"}},
		{header: "ID,chrom,loc.start,loc.end,seg.mean", rows: "a,1,100,200,0.1", otherRows: "b,2,150,250,0.2\nc,1,150,250,0.3", pairs: "a,c"},
		{header: "SNP,CHR,BP1,BP2", rows: "a,1,100,200", otherRows: "b,2,150,250\nc,1,150,250", pairs: refusal, says: "if the bounds are BP1/BP2", advice: []string{"a,c"}},
		{header: "seqnames,start,end,width,strand", rows: "chr1,100,200,101,+", otherRows: "chr1,200,250,51,+", says: "include their ends", advice: []string{""}},
		{header: "ImageID,LabelName,XMin,XMax,YMin,YMax", rows: "0a,cat,0.1,0.5,0.1,0.5", otherRows: "0b,cat,0.2,0.6,0.2,0.6", pairs: "0a,0b", says: "left out ImageID", advice: []string{""}},
		{header: "frame,id,bb_left,bb_top,bb_width,bb_height,conf", rows: "1,a,0,0,10,10,1", otherRows: "2,b,5,5,10,10,1", pairs: "a,b", says: "left out frame", advice: []string{""}},
		{header: "class,x_center,y_center,width,height", rows: "0,0.5,0.5,0.2,0.2", otherRows: "1,0.35,0.35,0.1,0.1\n2,0.4,0.4,0.1,0.1", pairs: "0,2"},
		{header: "id,width,height,x,y,w,h", rows: "a,99,99,0,0,10,10", otherRows: "b,99,99,50,50,10,10", says: "left out x/width", advice: []string{"a,b"}},
		{header: "id,x,y,z,length,width,height,yaw", rows: "a,0,0,0,4,2,1,0", otherRows: "b,3,0,0,4,2,1,0", says: "left out z, length and yaw", advice: []string{""}},
		{header: "Subject,Start Date,Start Time,End Date,End Time", rows: "a,2024-01-01,09:00,2024-01-01,10:00", otherRows: "b,2024-01-01,09:30,2024-01-01,11:00", pairs: refusal, says: "a time without a date"},
		{header: "id,date,start,end", rows: "a,2024-01-01,900,1000", otherRows: "b,2024-01-02,930,1100", pairs: "a,b", says: "left out date", advice: []string{""}},
		{header: "booking,check_in,check_out", rows: "a," + morning, otherRows: "b," + noon, pairs: refusal, says: "if the bounds are check_in/check_out", advice: []string{"a,b"}},
		{header: "job,machine,start,duration", rows: "a,M1,0,10", otherRows: "b,M2,5,10", pairs: refusal, says: "has no partner"},
		{header: "Task,Start,Finish,Resource", rows: "a," + morning + ",Ann", otherRows: "b," + noon + ",Bob", pairs: "a,b", says: "left out Resource", advice: []string{""}},
		{header: "flight,from,to,departure,arrival", rows: "a,FCO,OSL," + morning, otherRows: "b,OSL,FCO," + noon, pairs: refusal, says: "departure/arrival", advice: []string{"a,b"}},
		{header: "id,pickup_datetime,dropoff_datetime,fare", rows: "a," + morning + ",9", otherRows: "b," + noon + ",12", pairs: refusal, says: "pickup_datetime/dropoff_datetime", advice: []string{"a,b"}},
		{header: "ride,started_at,ended_at,start_lat,start_lng,end_lat,end_lng", rows: "a," + morning + ",1,1,2,2", otherRows: "b," + noon + ",5,5,6,6", says: "may not be meant", advice: []string{"a,b"}},
		{header: "span,start_time_unix_nano,end_time_unix_nano", rows: "a,1700000000000000001,1700000000000000900", otherRows: "b,1,2", pairs: refusal, says: "cannot hold exactly"},
		{header: "id,first_seen,last_seen,bytes_in,bytes_out", rows: "a,100,200,1,2", otherRows: "b,150,250,7,8", pairs: refusal, says: "first_seen/last_seen", advice: []string{"a,b"}},
		{header: "JobID,Submit,Start,End", rows: "1,2024-01-01," + morning, otherRows: "2,2024-01-01," + noon, pairs: "1,2"},
		{header: "id,valid_from,valid_to,price", rows: "a,2024-01-01,9999-12-31,5", otherRows: "b," + noon + ",6", pairs: "a,b"},
		{header: "Selection,Begin Time (s),End Time (s),Low Freq (Hz),High Freq (Hz)", rows: "1,0,2,100,200", otherRows: "2,1,3,300,400", says: "may not be meant", advice: []string{"1,2"}},
	}
}

func withDates() []reading {
	const header, week, lost = "id,start_date,end_date", "a,2024-05-06,2024-05-10", "leaves that day out, which loses 1 of"
	closed := []string{"--closed"}
	return []reading{
		{header: header, rows: week, otherRows: "b,2024-05-10,2024-05-14\nc,2024-05-11,2024-05-14", says: lost, advice: []string{"a,b", ""}},
		{header: header, rows: "a,2024-05-06,2024-05-06", otherRows: "b,6 May 2024,6 May 2024", says: lost, advice: []string{"a,b", ""}},
		{header: header, rows: "a,2024-05-10 09:00,2024-05-10 10:00", otherRows: "b,2024-04,2024-05", says: lost, advice: []string{"a,b", ""}},
		{header: header, rows: week, otherRows: "b,2024-05-09,2024-05-14\nc,2024-05-11,2024-05-14", pairs: "a,b"},
		{header: "id,space,start,end", rows: "a,1,2024-05-06,2024-05-10", otherRows: "b,2,2024-05-10,2024-05-14\nc,1,2024-06-01,inf"},
		{header: header, rows: "a,45418,45422", otherRows: "b,45400,45401\nb,45400,45401\nc,45422.5,45423\nd,45423,45424", says: lost, advice: []string{"a,c", ""}},
		{header: header, rows: "a,20240506,20240531", otherRows: "b,20240531,20240601\nc,20240601,20240602", says: lost, advice: []string{"a,b", ""}},
		{header: header, rows: "a,1700000000,1700000100", otherRows: "b,1700000100,1700000200"},
		{header: "id,low,high", flags: []string{"--last-day", "included"}, rows: "a,1,2", otherRows: "b,2,3", says: "--last-day changes nothing"},
		{header: header, flags: closed, rows: week, otherRows: "b,2024-05-10,2024-05-14\nc,2024-05-11,2024-05-14", pairs: "a,b"},
		{header: header, flags: closed, rows: week, otherRows: "b,2024-05-10 09:00,2024-05-10 10:00", says: lost, advice: []string{"a,b", ""}},
		{header: header, flags: []string{"--closed", "--last-day", "included"}, rows: week, otherRows: "b,2024-05-10 23:59:59.999,inf\nc,2024-05-11,inf", pairs: "a,b"},
		{header: header, rows: "a,2024-05-10 09:00,2024-05-10", otherRows: "b,2024-05-10 12:00,inf", pairs: refusal, says: "starts within its last day", advice: []string{"a,b"}},
		{header: header, rows: week, otherRows: "b,5/7/2024,5/8/2024", pairs: refusal, says: "no row settles it", advice: []string{"", "a,b"}},
		{header: header, rows: week, otherRows: "b,5/7/2024,5/8/2024\nc,5/13/2024,inf", pairs: "a,b"},
		{header: header, rows: week, otherRows: "b,24/05/07,24/05/08", says: `"24/05/07" is taken to be in 2007`, advice: []string{"a,b"}},
		{header: header, rows: week, otherRows: "b,7 May 24,8 May 24\nc,7 May 55,8 May 55\nd,7 May 99,8 May 99", pairs: "a,b", says: "are read as 1999 to 2055"},
		{header: header, rows: "a,2024-01-31 12:00:00 +0000 UTC,inf", otherRows: "b,-inf,2024-01-31 13:00:00 +0100 CET\nc,-inf,2024-01-31 13:00:00.5 +0100 CET", pairs: "a,c"},
		{header: header, rows: "a,2024-01-31T12:00:00+01:60,inf", otherRows: "b,-inf,inf", pairs: refusal, says: "not a valid one"},
		{header: "id,valid_from,valid_to", rows: "a,2024-01-01,", otherRows: "b,2025-01-01,NULL", pairs: refusal, says: "valid_to: the bound is empty", advice: []string{"a,b"}},
		{header: "id,start,end,timezone", rows: "a,2024-01-01 09:00,2024-01-01 10:00,America/New_York", otherRows: "b,2024-01-01 09:00,2024-01-01 10:00,Asia/Tokyo",
			pairs: "a,b", says: "looks like a time zone", advice: []string{"a,b"}},
		{header: "id,start,end,timezone", rows: "a,2024-01-01 09:00,2024-01-01 10:00,Asia/Tokyo", otherRows: "b,2024-01-01 09:00,2024-01-01 10:00,Asia/Tokyo", pairs: "a,b"},
	}
}

func withHiddenMeanings() []reading {
	const circle = "p\t.\tregion\t1\t1000\t.\t+\t.\tID=p;Is_circular=true\n"
	return []reading{
		{header: "id,space,start,end", rows: "a,0042,0,5\nb,1077,0,5", otherRows: "c,42,0,5\nd,1077,0,5", pairs: "b,d", says: `"42" and "0042" are different`},
		{header: "class,x,y,width,height", rows: "0,0.5,0.5,0.4,0.4", otherRows: "1,0.35,0.35,0.1,0.1", says: "may be centres", advice: []string{"0,1", ""}},
		{header: "label,channel,start_seconds,stop_seconds,source_file", rows: "a,1,0,2,rec1.wav", otherRows: "b,1,1,3,rec2.wav",
			pairs: "a,b", says: "within each source_file", advice: []string{""}},
		{header: "id,start,end,room", rows: "a,0,2,1", otherRows: "b,1,3,1", pairs: "a,b", says: `to confirm that, pass --columns "room=_"`, advice: []string{"a,b"}},
		{header: "id,start,end,room", rows: "a,0,2,1", otherRows: strings.Repeat("b,5,6,1\n", 300) + "c,1,3,2", pairs: "a,c", says: "within each room", advice: []string{""}},
		{header: "file,start,end", rows: "a.wav,0,2", otherRows: strings.Repeat("a.wav,5,6\n", 300) + "b.wav,1,3", pairs: "a.wav,b.wav", says: "within each file", advice: []string{""}},
		{header: "start_ms,end_ms", otherHeader: "start_sec,end_sec", rows: "1000,2000", otherRows: "1.2,1.5", says: "the units differ"},
		{header: "start_s,end_s", otherHeader: "start_seconds,end_seconds", flags: []string{"--subscription-columns", "start_s=low,end_s=high"}, rows: "1,2", otherRows: "1.2,1.5", pairs: "1,1"},
		{header: "xmin_m,xmax_m,ymin_m,ymax_m", otherHeader: "ymin_ft,ymax_ft,xmin_m,xmax_m", rows: "0,1,0,1", otherRows: "2,3,0,1", says: "in metres, and the other file's ymin_ft/ymax_ft in feet"},
		{extension: ".interval_list", otherExtension: ".bed", rows: "chr1\t100\t200\t+\tt1", otherRows: "chr1\t99\t100", says: "column 4 is a strand"},
		{extension: ".gff3", otherExtension: ".bed", rows: "sc%231\t.\tgene\t1\t50\t.\t+\t.\tID=g", otherRows: "sc#1\t0\t9\tb", pairs: "g,b"},
		{extension: ".gff3", otherExtension: ".bed", rows: "sc%231\t.\tgene\t1\t50\t.\t+\t.\tID=g", otherRows: "sc#1\t70\t90\tb\nsc%231\t0\t9\tc", says: `"sc#1" and "sc%231" are different`},
		{extension: ".gff3", otherExtension: ".bed", rows: circle + "p\t.\tgene\t900\t1100\t.\t+\t.\tID=g", otherRows: "p\t20\t50\tb", pairs: "p,b", says: `"g" runs past the end of the circular sequence`},
		{extension: ".gff3", otherExtension: ".bed", rows: circle + "p\t.\tgene\t900\t1000\t.\t+\t.\tID=g", otherRows: "p\t20\t50\tb", pairs: "p,b"},
	}
}

// Each of these would pair the two extents if their second axis were dropped.
func withAnUnreadableAxis() (cases []reading) {
	for _, header := range []string{
		"x1,y1,x2,y2", "x0,y0,x1,y1", "xtl,ytl,xbr,ybr", "lon1,lat1,lon2,lat2", "west,south,east,north", "left,top,right,bottom", "xmin,top,xmax,bottom",
		"x,y,w,h", "left,top,width,height", "cx,cy,w,h", "x_from,y_from,x_to,y_to", "x_since,y_since,x_till,y_till", "t1,z1,t2,z2", "time_from,depth_from,time_to,depth_to",
	} {
		cases = append(cases, reading{header: header, rows: "0,10N,5,11N", otherRows: "1,17N,6,18N",
			pairs: refusal, says: ":2: " + strings.Split(header, ",")[1] + `: "10N" is not a number`, advice: []string{"1,1"}})
	}
	return append(cases,
		reading{header: "x1,y1,x2,y2", rows: "0,10,5,11N", otherRows: "1,17,6,18N", pairs: refusal, says: `y2: "11N" is not a number`, advice: []string{"1,1"}},
		reading{header: "# x1 y1 x2 y2", rows: "0 10N 5 11N", otherRows: "1 17N 6 18N", pairs: refusal, says: `y1: "10N" is not a number`, advice: []string{"1,1"}},
		reading{header: "x,y,z,w,h,d", rows: "0,0,1m,5,5,1m", otherRows: "1,1,7m,5,5,1m", pairs: refusal, says: `z: "1m" is not a number`, advice: []string{"1,1"}})
}

func withOtherShapesOrTables() (cases []reading) {
	for _, row := range []string{"0.1 0.5,0.2 0.6", "0.1 0.5, 0.2 0.6", "-1 5,2 6,3 1,-1 5", "0.1 0.5 1e-3,0.2 0.6 2", "7,0.1 0.5,0.2 0.6", "a 0.1 0.5,0.2 0.6,"} {
		cases = append(cases, reading{extension: ".txt", rows: row, otherRows: row, pairs: refusal, says: ":1: this looks like a list of vertices"})
	}
	named := []string{"--columns", "id,low,high"}
	return append(cases,
		reading{rows: "1 000,2 000", otherRows: "1 500,3 000", pairs: "1,1", says: "there is no header", advice: []string{"1,1"}},
		reading{flags: named, rows: "#Subscriptions\n0 2 4\n1 5 7\n#Updates\n0 1 3", otherRows: "u 6 9", pairs: "1,u", says: ":4: a second table seems to start here"},
		reading{header: "id,low,high", rows: "a,2,4\n\n# Updates, with new ids\nb,5,7", otherRows: "u,6,9", pairs: "b,u", says: ":4: a second table"},
		reading{header: "id,low,high", rows: "0,2,4\n1,5,7\n# day 2\n0,1,3", otherRows: "u,6,9", pairs: "1,u", says: ":4: a second table"},
		reading{header: "id,low,high", rows: "# Subscriptions\n0,2,4\n# updated by hand\n1,5,7\n# the end", otherRows: "u,6,9", pairs: "1,u"},
		reading{header: "low,high,name", rows: "0,5,a", otherRows: "1,6,b", pairs: "1,1", says: `pass --columns "name=id"`, advice: []string{"a,b"}},
		reading{header: "low,high,name", otherHeader: "low,high,label", rows: "0,5,a", otherRows: "1,6,b", pairs: "1,1", says: "label is left out", advice: []string{"a,1", "1,b"}})
}

var (
	suggestion = regexp.MustCompile(`pass((?: --[a-z-]+(?: "[^"]*"| \w+)?)+)`)
	argument   = regexp.MustCompile(`"[^"]*"|\S+`)
)

// suggestions returns the arguments of each different flag that messages advise to pass.
func suggestions(messages string) (flags [][]string) {
	for _, found := range suggestion.FindAllStringSubmatch(messages, -1) {
		args := argument.FindAllString(found[1], -1)
		for i := range args {
			args[i] = strings.Trim(args[i], `"`)
		}
		if !slices.ContainsFunc(flags, func(earlier []string) bool { return slices.Equal(earlier, args) }) {
			flags = append(flags, args)
		}
	}
	return flags
}

// capture puts a pipe in the place of a standard stream. The function undoes that, and returns what was written, which must be little.
func capture(t *testing.T, stream **os.File) func() string {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	old := *stream
	*stream = w
	return func() string {
		defer r.Close()
		*stream = old
		w.Close()
		text, _ := io.ReadAll(r)
		return string(text)
	}
}

// outcome runs a command, and returns its rows on one line, or refusal. It does so within
// this process, since starting one for each of hundreds of cases would take most of the time.
func outcome(t *testing.T, args ...string) (rows, messages string) {
	t.Helper()
	stdout, stderr := capture(t, &os.Stdout), capture(t, &os.Stderr)
	status := run(args)
	rows, messages = stdout(), stderr()
	if status == exitFailed {
		return refusal, messages
	}
	if status != exitDone {
		t.Fatalf("%v: exit status %d\n%s", args, status, messages)
	}
	return strings.Join(strings.Fields(rows)[1:], " "), messages
}

func (r reading) check(t *testing.T, command ...string) {
	t.Helper()
	pairs, messages := outcome(t, slices.Concat(command, r.flags)...)
	if pairs != r.pairs || !strings.Contains(messages, r.says) || r.says == "" && messages != "" {
		t.Errorf("got %q, want %q and a message with %q:\n%s", pairs, r.pairs, r.says, messages)
	}
	var advice []string
	for _, flags := range suggestions(messages) {
		pairs, _ := outcome(t, slices.Concat(command, flags)...)
		advice = append(advice, pairs)
	}
	if !slices.Equal(advice, r.advice) {
		t.Errorf("the advice gives %q, want %q:\n%s", advice, r.advice, messages)
	}
}

func TestReadingsAreCertainAnnouncedOrRefused(t *testing.T) {
	for _, r := range slices.Concat(easilyMisread(), needingAdvice(), unlikeFiles(), fromOtherFields(), withDates(), withHiddenMeanings(),
		withAnUnreadableAxis(), withOtherShapesOrTables()) {
		t.Run(cmp.Or(r.header, r.rows), func(t *testing.T) {
			file := func(extension, header, rows string) string {
				return tempFile(t, "f"+cmp.Or(extension, r.extension, ".csv"), strings.TrimLeft(header+"\n", "-\n")+rows+"\n")
			}
			r.check(t, "match", file("", r.header, r.rows), file(r.otherExtension, cmp.Or(r.otherHeader, r.header), r.otherRows))
		})
	}
}

func TestReadingsOfLogs(t *testing.T) {
	const pair = "0,enter,a,b"
	for _, r := range []reading{
		{header: "time,op,kind,id,routing_space,low,high", rows: "air,0,9", otherRows: "sea,0,9"},
		{header: "time,op,kind,id,routing_space,low,high", rows: "air,0,9", otherRows: "air,0,9", pairs: pair},
		{header: "time,op,kind,id,x,y,w,h", rows: "5,5,2,2", otherRows: "6,6,1,1", pairs: pair},
		{header: "time,op,kind,id,start,end", rows: "2024-01-01,2024-02-01", otherRows: "2024-01-31,2024-03-01", pairs: pair},
		{header: "time,op,kind,id,start,end", rows: "2024-01-01,2024-02-01", otherRows: "2024-02-01,2024-03-01", says: "leaves that day out", advice: []string{pair, ""}},
		{header: "time,op,kind,id,start,end", flags: []string{"--closed"}, rows: "2024-01-01,2024-02-01", otherRows: "2024-02-01,2024-03-01", pairs: pair},
		{header: "time,op,kind,id,from,till", rows: "5,NULL", otherRows: "7,9", pairs: refusal, says: "marks an empty cell", advice: []string{pair}},
		{header: "time,op,kind,id,world,low,high", rows: "air,0,9", otherRows: "sea,0,9", pairs: pair, says: "left out world", advice: []string{""}},
		{header: "time,op,kind,id,,low,high", rows: "chr1,0,9", otherRows: "chr2,0,9", pairs: pair, says: "left out column 5", advice: []string{""}},
		{header: "time,op,kind,id,west,east,south,north,minzoom,maxzoom", rows: "0,9,0,9,0,1", otherRows: "0,9,0,9,5,6", says: "minzoom/maxzoom may not", advice: []string{pair}},
		{header: "time,op,kind,id,start,end", rows: "7 May 24,inf", otherRows: "7 May 55,inf", pairs: pair, says: "are read as 2024 to 2055"},
		{header: "time,op,kind,id,x1,y1,x2,y2", rows: "0,10N,5,11N", otherRows: "1,17N,6,18N", pairs: refusal, says: `y1: "10N" is not a number`, advice: []string{pair}},
		{header: "t,action,type,name,low,high", rows: "0,9", otherRows: "0,9", pairs: refusal, says: "there is no column time", advice: []string{pair}},
	} {
		t.Run(r.header, func(t *testing.T) {
			r.check(t, "replay", tempFile(t, "log.csv", r.header+"\n0,set,subscription,a,"+r.rows+"\n0,set,update,b,"+r.otherRows+"\n"))
		})
	}
}
