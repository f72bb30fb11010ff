package builtin

import (
	"cmp"
	"strings"
)

// The largest and the smallest of some values. They pass over NULL, where SQLite's max and min give it.
//
//	SELECT greatest(1, NULL, 2.5), least('b', 'a');  -- 2.5, a
var extremes = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "greatest(value T...) T", TakesType: true,
		Native: "pg_greatest", TakesNull: true, Eval: extreme(1),
	},
	{Signature: "least(value T...) T", TakesType: true, Native: "pg_least", TakesNull: true, Eval: extreme(-1)},

	{Signature: "num_nulls(value any...) int", Native: "pg_num_nulls", TakesNull: true, Eval: countNulls(true)},
	{
		Signature: "num_nonnulls(value any...) int",
		Native:    "pg_num_nonnulls", TakesNull: true, Eval: countNulls(false),
	},
}}

func extreme(direction int) func(Call) error {
	return func(c Call) error {
		e, err := orderedType(c)
		if err != nil {
			return err
		}
		var best datum
		for i := 1; i < c.Len(); i++ {
			value, err := e.keptArg(c, i)
			if err != nil {
				return err
			}
			if isGiven(c, i) && (best.storage == StoredNull || e.order(value, best)*direction > 0) {
				best = value
			}
		}
		best.returnTo(c)
		return nil
	}
}

// orderedType reads the type in the first argument, which may be that of an array.
func orderedType(c Call) (*elements, error) {
	name, isArray := strings.CutSuffix(c.Text(0), "[]")
	if element := elementTypes()[name]; isArray && element != nil {
		return &elements{elementType: &elementType{Type: Text, compare: arrayOrder(element.compare)}}, nil
	}
	return elementsNamed(c, 0)
}

func countNulls(wanted bool) func(Call) error {
	return func(c Call) error {
		var found int64
		for i := range c.Len() {
			found += int64(count(isGiven(c, i) != wanted))
		}
		c.ReturnInt(found)
		return nil
	}
}

// keptArg returns a copy of an argument, in a form that [elementType.order] can compare.
func (e *elements) keptArg(c Call, i int) (datum, error) {
	d := datumArg(c, i)
	if e.IsJSON() || e.Family.IsDatetime() || e.Type == Boolean {
		return e.inner.convert(e.fromText, d)
	}
	d.text = strings.Clone(d.text)
	return d, nil
}

// order compares two values that are not NULL.
func (t *elementType) order(x, y datum) int {
	switch {
	case t.Type == Text:
	case x.storage == StoredInteger && y.storage == StoredInteger:
		return cmp.Compare(x.integer, y.integer)
	case x.isDouble() && y.isDouble():
		return cmp.Compare(x.real+float64(x.integer), y.real+float64(y.integer))
	case t.Type == Any && x.storage >= StoredText && y.storage >= StoredText:
		return strings.Compare(x.text, y.text)
	}
	return t.compare(x.String(), y.String())
}
