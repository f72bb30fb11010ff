package builtin

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
)

// These give a row for each element.
//
//	SELECT * FROM unnest(ARRAY[true, NULL]);              -- 1, NULL
//	SELECT * FROM generate_subscripts(ARRAY['a', 'b'], 1);  -- 1, 2
var arrayTables = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "unnest(array T[]) TABLE(value T)", TakesType: true,
		Native: "pg_unnest", Anonymous: true, Rows: unnestArray,
	},
	{
		Signature: "generate_subscripts(array T[], dim int, reverse boolean = 0) TABLE(value int)",
		Native:    "pg_generate_subscripts", Anonymous: true, Rows: subscriptRows,
	},
	{
		Signature: "string_to_table(string text, delimiter text, null_string text = NULL) TABLE(value text)",
		Native:    "pg_string_to_table", TakesNull: true, Anonymous: true, Rows: elementsOfResult(stringToArray),
	},
}}

func rowsOfArray(text string, e *elements) NextRow {
	array := pgarray.NewReader(text)
	return func(c Call) (bool, error) {
		element, found := array.Next()
		if !found {
			return false, array.Err()
		}
		return true, e.returnTo(c, element)
	}
}

func unnestArray(c Call) (NextRow, error) {
	e, err := elementsNamed(c, 0)
	return rowsOfArray(c.Text(1), e), err
}

func subscriptRows(c Call) (NextRow, error) {
	left, err := cardinality(c.Text(0))
	dimension, dimensionErr := plainArg[int](c, 1)
	reverse, reverseErr := optionalArg(c, 2, false)
	at, step := 0, 1
	if reverse {
		at, step = left+1, -1
	}
	return func(c Call) (bool, error) {
		at, left = at+step, left-1
		c.ReturnInt(int64(at))
		return left >= 0 && dimension == 1, nil
	}, cmp.Or(err, dimensionErr, reverseErr)
}

// textCatcher is a call whose result, which must be text, is kept.
type textCatcher struct {
	Call
	text string
}

func (c *textCatcher) ReturnText(text string) { c.text = strings.Clone(text) }

// elementsOfResult makes a table function of one that returns text[].
func elementsOfResult(eval func(Call) error) func(Call) (NextRow, error) {
	return func(c Call) (NextRow, error) {
		result := textCatcher{c, "{}"}
		err := eval(&result)
		return rowsOfArray(result.text, &elements{elementType: &elementType{Type: Text}}), err
	}
}
