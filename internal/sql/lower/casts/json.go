package casts

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ToJSON returns e in a form that a function which builds JSON will read as the right JSON value. Such a function sees
// only SQLite's types, and so cannot tell true from 1, or a document from a string.
//
//	jsonb_build_array(a < b, price)
//	jsonb_build_array(jsonb_cast(a < b, 'JSONB FROM BOOLEAN'), pg_number_json(price::text))
func ToJSON(l *rewrite.Lowering, e syntax.Expr, to builtin.Type) syntax.Expr {
	from := l.TypeOf(e)
	if format, ok := e.(*syntax.FormatJSON); ok && (l.Rules.TwoJSONTypes || to == builtin.JSON) {
		e = DecodeBytea(l, format.X)
		if l.TypeOf(e) != builtin.JSONB {
			from = builtin.JSON
		}
	}
	if converted := jsonOf(l, rewrite.Unlabelled(e), from, to); converted != nil {
		return l.Typed(converted, to)
	}
	return e
}

// DecodeBytea returns a bytea as text, for a function that expects JSON and would take a blob for binary JSON. It
// returns any other expression unchanged.
func DecodeBytea(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if l.Rules.StrictTypes && l.TypeOf(e) == builtin.Blob {
		return l.Typed(syntax.NewCall("pg_bytea_utf8", e), builtin.Text)
	}
	return e
}

// jsonOf converts e to JSON. It returns nil if a function that builds JSON would read e correctly as it is.
func jsonOf(l *rewrite.Lowering, e syntax.Expr, from, to builtin.Type) syntax.Expr {
	if from == builtin.Row {
		return rowAsJSON(l, e, to)
	}
	if from.IsArray() {
		return syntax.NewCall("pg_array_to_json", ElementTypeArgument(l, e, from.Element()), e)
	}
	// to_json or to_jsonb may have an overload for exactly this type.
	overloads := slices.DeleteFunc(slices.Clone(builtin.LookupIn("to_"+to.String(), l.Dialect)), func(f *builtin.Function) bool {
		return f.Params[0].Converts
	})
	if own := builtin.Resolve(overloads, []builtin.Argument{{Type: from}}); own.Fits && own.ParamType(0) == from {
		return l.Apply(own, e)
	}
	switch {
	case from == builtin.Boolean:
		return castToJSONB(e, "BOOLEAN")
	case from == builtin.JSONB && to == builtin.JSON:
		return syntax.NewCall("pg_jsonb_json", e)
	case from == builtin.JSON && to == builtin.JSONB && l.Rules.TwoJSONTypes:
		return syntax.NewCall("pg_jsonb", e)
	case from.IsJSON():
		return MarkAsJSON(l, e, to)
	case !l.Rules.StrictTypes:
		return nil
	case from.Family == sqltype.Float && to == builtin.JSONB: // jsonb has no -0, and adding 0 makes it 0
		unsigned := l.Typed(l.Fill("pg_float8_add($1, 0)", e), from)
		return syntax.NewCall("pg_number_json", To(l, unsigned, builtin.Text, "text"))
	case from.Family == sqltype.Decimal, from.Family == sqltype.Float:
		return syntax.NewCall("pg_number_json", To(l, e, builtin.Text, "text"))
	case from == builtin.Blob:
		return l.Fill(`CASE WHEN $1 IS NOT NULL THEN '"\\x' || lower(hex($1)) || '"' END -> '$'`, e)
	}
	return nil
}

// MarkAsJSON wraps an expression that holds JSON in a call that marks it as such. SQLite keeps that mark in a value's
// subtype, which is lost in a table, a subquery or a CASE.
func MarkAsJSON(l *rewrite.Lowering, e syntax.Expr, t builtin.Type) syntax.Expr {
	if l.Rules.TwoJSONTypes || t == builtin.JSON {
		return syntax.NewCall("pg_json", e)
	}
	return castToJSONB(e, "JSONB")
}
