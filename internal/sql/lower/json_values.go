package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// toJSON has a value arrive as JSON, whatever it has been through.
//
//	jsonb_build_array(a < b, price)
//	jsonb_build_array(jsonb_cast(a < b, 'JSONB FROM BOOLEAN'), pg_number_json(price::text))
func (l *lowering) toJSON(e syntax.Expr, to builtin.Type) syntax.Expr {
	from := l.TypeOf(e)
	if format, ok := e.(*syntax.FormatJSON); ok && (l.isExact() || to == builtin.JSON) {
		e = l.decoded(format.X)
		if l.TypeOf(e) != builtin.JSONB {
			from = builtin.JSON
		}
	}
	if converted := l.jsonOf(unlabelled(e), from, to); converted != nil {
		return l.typed(converted, to)
	}
	return e
}

// decoded has a bytea read as the text of JSON, where any other blob would be taken for JSONB.
func (l *lowering) decoded(e syntax.Expr) syntax.Expr {
	if l.isExact() && l.TypeOf(e) == builtin.Blob {
		return l.typed(syntax.NewCall("pg_bytea_utf8", e), builtin.Text)
	}
	return e
}

// jsonOf returns nil for a value that a builder reads rightly as it is.
func (l *lowering) jsonOf(e syntax.Expr, from, to builtin.Type) syntax.Expr {
	if from == builtin.Row {
		return l.rowAsJSON(e, to)
	}
	if from.IsArray() {
		return syntax.NewCall("pg_array_to_json", l.elementName(e, from.Element()), e)
	}
	rows := slices.DeleteFunc(slices.Clone(builtin.LookupIn("to_"+to.String(), l.Dialect)), func(f *builtin.Function) bool {
		return f.Params[0].Converts
	})
	if own := builtin.Resolve(rows, []builtin.Argument{{Type: from}}); own.Fits && own.ParamType(0) == from {
		return l.apply(own, e)
	}
	switch {
	case from == builtin.Boolean:
		return markedAsJSON(e, "BOOLEAN")
	case from == builtin.JSONB && to == builtin.JSON:
		return syntax.NewCall("pg_jsonb_json", e)
	case from == builtin.JSON && to == builtin.JSONB && l.isExact():
		return syntax.NewCall("pg_jsonb", e)
	case from.IsJSON():
		return l.marked(e, to)
	case !l.isExact():
		return nil
	case from.Family == sqltype.Float && to == builtin.JSONB: // which has no -0
		unsigned := l.typed(l.fill("pg_float8_add($1, 0)", e), from)
		return syntax.NewCall("pg_number_json", l.cast(unsigned, builtin.Text, "text"))
	case from.Family == sqltype.Decimal, from.Family == sqltype.Float:
		return syntax.NewCall("pg_number_json", l.cast(e, builtin.Text, "text"))
	case from == builtin.Blob:
		return l.fill(`CASE WHEN $1 IS NOT NULL THEN '"\\x' || lower(hex($1)) || '"' END -> '$'`, e)
	}
	return nil
}

// marked has SQLite know some JSON for JSON again.
func (l *lowering) marked(e syntax.Expr, t builtin.Type) syntax.Expr {
	if l.isExact() || t == builtin.JSON {
		return syntax.NewCall("pg_json", e)
	}
	return markedAsJSON(e, "JSONB")
}
