package lower

import (
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// convertImplicitly writes out the conversions that PostgreSQL makes by itself.
//
//	x::date = '31 Jan 2024', count(*) > '0', jsonb_build_array(a < b)
//	x::date = jsonb_cast('31 Jan 2024', 'DATE'), count(*) > 0, jsonb_build_array(jsonb_cast(a < b, 'JSONB FROM BOOLEAN'))
func (l *lowering) convertImplicitly() {
	rewrite(l, func(e syntax.Expr) syntax.Node {
		conversion, found := l.Conversions[e]
		if !found {
			return e
		}
		delete(l.Conversions, e)
		if conversion.Kind == check.ToJSON {
			return l.toJSON(e, conversion.To)
		}
		if converted := l.coerce(e, conversion); converted != e {
			return l.typed(converted, conversion.To)
		}
		return e
	})
}

var shortNumber = regexp.MustCompile(`^(0|[1-9][0-9]{0,8})(\.[0-9]{1,6})?$`)

func (l *lowering) coerce(e syntax.Expr, conversion check.Conversion) syntax.Expr {
	to := conversion.To
	text, isString := syntax.StringOf(e)
	switch {
	case l.isExact() || to.IsArray() || to == builtin.Interval:
		return l.cast(e, to, to.String())
	case to.IsNumber() && isString && shortNumber.MatchString(text):
		return &syntax.Literal{Kind: syntax.NumberLiteral, Text: text}
	case to.IsJSON():
		return markedAsJSON(e, "JSONB")
	case to.IsNumber() && to != builtin.Numeric && l.TypeOf(e).IsNumber():
		return e
	case conversion.Kind == check.Lenient:
		return l.fill("iif(CAST($1 AS NUMERIC) = $1, CAST($1 AS NUMERIC), $1)", e)
	case to == builtin.Numeric:
		return syntax.NewCall("jsonb_cast", e, syntax.NewString("NUMERIC"+numbersByValue))
	}
	return syntax.NewCall("jsonb_cast", e, syntax.NewString(strings.ToUpper(to.String())))
}

func markedAsJSON(e syntax.Expr, from string) syntax.Expr {
	return syntax.NewCall("jsonb_cast", unlabelled(e), syntax.NewString("JSONB FROM "+from))
}

// and joins two conditions, of which the first may be nil.
func and(first, second syntax.Expr) syntax.Expr {
	if first == nil {
		return second
	}
	return &syntax.Binary{X: first, Op: "AND", Y: second}
}
