package builtin

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The zone is UTC, so a cast from one of these types to another only reads the text as that other.
//
//	SELECT 'Jan 31 2024 10:00 +01'::timestamptz;        -- 2024-01-31 09:00:00+00:00
//	SELECT '2024-01-31 10:00:00.6'::timestamp(0)::time;  -- 10:00:01
var timeCasts = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	[]Function{
		{Signature: "pg_date(value any) date", Eval: castToTime(datetime.Date)},
		{Signature: "pg_time(value any, precision int = 6) time", Eval: castToTime(datetime.Time)},
		{Signature: "pg_timetz(value any, precision int = 6) timetz", Eval: castToTime(datetime.TimeTZ)},
		{Signature: "pg_timestamp(value any, precision int = 6) timestamp", Eval: castToTime(datetime.Timestamp)},
		{
			Signature: "pg_timestamptz(value any, precision int = 6) timestamptz", Eval: castToTime(datetime.TimestampTZ),
		},
		{Signature: "pg_time_text(type text, value any) text", Eval: timeAsText},
		{Signature: "pg_time_json(type text, value any) jsonb", Eval: timeAsJSON},
		{Signature: "pg_interval_time(value interval) time", Eval: givesTime(intervalAsTime)},

		{Signature: "::(interval) time", Native: "pg_interval_time"},
		{Signature: "::(timetz) time", Dialects: onlyPostgres18, Native: "pg_time"},
		{Signature: "::(time) timetz", Dialects: onlyPostgres18, Native: "pg_timetz"},
		{Signature: "::(timestamptz) timetz", Dialects: onlyPostgres18, Native: "pg_timetz"},
		{Signature: "::(timestamptz) timestamp", Dialects: onlyPostgres18, Native: "pg_timestamp"},
		{Signature: "::(timestamp) timestamptz", Dialects: onlyPostgres18, SQL: "pg_timestamptz(pg_timestamp($1))"},
		{Signature: "date(value text) date", Dialects: onlyPostgres18, Native: "pg_date"},
		{Signature: "date(value date) date", Dialects: onlyPostgres18, Native: "pg_date"},
	},
	forTypes("timestamp timestamptz",
		Function{Signature: "::(date) {type}", Dialects: onlyPostgres18, Native: "pg_{type}"},
		Function{Signature: "::({type}) date", Dialects: onlyPostgres18, Native: "pg_date"},
		Function{Signature: "::({type}) time", Dialects: onlyPostgres18, Native: "pg_time"},
		Function{Signature: "date(value {type}) date", Dialects: onlyPostgres18, Native: "pg_date"},
	),
	forTypes("date time timetz timestamp timestamptz",
		Function{Signature: "::(text) {type}", Dialects: onlyPostgres18, Native: "pg_{type}"},
		Function{Signature: "::({type}) text", Dialects: onlyPostgres18, SQL: "pg_time_text('{type}', $1)"},
		Function{Signature: "to_jsonb({type}) jsonb", Dialects: onlyPostgres18, SQL: "pg_time_json('{type}', $1)"},
		Function{Signature: "to_json({type}) json", Dialects: onlyPostgres18, SQL: "pg_time_json('{type}', $1)"},
	),
), Collations: []Collation{
	{Name: "pg_timetz", Type: TimeTZ, Compare: compareZonedTimes},
}}

func castToTime(kind datetime.Kind) func(Call) error {
	return givesTime(func(c Call) (datetime.Value, error) {
		v, err := datetime.Input(c.Text(0), kind)
		if err != nil || c.Len() == 1 {
			return v, err
		}
		var precision [1]int
		err = countArguments(c, 1, precision[:])
		if precision[0] < 0 {
			return v, sqlstate.InvalidParameter.Errorf("the precision of a time cannot be negative")
		}
		return v.Round(precision[0]), err
	})
}

func timeAsText(c Call) error {
	v, err := timeArgument(c, 1)
	returnWritten(c, v.Append((*c.Scratch())[:0], datetime.AsText))
	return err
}

func timeAsJSON(c Call) error {
	if isOfIntervals(c) {
		span, err := intervalArgument(c, 1)
		c.ReturnJSONText(`"` + span.String() + `"`)
		return err
	}
	v, err := timeArgument(c, 1)
	style := datetime.AsJSON
	if v.Kind == datetime.TimeTZ {
		style = datetime.AsText // unlike an item of a path, it drops the minutes of +01:00
	}
	c.ReturnJSONText(string(v.Append([]byte(`"`), style)) + `"`)
	return err
}

func intervalAsTime(c Call) (datetime.Value, error) {
	span, err := intervalArgument(c, 0)
	return datetime.TimeOf(span), err
}

func compareZonedTimes(a, b string) int {
	x, xErr := datetime.Input(a, datetime.TimeTZ)
	y, yErr := datetime.Input(b, datetime.TimeTZ)
	if cmp.Or(xErr, yErr) != nil {
		return compareUnread(a, b, xErr, yErr)
	}
	return datetime.Compare(x, y, time.UTC)
}

// compareUnread puts text that is no value of a type after all that is, in the order of its bytes.
func compareUnread(a, b string, aErr, bErr error) int {
	switch {
	case aErr == nil:
		return -1
	case bErr == nil:
		return 1
	}
	return strings.Compare(a, b)
}
