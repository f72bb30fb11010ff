package casts

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ElementTypeArgument returns the string that tells an array function the type of the elements, such as 'int'. It
// refuses a type that no array can hold, with an error that points at the node at.
func ElementTypeArgument(l *rewrite.Lowering, at syntax.Node, t builtin.Type) syntax.Expr {
	if !builtin.IsElement(t) {
		l.RefuseAt(at, "an array of "+t.String(), "use jsonb")
	}
	return syntax.NewString(t.String())
}

// ToOrFromArray is [To] where either type is an array. An array is stored as its text, such as {1,2}.
//
//	a::bigint[], b::text[], '{1, 2}'::int[]      where a is an int[] and b a date[]
//	a, pg_array_cast('text', 'date', b), '{1,2}'
func ToOrFromArray(l *rewrite.Lowering, x syntax.Expr, from, to builtin.Type, spelling string) syntax.Expr {
	if !to.IsArray() {
		if to != builtin.Text {
			cannotCast(l, x, from, to)
		}
		return fitText(l, x, spelling)
	}
	name, modifiers := ElementTypeArgument(l, x, to.Element()), limitsOf(l, to.Element(), strings.TrimSuffix(spelling, "[]"))
	hasSameText := from.Elem == sqltype.Integer && builtin.Widens(from, to) && to.Elem != sqltype.Float
	switch {
	case (from == to || hasSameText) && modifiers == nil:
		return x
	case from.IsArray():
		args := append([]syntax.Expr{name, ElementTypeArgument(l, x, from.Element()), x}, modifiers...)
		return syntax.NewCall("pg_array_cast", args...)
	case from.IsKnown() && from != builtin.Text:
		cannotCast(l, x, from, to)
	}
	if constant := foldedCast(l, x, to); constant != nil && modifiers == nil {
		return constant
	}
	return syntax.NewCall("pg_text_to_array", append([]syntax.Expr{name, x}, modifiers...)...)
}
