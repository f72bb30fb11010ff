package builtin

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
)

// Aggregates that collect values. Each gives NULL for no rows, and all but array_agg pass over NULL.
//
//	SELECT array_agg(x), string_agg(x, '+'), bool_and(x < 'b') FROM unnest('{a,NULL,b}'::text[]) AS x;
//	-- {a,NULL,b}, a+b, 0
var valueAggregates = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "array_agg(value T) T[]", TakesType: true,
		Native: "pg_array_agg", TakesNull: true, NewAccumulator: func() Accumulator { return new(arrayAggregate) },
	},
	{
		Signature: "string_agg(value text, delimiter text) text", Dialects: onlyPostgres18,
		Native: "pg_string_agg", TakesNull: true, NewAccumulator: func() Accumulator { return new(textAggregate) },
	},
	{
		Signature: "bool_and(value boolean) boolean", Also: "every",
		Native: "pg_bool_and", NewAccumulator: func() Accumulator { return &truths{decisive: false} },
	},
	{
		Signature: "bool_or(value boolean) boolean",
		Native:    "pg_bool_or", NewAccumulator: func() Accumulator { return &truths{decisive: true} },
	},
	{
		Signature: "any_value(value T) T",
		Native:    "pg_any_value", NewAccumulator: func() Accumulator { return new(firstValue) },
	},
}}

type arrayAggregate struct {
	elements *elements
	array    pgarray.Builder
}

func (a *arrayAggregate) addTo(array *pgarray.Builder, c Call) (err error) {
	if a.elements == nil {
		if a.elements, err = elementsNamed(c, 0); err != nil {
			return err
		}
	}
	a.elements.inner.outer = c
	element, err := a.elements.arg(c, 1)
	array.Add(element)
	return cmp.Or(err, c.CheckSize(array.Size()))
}

func (a *arrayAggregate) Add(c Call) error { return a.addTo(&a.array, c) }

func (a *arrayAggregate) Remove(c Call) error {
	var oldest pgarray.Builder
	err := a.addTo(&oldest, c)
	a.array.DropBytes(min(oldest.Size(), a.array.Size()))
	return err
}

func (a *arrayAggregate) Result(c Call) error {
	if a.array.Size() > 0 {
		c.ReturnText(a.array.String())
	}
	return nil
}

// textAggregate holds each row's delimiter and then its value. The first delimiter is not shown.
type textAggregate struct {
	text       []byte
	delimiters []int32 // their sizes
}

func (a *textAggregate) Add(c Call) error {
	if !isGiven(c, 0) {
		return nil
	}
	a.push(c.Text(1), c.Text(0))
	return c.CheckSize(len(a.text))
}

func (a *textAggregate) push(delimiter, value string) {
	a.text = append(append(a.text, delimiter...), value...)
	a.delimiters = append(a.delimiters, int32(len(delimiter)))
}

func (a *textAggregate) dropOldest(value string) {
	a.text, a.delimiters = a.text[int(a.delimiters[0])+len(value):], a.delimiters[1:]
}

func (a *textAggregate) Remove(c Call) error {
	if isGiven(c, 0) {
		a.dropOldest(c.Text(0))
	}
	return nil
}

func (a *textAggregate) Result(c Call) error {
	if len(a.delimiters) > 0 {
		c.ReturnText(nocopy.String(a.text[a.delimiters[0]:]))
	}
	return nil
}

// truths is bool_and and bool_or. One row with the decisive value, false or true, makes that the result.
type truths struct {
	decisive        bool
	rows, decisives int64
}

func (a *truths) Add(c Call) error    { return a.count(c, 1) }
func (a *truths) Remove(c Call) error { return a.count(c, -1) }

func (a *truths) count(c Call, times int64) error {
	truth, err := c.Bool(0)
	a.rows += times
	if truth == a.decisive {
		a.decisives += times
	}
	return err
}

func (a *truths) Result(c Call) error {
	if a.rows > 0 {
		c.ReturnBool(a.decisives > 0 == a.decisive)
	}
	return nil
}

// firstValue keeps runs of equal values, since any may become the first of a frame.
type firstValue struct{ runs []valueRun }

type valueRun struct {
	value datum
	rows  int64
}

func (a *firstValue) Add(c Call) error {
	value := datumArg(c, 0)
	if len(a.runs) == 0 || !a.runs[len(a.runs)-1].value.isSameAs(value) {
		value.text = strings.Clone(value.text)
		a.runs = append(a.runs, valueRun{value: value})
	}
	a.runs[len(a.runs)-1].rows++
	return nil
}

func (a *firstValue) Remove(Call) error {
	a.runs[0].rows--
	if a.runs[0].rows == 0 {
		a.runs = a.runs[1:]
	}
	return nil
}

func (a *firstValue) Result(c Call) error {
	if len(a.runs) > 0 {
		a.runs[0].value.returnTo(c)
	}
	return nil
}
