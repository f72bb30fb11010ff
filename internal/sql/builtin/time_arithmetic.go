package builtin

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
)

// The operators on dates and times.
//
//	SELECT date '2024-01-31' + 1, date '2024-01-31' + interval '1 month';  -- 2024-02-01, 2024-02-29 00:00:00
//	SELECT timestamp '2024-03-01' - '2024-01-31 12:00';                    -- 29 days 12:00:00
var timeArithmetic = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	[]Function{
		{Signature: "pg_date_add(date date, days int) date", Eval: givesTime(moveDate(1))},
		{Signature: "pg_date_subtract(date date, days int) date", Eval: givesTime(moveDate(-1))},
		{Signature: "pg_date_at(type text, time any, date date) any", Eval: givesTime(dateAtTime)},
		{Signature: "pg_time_add(type text, value any, span interval, zone text = 'UTC') any", Eval: moveTime(false)},
		{
			Signature: "pg_time_subtract(type text, value any, span interval, zone text = 'UTC') any", Eval: moveTime(true),
		},
		{Signature: "pg_time_since(type text, value any, earlier any) any", Eval: onTwoTimes(timeSince)},
		{Signature: "pg_age(type text, value any, earlier any) interval", Eval: onTwoTimes(ageSince)},
		{Signature: "+(date, int) date", Dialects: onlyPostgres18, Native: "pg_date_add"},
		{Signature: "+(int, date) date", Dialects: onlyPostgres18, SQL: "pg_date_add($2, $1)"},
		{Signature: "-(date, int) date", Dialects: onlyPostgres18, Native: "pg_date_subtract"},
		{Signature: "-(date, date) int", Dialects: onlyPostgres18, SQL: "pg_time_since('date', $1, $2)"},
		{Signature: "+(date, interval) timestamp", SQL: "pg_time_add('timestamp', $1, $2)"},
		{Signature: "+(interval, date) timestamp", SQL: "pg_time_add('timestamp', $2, $1)"},
		{Signature: "-(date, interval) timestamp", SQL: "pg_time_subtract('timestamp', $1, $2)"},
		{Signature: "+(date, time) timestamp", Dialects: onlyPostgres18, SQL: "pg_date_at('time', $2, $1)"},
		{Signature: "+(time, date) timestamp", Dialects: onlyPostgres18, SQL: "pg_date_at('time', $1, $2)"},
		{Signature: "+(date, timetz) timestamptz", Dialects: onlyPostgres18, SQL: "pg_date_at('timetz', $2, $1)"},
		{Signature: "+(timetz, date) timestamptz", Dialects: onlyPostgres18, SQL: "pg_date_at('timetz', $1, $2)"},
		{Signature: "date_add(timestamptz, interval) timestamptz", SQL: "pg_time_add('timestamptz', $1, $2)"},
		{
			Signature: "date_add(timestamptz, interval, text) timestamptz",
			SQL:       "pg_time_add('timestamptz', $1, $2, $3)",
		},
		{
			Signature: "date_subtract(timestamptz, interval) timestamptz",
			SQL:       "pg_time_subtract('timestamptz', $1, $2)",
		},
		{
			Signature: "date_subtract(timestamptz, interval, text) timestamptz",
			SQL:       "pg_time_subtract('timestamptz', $1, $2, $3)",
		},
	},
	forTypes("time timetz timestamp timestamptz",
		Function{Signature: "+({type}, interval) {type}", SQL: "pg_time_add('{type}', $1, $2)"},
		Function{Signature: "+(interval, {type}) {type}", SQL: "pg_time_add('{type}', $2, $1)"},
		Function{Signature: "-({type}, interval) {type}", SQL: "pg_time_subtract('{type}', $1, $2)"},
	),
	forTypes("time timestamp timestamptz",
		Function{Signature: "-({type}, {type}) interval", Dialects: onlyPostgres18, SQL: "pg_time_since('{type}', $1, $2)"},
	),
	forTypes("timestamp timestamptz",
		Function{Signature: "age({type}, {type}) interval", SQL: "pg_age('{type}', $1, $2)"},
		Function{Signature: "age({type}) interval", Volatility: Stable, SQL: "pg_age('{type}', date('now'), $1)"},
	),
)}

func moveDate(sign int64) func(Call) (datetime.Value, error) {
	return func(c Call) (datetime.Value, error) {
		var days [1]int
		date, err := datetime.Stored(c.Text(0), datetime.Date)
		err = cmp.Or(err, countArguments(c, 1, days[:]))
		return date.AddDays(sign * int64(days[0])), err
	}
}

func dateAtTime(c Call) (datetime.Value, error) {
	clock, clockErr := timeArgument(c, 1)
	date, dateErr := datetime.Stored(c.Text(2), datetime.Date)
	return datetime.Join(date, clock), cmp.Or(clockErr, dateErr)
}

func moveTime(backwards bool) func(Call) error {
	return givesTime(func(c Call) (datetime.Value, error) {
		v, timeErr := timeArgument(c, 1)
		span, spanErr := intervalArgument(c, 2)
		zone, zoneErr := optionalZone(c, 3)
		if backwards && spanErr == nil {
			span, spanErr = span.Neg()
		}
		if err := cmp.Or(timeErr, spanErr, zoneErr); err != nil {
			return v, err
		}
		return v.Add(span, zone)
	})
}

// onTwoTimes is for a function of the name of a type, and two values of it.
func onTwoTimes(answer func(c Call, a, b datetime.Value) error) func(Call) error {
	return func(c Call) error {
		a, firstErr := timeArgument(c, 1)
		b, secondErr := timeArgument(c, 2)
		if err := cmp.Or(firstErr, secondErr); err != nil {
			return err
		}
		return answer(c, a, b)
	}
}

func timeSince(c Call, v, earlier datetime.Value) error {
	if v.Kind == datetime.Date {
		c.ReturnInt(int64(v.Sub(earlier).Days))
	} else {
		returnInterval(c, v.Sub(earlier))
	}
	return nil
}

func ageSince(c Call, v, earlier datetime.Value) error {
	age, err := v.Age(earlier)
	returnInterval(c, age)
	return err
}
