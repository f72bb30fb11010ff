package casts

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// castStrictly is a cast under postgres18. One that changes nothing is left out, and that of a constant is made here.
//
//	a::bigint, '1.50'::numeric, b::numeric(5, 2), c::varchar(3)
//	a, '1.50', pg_numeric(b, 5, 2), substr(c, 1, 3)
func castStrictly(l *rewrite.Lowering, x syntax.Expr, to builtin.Type, spelling string) syntax.Expr {
	from, limits := l.TypeOf(x), limitsOf(l, to, spelling)
	switch {
	case to == builtin.Text:
		return fitText(l, converted(l, x, from, to), spelling)
	case limits == nil:
		return converted(l, x, from, to)
	case from.IsKnown() && from != builtin.Text && from != to:
		x = converted(l, x, from, to)
	}
	// The cast from text reads a value of its own type too, and takes the limits.
	return l.Apply(castRow(l, x, builtin.Text, to), append([]syntax.Expr{x}, limits...)...)
}

func converted(l *rewrite.Lowering, x syntax.Expr, from, to builtin.Type) syntax.Expr {
	_, isString := syntax.StringOf(x)
	switch {
	case from == to, syntax.IsNull(x), isString && to == builtin.Text && !from.IsKnown():
		return x
	case from.Family == sqltype.Integer && to == builtin.Numeric:
		return x
	case to == builtin.Blob && !isString && !from.IsKnown():
		return x
	case to == builtin.Blob && (isString || from == builtin.Text):
		return syntax.NewCall("pg_bytea", x)
	case from == builtin.Blob || to == builtin.Blob:
		l.RefuseAt(x, "a cast from "+from.String()+" to "+to.String(), "bind the bytes as a parameter")
	case to == builtin.Text && (!from.IsKnown() || from == builtin.JSONPath):
		return &syntax.Cast{X: x, Type: "TEXT"}
	case from == builtin.Any && to.Family == sqltype.Integer:
		from = builtin.Numeric
	case !from.IsKnown():
		from = builtin.Text
	}
	if to.IsNumber() || to == builtin.Boolean || to == builtin.UUID {
		if constant := foldedCast(l, x, to); constant != nil {
			return constant
		}
	}
	return l.Apply(castRow(l, x, from, to), x)
}

func castRow(l *rewrite.Lowering, at syntax.Expr, from, to builtin.Type) builtin.Match {
	for _, f := range builtin.LookupIn("::", l.Dialect) {
		if f.Result == to && f.Params[0].Type == from {
			return builtin.Match{Function: f}
		}
	}
	cannotCast(l, at, from, to)
	return builtin.Match{}
}

func cannotCast(l *rewrite.Lowering, at syntax.Expr, from, to builtin.Type) {
	l.Fail(rewrite.PlaceOf(at), sqlstate.CannotCoerce, "%s cannot be cast to %s; go by way of text", from, to)
}

// foldedCast returns the constant that a cast of x gives, or nil if x is none or the result cannot be spelled.
func foldedCast(l *rewrite.Lowering, x syntax.Expr, to builtin.Type) syntax.Expr {
	text, isConstant := syntax.StringOf(x)
	from := l.TypeOf(x)
	if from.IsNumber() && from.Family != sqltype.Float && (to.Family == sqltype.Float || to == builtin.Numeric) {
		text, isConstant = NumberIn(x)
	} else if from.IsKnown() && from != builtin.Text {
		return nil
	}
	if !isConstant {
		return nil
	}
	sql, err := builtin.Constant(text, to)
	l.Check(rewrite.PlaceOf(x), err)
	if sql == "" {
		return nil
	}
	return constantSpelled(sql)
}

func constantSpelled(sql string) syntax.Expr {
	if magnitude, negative := strings.CutPrefix(sql, "-"); negative {
		return &syntax.Paren{X: &syntax.Unary{Op: "-", X: constantSpelled(magnitude)}}
	}
	if sql[0] == '\'' {
		return &syntax.Literal{Kind: syntax.StringLiteral, Text: sql}
	}
	return &syntax.Literal{Kind: syntax.NumberLiteral, Text: sql}
}

// limitsOf returns the modifiers in a spelling that the cast must apply. Those of float(n) only choose the type.
func limitsOf(l *rewrite.Lowering, t builtin.Type, spelling string) []syntax.Expr {
	if t.Family == sqltype.Float || t.Family == sqltype.Integer {
		return nil
	}
	return modifiersOf(spelling)
}

// fitText cuts text to the length of its type.
func fitText(l *rewrite.Lowering, x syntax.Expr, spelling string) syntax.Expr {
	spelled, err := l.ParseType(spelling)
	switch {
	case err != nil || spelled.Length == 0:
		return x
	case spelled.Padded && spelled.Length == 1:
		return l.Fill("rtrim(substr($1, 1, 1))", x) // its one space would not count in anything that follows
	case spelled.Padded:
		l.RefuseAt(x, "a cast to "+spelled.Name+", whose spaces count only sometimes,", "use varchar(n), or rpad")
	}
	return l.Fill("substr($1, 1, $2)", x, syntax.NewInt(spelled.Length))
}
