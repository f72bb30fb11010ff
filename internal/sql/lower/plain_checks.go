package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// compareNumbersPlainly lets CHECK (price >= 0) work without the extension, where SQLite's own comparison is right.
func (l *lowering) compareNumbersPlainly(condition syntax.Expr) {
	syntax.Walk(condition, func(n syntax.Node) bool {
		var operands []*syntax.Expr
		switch n := n.(type) {
		case *syntax.Binary:
			operands = []*syntax.Expr{&n.X, &n.Y}
		case *syntax.Between:
			operands = []*syntax.Expr{&n.X, &n.Low, &n.High}
		}
		if operands == nil || l.Compared[n] != builtin.Numeric {
			return true
		}
		isSignTest := len(operands) == 2 && l.isColumn(*operands[0]) && describe(*operands[1], false) == "0"
		if !isSignTest && slices.ContainsFunc(operands, func(e *syntax.Expr) bool { return !l.isShortNumber(*e) }) {
			return true
		}
		delete(l.Compared, n)
		for _, operand := range operands {
			delete(l.Conversions, *operand)
			if !l.isShortNumber(*operand) {
				*operand = &syntax.Cast{X: *operand, Type: "NUMERIC"}
			}
			l.typed(*operand, builtin.Double)
		}
		return false
	})
}

func (l *lowering) isColumn(e syntax.Expr) bool { return l.References[syntax.Bare(e)].Column != nil }

// isShortNumber reports whether e is a constant or a column whose digits all fit in a REAL.
func (l *lowering) isShortNumber(e syntax.Expr) bool {
	if !l.isColumn(e) {
		digits, isNumber := numberIn(e)
		return isNumber && len(digits) <= mostRealDigits
	}
	spelled, err := l.parseType(l.References[syntax.Bare(e)].Column.Declared)
	return err == nil && 0 < spelled.Length && spelled.Length <= mostRealDigits && spelled.Scale >= 0
}
