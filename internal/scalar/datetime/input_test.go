package datetime

import (
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The answers are PostgreSQL 18's, but for the refusals.
var inputs = []struct {
	text string
	kind Kind
	want string
}{
	{"2024-01-31T10:00:00.1234565+01:00", TimestampTZ, "2024-01-31 09:00:00.123456+00"},
	{"2024-01-31T23:00:00-05", Date, "2024-01-31"},
	{"2024-01-31 10:00:00+05", Timestamp, "2024-01-31 10:00:00"},
	{"2024-01-31 10:00 UTC+3", TimestampTZ, "2024-01-31 13:00:00+00"},
	{"Wed, 31 Jan 2024 10:00:00 PST", TimestampTZ, "2024-01-31 18:00:00+00"},
	{"January 31, 2024 at 1:05 pm", Timestamp, "2024-01-31 13:05:00"},
	{"20240131T100000Z", TimestampTZ, "2024-01-31 10:00:00+00"},
	{"2024-03-31 02:30 europe/paris", TimestampTZ, "2024-03-31 01:30:00+00"},
	{"2024-10-27 02:30 Europe/Paris", TimestampTZ, "2024-10-27 01:30:00+00"},
	{"2024-12-31 24:00", Timestamp, "2025-01-01 00:00:00"},
	{"3/4/24", Date, "2024-03-04"},
	{"2024-060", Date, "2024-02-29"},
	{"epoch", Timestamp, "1970-01-01 00:00:00"},
	{"24:00", Time, "24:00:00"},
	{"103000-0530", TimeTZ, "10:30:00-05:30"},
	{"13/4/2024", Date, "22008"},
	{"2023-02-29", Date, "22008"},
	{"2024-01", Date, "22007"},
	{"2024-01-31T+04:00", Date, "22007"},
	{"soon", Date, "22007"},
	{"2024-01-31T10:00:00", Time, "22007"},
	{"10:00 Europe/Paris", TimeTZ, "22007"},
	{"103000.25 Etc/GMT+1", Time, "22007"},
	{"2024-01-31 10:00+16", TimestampTZ, "22009"},
	{"2024-01-31 10:00 Mars/Olympus", TimestampTZ, "22023"},
	{"infinity", Date, "0A000"},
	{"today", Date, "0A000"},
	{"0044-03-15 BC", Date, "0A000"},
	{"9999-12-31 23:00-05", TimestampTZ, "0A000"},
}

func TestInput(t *testing.T) {
	for _, in := range inputs {
		v, err := Input(in.text, in.kind)
		got := string(v.Append(nil, AsText))
		if err != nil {
			got = string(sqlstate.Of(err))
		}
		if got != in.want {
			t.Errorf("%q as %s: got %s, want %s", in.text, in.kind, got, in.want)
		}
	}
}

func TestStoredTakesWhatParseTakes(t *testing.T) {
	v, err := Stored("31st Jan 2024 10:00 +01", TimestampTZ)
	if want := "2024-01-31 09:00:00+00:00"; err != nil || v.SQL() != want {
		t.Errorf("got %s, %v; want %s", v.SQL(), err, want)
	}
}

func FuzzInput(f *testing.F) {
	for _, in := range inputs {
		f.Add(in.text, uint8(in.kind-1))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		kind := Date + Kind(choice%5)
		if plain, isPlain := readPlain(text, kind); isPlain && len(text) < maxEverydayLength {
			in := input{kind: kind}
			if full := in.read(text); full != plain || in.problem != nil {
				t.Errorf("%q: the shortcut gives %#v, and the full reader %#v, %v", text, plain, full, in.problem)
			}
		}
		if v, err := Input(text, kind); err == nil {
			if back, err := Input(v.SQL(), kind); back != v {
				t.Errorf("%q is stored as %s, which is read as %v, %v", text, v.SQL(), back, err)
			}
		}
	})
}

func FuzzLooseTemplate(f *testing.F) {
	f.Add(`FMDay, DDth Mon YYYY "at" HH12:MI:SS.US am TZH:TZM`, "Monday, 1st Jan 2024 at 1:02:03.5 pm -03:30", int32(-14))
	f.Add("FXIYYY-IW-ID RM Y,YYY J TZ", "2024-1-1", int32(12))
	f.Fuzz(func(t *testing.T, pattern, text string, months int32) {
		template, err := CompileLooseTemplate(pattern)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = template.WriteInterval(nil, interval.Value{Months: months, Days: months, Micros: int64(months) << 20})
		v, err := template.ReadLoosely(text, TimestampTZ)
		if err == nil && v.Storable() == nil {
			if _, err := template.Write(nil, v.inUTC()); err != nil {
				t.Errorf("%q cannot write %v: %v", pattern, v, err)
			}
		}
	})
}
