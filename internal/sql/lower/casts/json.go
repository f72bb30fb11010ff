package casts

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ToJSON has a value arrive as JSON, whatever it has been through.
//
//	jsonb_build_array(a < b, price)
//	jsonb_build_array(jsonb_cast(a < b, 'JSONB FROM BOOLEAN'), pg_number_json(price::text))
func ToJSON(l *rewrite.Lowering, e syntax.Expr, to builtin.Type) syntax.Expr {
	from := l.TypeOf(e)
	if format, ok := e.(*syntax.FormatJSON); ok && (l.Rules.TwoJSONTypes || to == builtin.JSON) {
		e = Decoded(l, format.X)
		if l.TypeOf(e) != builtin.JSONB {
			from = builtin.JSON
		}
	}
	if converted := jsonOf(l, rewrite.Unlabelled(e), from, to); converted != nil {
		return l.Typed(converted, to)
	}
	return e
}

// Decoded has a bytea read as the text of JSON, where any other blob would be taken for JSONB.
func Decoded(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if l.Rules.StrictTypes && l.TypeOf(e) == builtin.Blob {
		return l.Typed(syntax.NewCall("pg_bytea_utf8", e), builtin.Text)
	}
	return e
}

// jsonOf returns nil for a value that a builder reads rightly as it is.
func jsonOf(l *rewrite.Lowering, e syntax.Expr, from, to builtin.Type) syntax.Expr {
	if from == builtin.Row {
		return rowAsJSON(l, e, to)
	}
	if from.IsArray() {
		return syntax.NewCall("pg_array_to_json", ElementTypeArgument(l, e, from.Element()), e)
	}
	rows := slices.DeleteFunc(slices.Clone(builtin.LookupIn("to_"+to.String(), l.Dialect)), func(f *builtin.Function) bool {
		return f.Params[0].Converts
	})
	if own := builtin.Resolve(rows, []builtin.Argument{{Type: from}}); own.Fits && own.ParamType(0) == from {
		return l.Apply(own, e)
	}
	switch {
	case from == builtin.Boolean:
		return markedAsJSON(e, "BOOLEAN")
	case from == builtin.JSONB && to == builtin.JSON:
		return syntax.NewCall("pg_jsonb_json", e)
	case from == builtin.JSON && to == builtin.JSONB && l.Rules.TwoJSONTypes:
		return syntax.NewCall("pg_jsonb", e)
	case from.IsJSON():
		return Marked(l, e, to)
	case !l.Rules.StrictTypes:
		return nil
	case from.Family == sqltype.Float && to == builtin.JSONB: // which has no -0
		unsigned := l.Typed(l.Fill("pg_float8_add($1, 0)", e), from)
		return syntax.NewCall("pg_number_json", To(l, unsigned, builtin.Text, "text"))
	case from.Family == sqltype.Decimal, from.Family == sqltype.Float:
		return syntax.NewCall("pg_number_json", To(l, e, builtin.Text, "text"))
	case from == builtin.Blob:
		return l.Fill(`CASE WHEN $1 IS NOT NULL THEN '"\\x' || lower(hex($1)) || '"' END -> '$'`, e)
	}
	return nil
}

// Marked has SQLite know some JSON for JSON again.
func Marked(l *rewrite.Lowering, e syntax.Expr, t builtin.Type) syntax.Expr {
	if l.Rules.TwoJSONTypes || t == builtin.JSON {
		return syntax.NewCall("pg_json", e)
	}
	return markedAsJSON(e, "JSONB")
}
