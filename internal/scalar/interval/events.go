package interval

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file reads the lengths of time and the event times of sources and windows.

var units = map[string]time.Duration{
	"millisecond": time.Millisecond, "second": time.Second, "minute": time.Minute, "hour": time.Hour, "day": 24 * time.Hour,
}

// Longest is a century, which keeps all arithmetic on times well inside 64 bits.
const Longest = 36525 * 24 * time.Hour

// Read reads INTERVAL '5' SECOND, or INTERVAL '5 seconds'.
func Read(r *sqltoken.Reader) time.Duration {
	r.Expect("INTERVAL")
	amount, unit, hasUnit := strings.Cut(r.Take().Value(), " ")
	if !hasUnit {
		unit = r.Take().Text
	}
	count, err := strconv.ParseFloat(amount, 64)
	size := units[strings.TrimSuffix(strings.ToLower(strings.TrimSpace(unit)), "s")]
	length := count * float64(size)
	if err != nil || size == 0 || !(0 <= length && length <= float64(Longest)) {
		r.Fail(sqlstate.InvalidDatetimeFormat.Errorf(
			"write an interval as INTERVAL '5' SECOND, in MILLISECOND, SECOND, MINUTE, HOUR or DAY, from 0 to 100 years"))
		return 0
	}
	return time.Duration(length).Round(time.Microsecond)
}

// Times are microseconds since 1970, in the years 1 to 9999.
const earliest, latest = -62_135_596_800e6, 253_402_300_800e6

// FromSeconds reads Unix time.
func FromSeconds(seconds float64) (micros int64, _ error) {
	if scaled := seconds * 1e6; !(earliest <= scaled && scaled < latest) {
		return 0, sqlstate.DatetimeOverflow.Errorf("%v is not a time in Unix seconds; divide milliseconds by 1000.0", seconds)
	}
	whole := math.Floor(seconds)
	return int64(whole)*1e6 + int64(math.Round((seconds-whole)*1e6)), nil
}

// Go reads a fraction after the seconds without being told to.
var layouts = []string{
	time.DateTime, time.DateTime + "Z07:00", time.DateTime + "Z0700", time.DateTime + "Z07", time.DateTime + " Z07:00",
	"2006-01-02 15:04", "2006-01-02 15:04Z07:00", time.DateOnly,
}

// ParseTime reads ISO text, in UTC unless it has an offset, or Unix seconds written out.
func ParseTime(text string) (micros int64, _ error) {
	spaced := strings.Replace(text, "T", " ", 1)
	for _, layout := range layouts {
		if t, err := time.Parse(layout, spaced); err == nil && earliest <= t.UnixMicro() && t.UnixMicro() < latest {
			return t.UnixMicro(), nil
		}
	}
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		return FromSeconds(seconds)
	}
	return 0, sqlstate.InvalidDatetimeFormat.Errorf(
		"%s is not an event time; use ISO text such as 2024-01-31 10:00:00, or Unix seconds", excerpt.Quoted(text))
}

// FormatTime writes a time in UTC, as SQLite's datetime() does, with a fraction only if it has one.
func FormatTime(micros int64) string {
	return time.UnixMicro(micros).UTC().Format(time.DateTime + ".999999")
}
