package builtin

import (
	"cmp"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
)

const timestampFields = "year int, month int, mday int, hour int, min int, sec float8"

// These make a date or a time from numbers.
//
//	SELECT make_date(2024, 1, 31), to_timestamp(1.5);  -- 2024-01-31, 1970-01-01 00:00:01.5+00:00
var timeConstructors = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "make_date(year int, month int, day int) date", Native: "pg_make_date", Eval: givesTime(makeDate),
	},
	{
		Signature: "make_time(hour int, min int, sec float8) time", Native: "pg_make_time",
		Eval: givesTime(func(c Call) (datetime.Value, error) { return makeTime(c, 0) }),
	},
	{
		Signature: "make_timestamp(" + timestampFields + ") timestamp", Native: "pg_make_timestamp",
		Eval: givesTime(makeTimestamp),
	},
	{
		Signature: "make_timestamptz(" + timestampFields + ", timezone text = 'UTC') timestamptz",
		Native:    "pg_make_timestamptz", Eval: givesTime(makeZonedTimestamp),
	},
	{Signature: "to_timestamp(seconds float8) timestamptz", Native: "pg_from_unix", Eval: givesTime(fromUnix)},
}}

func makeDate(c Call) (datetime.Value, error) {
	var fields [3]int
	if err := countArguments(c, 0, fields[:]); err != nil {
		return datetime.Value{}, err
	}
	return datetime.MakeDate(fields[0], fields[1], fields[2])
}

func makeTime(c Call, first int) (datetime.Value, error) {
	var fields [2]int
	seconds, err := doubleArg(c, first+2)
	if err := cmp.Or(countArguments(c, first, fields[:]), err); err != nil {
		return datetime.Value{}, err
	}
	return datetime.MakeTime(fields[0], fields[1], seconds)
}

func makeTimestamp(c Call) (datetime.Value, error) {
	date, dateErr := makeDate(c)
	clock, clockErr := makeTime(c, 3)
	return datetime.Join(date, clock), cmp.Or(dateErr, clockErr)
}

var zoneOrOffset = cacheOf(datetime.ZoneOrOffset)

func makeZonedTimestamp(c Call) (datetime.Value, error) {
	v, err := makeTimestamp(c)
	zone := time.UTC
	if err == nil && c.Len() > 6 {
		zone, err = zoneOrOffset(c, c.Text(6))
	}
	if err != nil {
		return v, err
	}
	return v.AtZone(zone)
}

func fromUnix(c Call) (datetime.Value, error) {
	seconds, err := doubleArg(c, 0)
	if err != nil {
		return datetime.Value{}, err
	}
	return datetime.FromUnix(seconds)
}
