package builtin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These take a part of a date, a time or an interval.
//
//	SELECT extract(second FROM time '10:00:01.5'), date_part('dow', date '2024-01-31');  -- 1.500000, 3.0
//	SELECT date_trunc('week', timestamp '2024-01-31 10:00');                             -- 2024-01-29 00:00:00
var timeFields = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	[]Function{
		{Signature: "pg_extract(type text, value any, field text) numeric", Eval: extractField},
		{Signature: "pg_date_part(type text, value any, field text) float8", Eval: datePart},
		{Signature: "pg_date_trunc(type text, value any, field text, zone text = 'UTC') any", Eval: truncateTime},
		{Signature: "pg_date_bin(type text, value any, origin any, stride interval) any", Eval: onTwoTimes(binTime)},

		{Signature: "date_part(text, date) float8", SQL: "pg_date_part('timestamp', $2, $1)"},
		{
			Signature: "date_trunc(text, timestamptz, text) timestamptz", SQL: "pg_date_trunc('timestamptz', $2, $1, $3)",
		},
	},
	forTypes("date time timetz timestamp timestamptz interval",
		Function{Signature: "extract(text, {type}) numeric", SQL: "pg_extract('{type}', $2, $1)"},
	),
	forTypes("time timetz timestamp timestamptz interval",
		Function{Signature: "date_part(text, {type}) float8", SQL: "pg_date_part('{type}', $2, $1)"},
	),
	forTypes("timestamp timestamptz interval",
		Function{Signature: "date_trunc(text, {type}) {type}", SQL: "pg_date_trunc('{type}', $2, $1)"},
	),
	forTypes("timestamp timestamptz",
		Function{Signature: "date_bin(interval, {type}, {type}) {type}", SQL: "pg_date_bin('{type}', $2, $3, $1)"},
	),
	// Infinity is refused wherever it would come in, and the cast finds any that another program has stored.
	forTypes("date timestamp timestamptz interval",
		Function{Signature: "isfinite({type}) boolean", SQL: "(pg_{type}($1) <> '')"},
	),
)}

// unitArgument reads the name of a field, which may be any up to last.
func unitArgument(c Call, last timetoken.Unit) (timetoken.Unit, error) {
	unit := timetoken.UnitNamed(c.Text(2))
	if unit == 0 || unit > last {
		return 0, sqlstate.InvalidParameter.Errorf(
			"%s is not a field; use one such as year, month, day, hour or second", excerpt.Quoted(c.Text(2)))
	}
	return unit, nil
}

func unsupportedUnit(c Call) error {
	return sqlstate.FeatureNotSupported.Errorf(
		"the field %s is not supported for the type %s", excerpt.Quoted(c.Text(2)), excerpt.Plain(c.Text(0)))
}

func fieldOfTime(c Call) (field datetime.Field, _ error) {
	unit, err := unitArgument(c, timetoken.Julian)
	if err != nil && strings.EqualFold(c.Text(2), "mm") {
		unit, err = timetoken.Minute, nil // not the month, and only here
	}
	if err != nil {
		return field, err
	}
	var exists bool
	if isOfIntervals(c) {
		span, spanErr := intervalArgument(c, 1)
		field, exists = datetime.IntervalField(span, unit)
		err = spanErr
	} else {
		v, timeErr := timeArgument(c, 1)
		field, exists = v.Field(unit)
		err = timeErr
	}
	if err == nil && !exists {
		return field, unsupportedUnit(c)
	}
	return field, err
}

func extractField(c Call) error {
	field, err := fieldOfTime(c)
	if field.IsWhole() || err != nil {
		c.ReturnInt(field.Whole)
		return err
	}
	digits, err := field.Digits()
	c.ReturnText(digits)
	return err
}

func datePart(c Call) error {
	field, err := fieldOfTime(c)
	c.ReturnFloat(field.Float)
	return err
}

func truncateTime(c Call) error {
	if isOfIntervals(c) {
		return truncateInterval(c)
	}
	v, timeErr := timeArgument(c, 1)
	zone, zoneErr := optionalZone(c, 3)
	unit, unitErr := unitArgument(c, timetoken.ZoneMinute)
	if err := cmp.Or(timeErr, zoneErr, unitErr); err != nil {
		return err
	}
	start, exists := v.Truncate(unit, zone)
	if !exists {
		return unsupportedUnit(c)
	}
	return returnTime(c, start)
}

func truncateInterval(c Call) error {
	span, spanErr := intervalArgument(c, 1)
	unit, unitErr := unitArgument(c, timetoken.ZoneMinute)
	if err := cmp.Or(spanErr, unitErr); err != nil {
		return err
	}
	span, exists := span.Truncate(unit)
	if !exists {
		return unsupportedUnit(c)
	}
	returnInterval(c, span)
	return nil
}

func binTime(c Call, v, origin datetime.Value) error {
	stride, err := intervalArgument(c, 3)
	if err != nil {
		return err
	}
	start, err := v.Bin(stride, origin)
	if err != nil {
		return err
	}
	return returnTime(c, start)
}
