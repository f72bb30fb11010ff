package casts

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// WriteImplicit writes out the conversions that PostgreSQL makes without a cast. The checker has listed them in Conversions.
//
//	x::date = '31 Jan 2024', count(*) > '0', jsonb_build_array(a < b)
//	x::date = jsonb_cast('31 Jan 2024', 'DATE'), count(*) > 0, jsonb_build_array(jsonb_cast(a < b, 'JSONB FROM BOOLEAN'))
func WriteImplicit(l *rewrite.Lowering, e syntax.Expr) syntax.Node {
	conversion, found := l.Conversions[e]
	if !found {
		return e
	}
	delete(l.Conversions, e)
	if conversion.Kind == check.ToJSON {
		return ToJSON(l, e, conversion.To)
	}
	if converted := coerce(l, e, conversion); converted != e {
		return l.Typed(converted, conversion.To)
	}
	return e
}

// coerce returns e converted to the type that its context requires.
func coerce(l *rewrite.Lowering, e syntax.Expr, conversion check.Conversion) syntax.Expr {
	to := conversion.To
	text, isString := syntax.StringOf(e)
	switch {
	case l.Rules.StrictTypes || to.IsArray() || to == builtin.Interval:
		return To(l, e, to, to.String())
	case to.IsNumber() && isString && ShortNumber.MatchString(text):
		return &syntax.Literal{Kind: syntax.NumberLiteral, Text: text}
	case to.IsJSON():
		return castToJSONB(e, "JSONB")
	case to.IsNumber() && to != builtin.Numeric && l.TypeOf(e).IsNumber():
		return e
	case conversion.Kind == check.Lenient:
		// The value becomes a number only if it spells one, as under a column's affinity.
		return l.Fill("iif(CAST($1 AS NUMERIC) = $1, CAST($1 AS NUMERIC), $1)", e)
	case to == builtin.Numeric:
		return syntax.NewCall("jsonb_cast", e, syntax.NewString("NUMERIC"+NumbersByValue))
	}
	return syntax.NewCall("jsonb_cast", e, syntax.NewString(strings.ToUpper(to.String())))
}

// castToJSONB returns a call of jsonb_cast that makes JSON of a value of the type named from.
func castToJSONB(e syntax.Expr, from string) syntax.Expr {
	return syntax.NewCall("jsonb_cast", rewrite.Unlabelled(e), syntax.NewString("JSONB FROM "+from))
}
