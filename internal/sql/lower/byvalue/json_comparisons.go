package byvalue

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CompareJSON compares documents by value, in the dialects without the rule ComparesByValue. In the others,
// [UseKeysAndCollations] does that.
//
//	doc->'a' = '{"x": 1}'
//	(jsonb_compare(doc->'a', '{"x": 1}') = 0)
func CompareJSON(l *rewrite.Lowering, e *syntax.Binary) syntax.Node {
	if !l.Compared[e].IsJSON() || l.Rules.ComparesByValue {
		return e
	}
	x, y := withoutConstantCast(l, e.X), withoutConstantCast(l, e.Y)
	if l.TypeInfoOf(x).Has(check.MayBeRounded) || l.TypeInfoOf(y).Has(check.MayBeRounded) {
		x, y = rounded(l, x), rounded(l, y)
	}
	return &syntax.Paren{X: &syntax.Binary{X: syntax.NewCall("jsonb_compare", x, y), Op: e.Op, Y: syntax.NewInt(0)}}
}

// withoutConstantCast returns the string in '{}'::jsonb, which jsonb_compare can read as it is. It returns any other
// expression unchanged.
func withoutConstantCast(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if cast, ok := e.(*syntax.Cast); ok && casts.IsRedundantOnConstant(l, cast, builtin.JSONB) && l.TypeOf(cast).IsJSON() {
		return cast.X
	}
	return e
}

// rounded returns e with its number rounded as that of the other operand has been. A cast may have made the REAL 10.2
// of 10.199999999999999, which must still equal that number.
func rounded(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if l.TypeInfoOf(e).Has(check.MayBeRounded) || !casts.MayBeLongNumber(e) {
		return e
	}
	return syntax.NewCall("jsonb_cast", e, syntax.NewString("JSONB FROM JSONB"+casts.NumbersByValue))
}
