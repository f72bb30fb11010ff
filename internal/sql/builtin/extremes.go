package builtin

import (
	"cmp"
	"strings"
)

// The largest and the smallest of some values. They pass over NULL, where SQLite's max and min give it.
//
//	SELECT greatest(1, NULL, 2.5), least('b', 'a');  -- 2.5, a
var _ = define(
	Function{
		Signature: "greatest(value T...) T", TakesType: true,
		Native: "pg_greatest", TakesNull: true, Eval: extreme(1),
	},
	Function{Signature: "least(value T...) T", TakesType: true, Native: "pg_least", TakesNull: true, Eval: extreme(-1)},
)

func extreme(direction int) func(Call) error {
	return typed(func(c Call, e *elements) error {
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
	})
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
	case x.storage == StoredReal && y.storage == StoredReal:
		return cmp.Compare(x.real, y.real)
	case t.Type == Any && x.storage >= StoredText && y.storage >= StoredText:
		return strings.Compare(x.text, y.text)
	}
	return t.compare(x.String(), y.String())
}
