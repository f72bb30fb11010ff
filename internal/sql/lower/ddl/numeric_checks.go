package ddl

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerNumericCheck lets CHECK (price >= 0) work without the extension, where SQLite's own comparison is right.
func LowerNumericCheck(l *rewrite.Lowering, c *syntax.Constraint) {
	if c.Kind != syntax.Check || isSQLiteTable(l) {
		return
	}
	syntax.Walk(c.Value, func(n syntax.Node) bool {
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
		isSignTest := len(operands) == 2 && isColumn(l, *operands[0]) && indexmatch.Describe(*operands[1], false) == "0"
		if !isSignTest && slices.ContainsFunc(operands, func(e *syntax.Expr) bool { return !isShortNumber(l, *e) }) {
			return true
		}
		delete(l.Compared, n)
		for _, operand := range operands {
			delete(l.Conversions, *operand)
			if !isShortNumber(l, *operand) {
				*operand = &syntax.Cast{X: *operand, Type: "NUMERIC"}
			}
			l.Typed(*operand, builtin.Double)
		}
		return false
	})
}

func isColumn(l *rewrite.Lowering, e syntax.Expr) bool {
	return l.References[syntax.Bare(e)].Column != nil
}

// isShortNumber reports whether e is a constant or a column whose digits all fit in a REAL.
func isShortNumber(l *rewrite.Lowering, e syntax.Expr) bool {
	if !isColumn(l, e) {
		digits, isNumber := casts.NumberIn(e)
		return isNumber && len(digits) <= casts.MostRealDigits
	}
	spelled, err := l.ParseType(l.References[syntax.Bare(e)].Column.Declared)
	return err == nil && 0 < spelled.Length && spelled.Length <= casts.MostRealDigits && spelled.Scale >= 0
}
