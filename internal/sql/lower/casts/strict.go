package casts

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// castStrictly is [To] under the rule StrictTypes. It leaves out a cast that changes nothing, and computes that of a constant.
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
	return l.Apply(castOverload(l, x, builtin.Text, to), append([]syntax.Expr{x}, limits...)...)
}

// converted casts x between two types, without applying any limits.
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
		// A value of unknown type may be a REAL, which the cast from numeric rounds and that from text would reject.
		from = builtin.Numeric
	case !from.IsKnown():
		from = builtin.Text
	}
	if to.IsNumber() || to == builtin.Boolean || to == builtin.UUID {
		if constant := foldedCast(l, x, to); constant != nil {
			return constant
		}
	}
	return l.Apply(castOverload(l, x, from, to), x)
}

// castOverload returns the overload of "::" between two types, and fails if there is none.
func castOverload(l *rewrite.Lowering, at syntax.Expr, from, to builtin.Type) builtin.Match {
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

// foldedCast computes the cast of a constant. It returns nil if x is not a constant, or no literal can hold the result.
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
	return literalOf(sql)
}

// literalOf returns the node for the text of a string or a number.
func literalOf(sql string) syntax.Expr {
	if magnitude, negative := strings.CutPrefix(sql, "-"); negative {
		return &syntax.Paren{X: &syntax.Unary{Op: "-", X: literalOf(magnitude)}}
	}
	if sql[0] == '\'' {
		return &syntax.Literal{Kind: syntax.StringLiteral, Text: sql}
	}
	return &syntax.Literal{Kind: syntax.NumberLiteral, Text: sql}
}

// limitsOf returns the modifiers that a cast must apply. The n of float(n) is not one: it only chooses between two types.
func limitsOf(l *rewrite.Lowering, t builtin.Type, spelling string) []syntax.Expr {
	if t.Family == sqltype.Float || t.Family == sqltype.Integer {
		return nil
	}
	return modifiersOf(spelling)
}

// fitText cuts text to the length of its type.
func fitText(l *rewrite.Lowering, x syntax.Expr, spelling string) syntax.Expr {
	parsed, err := l.ParseType(spelling)
	switch {
	case err != nil || parsed.Length == 0:
		return x
	case parsed.Padded && parsed.Length == 1:
		return l.Fill("rtrim(substr($1, 1, 1))", x) // PostgreSQL ignores the trailing space of a char(1) wherever it is used
	case parsed.Padded:
		l.RefuseAt(x, "a cast to "+parsed.Name+", whose spaces count only sometimes,", "use varchar(n), or rpad")
	}
	return l.Fill("substr($1, 1, $2)", x, syntax.NewInt(parsed.Length))
}
