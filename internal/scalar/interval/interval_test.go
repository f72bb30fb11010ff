package interval

import (
	"math"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func shown(v Value, err error) string {
	if err != nil {
		return string(sqlstate.Of(err))
	}
	return v.String()
}

// The answers are PostgreSQL 18's, but for the refusal of infinity.
var readings = []struct{ text, qualifier, want string }{
	{"1 year 2 months 3 days 4 hours 5 minutes 6.7 seconds", "", "1 year 2 mons 3 days 04:05:06.7"},
	{"@ 1 day -2h ago", "", "-1 days +02:00:00"},
	{"1h30m", "", "01:30:00"},
	{"1.55 years 1.5 months 1.5 weeks", "", "1 year 8 mons 25 days 12:00:00"},
	{"-1-2 3 4:05:06", "", "-1 years -2 mons +3 days 04:05:06"},
	{"P1Y2M3W4DT5H6M7.5S", "", "1 year 2 mons 25 days 05:06:07.5"},
	{"P0001-02-03T04:05:06", "", "1 year 2 mons 3 days 04:05:06"},
	{"P00010203T040506", "", "1 year 2 mons 3 days 04:05:06"},
	{"5", "", "00:00:05"},
	{"5", "DAY", "5 days"},
	{"1 2", "day to hour", "1 day 02:00:00"},
	{"1:02", "minute to second", "00:01:02"},
	{"1 2:03:04", "hour to minute", "1 day 02:03:00"},
	{"-1.235", "second(2)", "-00:00:01.24"},
	{"", "", "22007"},
	{"1 day 2 days", "", "22007"},
	{"1 quarter", "", "22007"},
	{"P1T04T506", "", "0A000"},
	{"1:60", "", "22015"},
	{"P-1W2147483648D", "", "22015"},
	{"178956971 years", "", "22008"},
	{"-infinity", "", "0A000"},
}

func TestParse(t *testing.T) {
	for _, r := range readings {
		qualifier, err := ParseQualifier(r.qualifier)
		if got := shown(Parse(r.text, qualifier)); err != nil || got != r.want {
			t.Errorf("%q %s: got %s (%v), want %s", r.text, r.qualifier, got, err, r.want)
		}
	}
}

func TestArithmeticNeverWraps(t *testing.T) {
	longest := Value{math.MaxInt32, math.MaxInt32, math.MaxInt64}
	for name, got := range map[string]string{
		"months":  shown(longest.Add(Value{Months: 1})),
		"days":    shown(longest.Sub(Value{Days: -1})),
		"time":    shown(longest.Add(Value{Micros: 1})),
		"minus":   shown(Value{Micros: math.MinInt64}.Neg()),
		"times":   shown(longest.Mul(2)),
		"NaN":     shown(Value{Days: 1}.Mul(math.NaN())),
		"justify": shown(longest.Justify()),
	} {
		if got != "22008" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

// What is printed is what is stored, so it must be read back as the same value.
func FuzzOutputIsReadBack(f *testing.F) {
	f.Add(int32(-14), int32(3), int64(-1))
	f.Add(int32(math.MinInt32), int32(math.MaxInt32), int64(math.MaxInt64))
	f.Fuzz(func(t *testing.T, months, days int32, micros int64) {
		v := Value{months, days, max(micros, -math.MaxInt64)} // PostgreSQL cannot read the least back either
		if back, err := Parse(v.String(), Qualifier{}); back != v {
			t.Errorf("%v came back as %v, %v", v, back, err)
		}
		if justified, err := v.Justify(); err == nil && Compare(v, justified) != 0 {
			t.Errorf("%v was justified to %v", v, justified)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, r := range readings {
		f.Add(r.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := Parse(text, Qualifier{}); err != nil && sqlstate.Of(err) == "" {
			t.Errorf("%q: %v has no code", text, err)
		}
	})
}
