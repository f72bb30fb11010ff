package builtin

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Aggregates of values in order. The last argument is what WITHIN GROUP sorts by, and
// a further one that is true has it descend. A fraction may be an array of fractions.
//
//	SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY x) FROM unnest(ARRAY[1, 2]) AS x;  -- 1.5
var orderedSetAggregates = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "percentile_cont(fraction float8, value float8, descending boolean = 0) float8",
		Dialects:  onlyPostgres18,
		Native:    "pg_percentile_cont", TakesNull: true, NewAccumulator: ordered(Double, 0, between(floatsBetween)),
	},
	{
		Signature: "percentile_cont(fractions float8[], value float8, descending boolean = 0) float8[]",
		Dialects:  onlyPostgres18, Class: Aggregate, Native: "pg_percentile_cont",
	},
	{
		Signature: "percentile_cont(fraction float8, value interval, descending boolean = 0) interval",
		Dialects:  onlyPostgres18, Native: "pg_interval_percentile_cont",
		TakesNull: true, NewAccumulator: ordered(Interval, 0, between(intervalsBetween)),
	},
	{
		Signature: "percentile_cont(fractions float8[], value interval, descending boolean = 0) interval[]",
		Dialects:  onlyPostgres18, Class: Aggregate, Native: "pg_interval_percentile_cont",
	},
	{
		Signature: "percentile_disc(fraction float8, value T, descending boolean = 0) T", Dialects: onlyPostgres18,
		TakesType: true, Native: "pg_percentile_disc", TakesNull: true, NewAccumulator: ordered(Any, 1, atOrPast),
	},
	{
		Signature: "percentile_disc(fractions float8[], value T, descending boolean = 0) T[]", Dialects: onlyPostgres18,
		TakesType: true, Class: Aggregate, Native: "pg_percentile_disc",
	},
	{
		Signature: "mode(value T, descending boolean = 0) T",
		TakesType: true, Native: "pg_mode", TakesNull: true, NewAccumulator: ordered(Any, noFraction, commonest),
	},
}}

const noFraction = -1

// choice makes the result from values that are in order.
type choice func(a *orderedValues, fraction float64) (datum, error)

type orderedValues struct {
	*elements
	fractionAt int
	choose     choice

	fraction   datum
	descending bool
	values     []datum
}

// ordered is for values of a type, or for Any, of the type that the first argument names.
func ordered(t Type, fractionAt int, choose choice) func() Accumulator {
	return func() Accumulator {
		a := &orderedValues{fractionAt: fractionAt, choose: choose}
		if t != Any {
			a.elements = &elements{elementType: elementTypes()[t.String()]}
		}
		return a
	}
}

func (a *orderedValues) Add(c Call) (err error) {
	if a.elements == nil {
		if a.elements, err = elementsNamed(c, 0); err != nil {
			return err
		}
	}
	valueAt := max(a.fractionAt, 0) + 1
	if a.fractionAt != noFraction && len(a.values) == 0 {
		a.fraction = datumArg(c, a.fractionAt)
		a.fraction.text = strings.Clone(a.fraction.text)
	}
	if isGiven(c, valueAt) {
		a.inner.outer = c
		value, err := a.keptArg(c, valueAt)
		if err != nil {
			return err
		}
		a.values = append(a.values, value)
	}
	if len(a.values) > pgarray.MaxLength {
		return sqlstate.LimitExceeded.Errorf("a group can have at most %d values to put in order", pgarray.MaxLength)
	}
	a.descending, err = optionalArg(c, valueAt+1, false)
	return err
}

func (a *orderedValues) Remove(Call) error {
	return sqlstate.FeatureNotSupported.Errorf("OVER is not supported with WITHIN GROUP")
}

func (a *orderedValues) Result(c Call) error {
	if a.elements == nil {
		return nil
	}
	a.inner.outer = c
	slices.SortStableFunc(a.values, func(x, y datum) int {
		if a.descending {
			return a.order(y, x)
		}
		return a.order(x, y)
	})
	if !strings.HasPrefix(a.fraction.text, "{") {
		result, err := a.at(pgarray.Element{Text: a.fraction.String(), IsNull: a.fraction.storage == StoredNull})
		result.returnTo(c)
		return err
	}
	fractions, err := pgarray.Parse(a.fraction.text)
	if err != nil || len(a.values) == 0 {
		return err
	}
	return returnMapped(c, slices.Values(fractions), func(fraction pgarray.Element) (pgarray.Element, error) {
		result, err := a.at(fraction)
		element, writeErr := a.write(result)
		return element, cmp.Or(err, writeErr)
	})
}

func (a *orderedValues) at(spelled pgarray.Element) (result datum, err error) {
	var fraction float64
	if a.fractionAt != noFraction {
		if spelled.IsNull {
			return result, nil
		}
		fraction, err = numeric.ParseFloat(spelled.Text, 64)
	}
	switch {
	case !(0 <= fraction && fraction <= 1):
		return result, sqlstate.NumericOutOfRange.Errorf("the fraction %g is not between 0 and 1", fraction)
	case err != nil || len(a.values) == 0:
		return result, err
	}
	return a.choose(a, fraction)
}

func atOrPast(a *orderedValues, fraction float64) (datum, error) {
	row := int(math.Ceil(fraction * float64(len(a.values))))
	return a.values[max(row, 1)-1], nil
}

func between(interpolate func(low, high string, share float64) (string, error)) choice {
	return func(a *orderedValues, fraction float64) (datum, error) {
		row, share := math.Modf(fraction * float64(len(a.values)-1))
		text, err := a.values[int(row)].String(), error(nil)
		if share > 0 {
			text, err = interpolate(text, a.values[int(row)+1].String(), share)
		}
		if err != nil {
			return datum{}, err
		}
		return a.read(pgarray.Element{Text: text})
	}
}

func floatsBetween(low, high string, share float64) (string, error) {
	from, fromErr := numeric.ParseFloat(low, 64)
	to, toErr := numeric.ParseFloat(high, 64)
	return numeric.FormatFloat(from+float64(share*(to-from)), 64), cmp.Or(fromErr, toErr)
}

func intervalsBetween(low, high string, share float64) (string, error) {
	from, fromErr := interval.Parse(low, interval.Qualifier{})
	to, toErr := interval.Parse(high, interval.Qualifier{})
	gap, gapErr := to.Sub(from)
	part, partErr := gap.Mul(share)
	result, err := part.Add(from)
	return result.String(), cmp.Or(fromErr, toErr, gapErr, partErr, err)
}

// commonest picks the first of the values that are most frequent.
func commonest(a *orderedValues, _ float64) (best datum, _ error) {
	first, most := 0, 0
	for i, value := range a.values {
		if a.order(a.values[first], value) != 0 {
			first = i
		}
		if i-first+1 > most {
			best, most = a.values[first], i-first+1
		}
	}
	return best, nil
}
