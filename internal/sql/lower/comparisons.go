package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// compareByValue has documents compared by their values, not their text.
//
//	doc->'a' = '{"x": 1}'
//	(jsonb_compare(doc->'a', '{"x": 1}') = 0)
func (l *lowering) compareByValue() {
	rewrite(l, func(e *syntax.Binary) syntax.Node {
		if !l.Compared[e].IsJSON() || l.isExact() {
			return e
		}
		x, y := l.document(e.X), l.document(e.Y)
		if l.ValueOf(x).Has(check.Rounded) || l.ValueOf(y).Has(check.Rounded) {
			x, y = l.rounded(x), l.rounded(y)
		}
		return &syntax.Paren{X: &syntax.Binary{X: syntax.NewCall("jsonb_compare", x, y), Op: e.Op, Y: syntax.NewInt(0)}}
	})
}

func (l *lowering) document(e syntax.Expr) syntax.Expr {
	if cast, ok := e.(*syntax.Cast); ok && l.isPlainConstant(cast, builtin.JSONB) && l.TypeOf(cast).IsJSON() {
		return cast.X
	}
	return e
}

// rounded is for what is compared with a value in which 10.199999999999999 has become the REAL 10.2.
func (l *lowering) rounded(e syntax.Expr) syntax.Expr {
	if l.ValueOf(e).Has(check.Rounded) || !mayBeLongNumber(e) {
		return e
	}
	return syntax.NewCall("jsonb_cast", e, syntax.NewString("JSONB FROM JSONB"+numbersByValue))
}

// divideDecimals keeps SQLite from dividing a NUMERIC that happens to be whole as an integer.
//
//	x::numeric / 2
//	CAST(x::numeric AS REAL) / 2
func (l *lowering) divideDecimals() {
	visit(l, func(e *syntax.Binary) {
		if e.Op == "/" && l.Compared[e] == builtin.Numeric {
			e.X = &syntax.Cast{X: e.X, Type: "REAL"}
		}
	})
}
