package builtin

import (
	"cmp"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/zone"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// x AT TIME ZONE z is timezone(z, x), and x AT LOCAL is timezone(x).
//
//	SELECT timestamptz '2024-07-01 12:00Z' AT TIME ZONE 'Europe/Paris';  -- 2024-07-01 14:00:00
//	SELECT timestamp '2024-07-01 12:00' AT TIME ZONE interval '-3h';     -- 2024-07-01 15:00:00+00:00
var timeZones = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_at_zone(type text, value any, zone text) any", Eval: atZone(optionalZone)},
	{Signature: "pg_at_offset(type text, value any, offset interval) any", Eval: atZone(offsetArgument)},

	{Signature: "timezone(text, timestamptz) timestamp", SQL: "pg_at_zone('timestamptz', $2, $1)"},
	{Signature: "timezone(text, timestamp) timestamptz", SQL: "pg_at_zone('timestamp', $2, $1)"},
	{Signature: "timezone(text, timetz) timetz", SQL: "pg_at_zone('timetz', $2, $1)"},
	{Signature: "timezone(interval, timestamptz) timestamp", SQL: "pg_at_offset('timestamptz', $2, $1)"},
	{Signature: "timezone(interval, timestamp) timestamptz", SQL: "pg_at_offset('timestamp', $2, $1)"},
	{Signature: "timezone(interval, timetz) timetz", SQL: "pg_at_offset('timetz', $2, $1)"},
	{Signature: "timezone(timestamptz) timestamp", SQL: "pg_at_zone('timestamptz', $1, 'UTC')"},
	{Signature: "timezone(timestamp) timestamptz", SQL: "pg_at_zone('timestamp', $1, 'UTC')"},
	{Signature: "timezone(timetz) timetz", SQL: "pg_at_zone('timetz', $1, 'UTC')"},
}}

var namedZone = cacheOf(zone.Named)

// optionalZone reads the name of a zone. One that was left out is UTC.
func optionalZone(c Call, i int) (*time.Location, error) {
	if i >= c.Len() {
		return time.UTC, nil
	}
	return namedZone(c, c.Text(i))
}

var offsetZone = cacheOf(func(text string) (*time.Location, error) {
	offset, err := interval.Parse(text, interval.Qualifier{})
	seconds := offset.Micros / interval.Second
	switch {
	case offset.Months != 0 || offset.Days != 0:
		return nil, sqlstate.InvalidParameter.Errorf("the offset of a time zone cannot have months or days")
	case seconds != int64(int32(seconds)):
		return nil, sqlstate.FeatureNotSupported.Errorf("a time zone so many years from UTC is not supported")
	}
	return time.FixedZone("", int(seconds)), err
})

func offsetArgument(c Call, i int) (*time.Location, error) { return offsetZone(c, c.Text(i)) }

func atZone(zoneArgument func(Call, int) (*time.Location, error)) func(Call) error {
	return givesTime(func(c Call) (datetime.Value, error) {
		v, timeErr := timeArgument(c, 1)
		location, zoneErr := zoneArgument(c, 2)
		if err := cmp.Or(timeErr, zoneErr); err != nil {
			return v, err
		}
		return v.AtZone(location)
	})
}
