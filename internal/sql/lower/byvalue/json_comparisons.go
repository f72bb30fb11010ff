package byvalue

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CompareJSON has documents compared by their values, not their text.
//
//	doc->'a' = '{"x": 1}'
//	(jsonb_compare(doc->'a', '{"x": 1}') = 0)
func CompareJSON(l *rewrite.Lowering) {
	rewrite.Each(l, func(e *syntax.Binary) syntax.Node {
		if !l.Compared[e].IsJSON() || l.Rules.ComparesByValue {
			return e
		}
		x, y := document(l, e.X), document(l, e.Y)
		if l.TypeInfoOf(x).Has(check.MayBeRounded) || l.TypeInfoOf(y).Has(check.MayBeRounded) {
			x, y = rounded(l, x), rounded(l, y)
		}
		return &syntax.Paren{X: &syntax.Binary{X: syntax.NewCall("jsonb_compare", x, y), Op: e.Op, Y: syntax.NewInt(0)}}
	})
}

func document(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if cast, ok := e.(*syntax.Cast); ok && casts.IsPlainConstant(l, cast, builtin.JSONB) && l.TypeOf(cast).IsJSON() {
		return cast.X
	}
	return e
}

// rounded is for what is compared with a value in which 10.199999999999999 has become the REAL 10.2.
func rounded(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if l.TypeInfoOf(e).Has(check.MayBeRounded) || !casts.MayBeLongNumber(e) {
		return e
	}
	return syntax.NewCall("jsonb_cast", e, syntax.NewString("JSONB FROM JSONB"+casts.NumbersByValue))
}
