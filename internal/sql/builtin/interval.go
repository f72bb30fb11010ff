package builtin

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
)

// Intervals, and their arithmetic.
//
//	SELECT interval '1.5 days' * 2, justify_hours('50h');  -- 2 days 24:00:00, 2 days 02:00:00
//	SELECT interval '1 2:03:04' DAY TO MINUTE;             -- 1 day 02:03:00
var intervalFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_interval(value any, qualifier text = '') interval", Eval: givesInterval(castToInterval)},
	{Signature: "::(text) interval", Native: "pg_interval"},
	{Signature: "::(time) interval", Native: "pg_interval"},
	{Signature: "::(interval) text", SQL: "pg_interval($1)"},
	{Signature: "to_jsonb(interval) jsonb", SQL: "pg_time_json('interval', $1)"},
	{Signature: "to_json(interval) json", SQL: "pg_time_json('interval', $1)"},
	{Signature: "+(interval, interval) interval", Native: "pg_interval_add", Eval: onSpans(interval.Value.Add)},
	{
		Signature: "-(interval, interval) interval", Native: "pg_interval_subtract", Eval: onSpans(interval.Value.Sub),
	},
	{Signature: "-(interval) interval", SQL: "pg_interval_subtract('00:00:00', $1)"},
	{
		Signature: "*(interval, float8) interval", Native: "pg_interval_multiply", Eval: scaleSpan(interval.Value.Mul),
	},
	{Signature: "*(float8, interval) interval", SQL: "pg_interval_multiply($2, $1)"},
	{
		Signature: "/(interval, float8) interval",
		Native:    "pg_interval_divide",
		Eval:      scaleSpan(interval.Value.Div),
	},
	{
		Signature: "justify_hours(interval) interval", Native: "pg_justify_hours",
		Eval: onSpan(interval.Value.JustifyHours),
	},
	{
		Signature: "justify_days(interval) interval", Native: "pg_justify_days", Eval: onSpan(interval.Value.JustifyDays),
	},
	{
		Signature: "justify_interval(interval) interval", Native: "pg_justify_interval",
		Eval: onSpan(interval.Value.Justify),
	},
	{
		Signature: "make_interval(years int = 0, months int = 0, weeks int = 0, days int = 0, " +
			"hours int = 0, mins int = 0, secs float8 = 0) interval",
		Native: "pg_make_interval", Eval: givesInterval(makeInterval),
	},
	{
		Signature: "sum(interval) interval", Native: "pg_interval_sum",
		NewAccumulator: func() Accumulator { return &intervalSum{} },
	},
	{
		Signature: "avg(interval) interval", Native: "pg_interval_avg",
		NewAccumulator: func() Accumulator { return &intervalSum{averages: true} },
	},
}, Collations: []Collation{
	{Name: "pg_interval", Type: Interval, Compare: compareIntervals},
}}

func compareIntervals(a, b string) int {
	x, xErr := interval.Parse(a, interval.Qualifier{})
	y, yErr := interval.Parse(b, interval.Qualifier{})
	if cmp.Or(xErr, yErr) != nil {
		return compareUnread(a, b, xErr, yErr)
	}
	return interval.Compare(x, y)
}

var intervalQualifier = cacheOf(interval.ParseQualifier)

func castToInterval(c Call) (interval.Value, error) {
	if c.Len() == 1 {
		return intervalArgument(c, 0)
	}
	qualifier, err := intervalQualifier(c, c.Text(1))
	if err != nil {
		return interval.Value{}, err
	}
	return interval.Parse(c.Text(0), qualifier)
}

func onSpan(change func(interval.Value) (interval.Value, error)) func(Call) error {
	return givesInterval(func(c Call) (interval.Value, error) {
		v, err := intervalArgument(c, 0)
		if err != nil {
			return v, err
		}
		return change(v)
	})
}

func onSpans(combine func(a, b interval.Value) (interval.Value, error)) func(Call) error {
	return onSpanAnd(intervalArgument, combine)
}

func scaleSpan(scale func(interval.Value, float64) (interval.Value, error)) func(Call) error {
	return onSpanAnd(doubleArg, scale)
}

func onSpanAnd[T any](
	read func(Call, int) (T, error), combine func(interval.Value, T) (interval.Value, error),
) func(Call) error {
	return givesInterval(func(c Call) (interval.Value, error) {
		v, firstErr := intervalArgument(c, 0)
		other, secondErr := read(c, 1)
		if err := cmp.Or(firstErr, secondErr); err != nil {
			return v, err
		}
		return combine(v, other)
	})
}

func makeInterval(c Call) (v interval.Value, err error) {
	var counts [6]int
	var seconds float64
	if c.Len() > len(counts) {
		seconds, err = doubleArg(c, len(counts))
	}
	if err := cmp.Or(countArguments(c, 0, counts[:]), err); err != nil {
		return v, err
	}
	return interval.Make(counts, seconds)
}

type intervalSum struct {
	total    interval.Value
	count    int64
	averages bool
}

func (s *intervalSum) Add(c Call) error    { return s.step(c, interval.Value.Add, 1) }
func (s *intervalSum) Remove(c Call) error { return s.step(c, interval.Value.Sub, -1) }

func (s *intervalSum) step(c Call, combine func(a, b interval.Value) (interval.Value, error), rows int64) error {
	v, err := intervalArgument(c, 0)
	if err != nil {
		return err
	}
	s.count += rows
	s.total, err = combine(s.total, v)
	return err
}

func (s *intervalSum) Result(c Call) (err error) {
	if s.count == 0 {
		return nil
	}
	result := s.total
	if s.averages {
		result, err = result.Div(float64(s.count))
	}
	returnInterval(c, result)
	return err
}
