package builtin

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// A sort key is a blob that sorts as its value does.
// It costs a parse for each row, and a collation one for each comparison.
//
//	SELECT pg_jsonb_key('[10]') > pg_jsonb_key('[9]'), pg_numeric_key('1.50') = pg_numeric_key(1.5);  -- 1, 1
var sortKeys = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_jsonb_key(doc jsonb) bytea", Eval: documentKey, Traits: ReadsByValue | JSONSortKey},
	{Signature: "pg_numeric_key(number numeric) bytea", Eval: numberKey, Traits: Cheap | ReadsAllDigits},
}, Collations: []Collation{
	{Name: "pg_jsonb", Type: JSONB, Compare: pgjsonb.CompareTexts},
}}

// documentKey takes what is not JSON too, since a column that postgres18 did not create may hold anything.
func documentKey(c Call) error {
	doc, err := c.JSON(0)
	if err == nil {
		returnKey(c, doc)
		return nil
	}
	out := c.Scratch()
	*out = pgjsonb.AppendMalformedKey((*out)[:0], c.Text(0))
	c.ReturnBlob(nocopy.String(*out))
	return nil
}

func returnKey(c Call, v jsonb.Value) {
	out := c.Scratch()
	*out = c.JSONTools().printer.AppendSortKey((*out)[:0], v)
	c.ReturnBlob(nocopy.String(*out))
}

// notFinite has values of JSON that sort before or after every number.
var notFinite = map[string]jsonb.Value{
	"-Infinity": jsonb.NewNull(), "Infinity": jsonb.NewBool(false), "NaN": jsonb.NewBool(true),
}

func numberKey(c Call) error {
	if v, err := c.JSON(0); err == nil && v.Kind() == jsonb.Number {
		returnKey(c, v)
		return nil
	}
	n, err := numericArg(c, 0)
	if err != nil {
		return err
	}
	v, isSpecial := notFinite[n.String()]
	if !isSpecial {
		v, err = jsonb.NewNumber(n.String())
	}
	returnKey(c, v)
	return err
}
