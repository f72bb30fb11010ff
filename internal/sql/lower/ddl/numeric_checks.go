package ddl

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerNumericCheck leaves a comparison of numerics in a CHECK to SQLite wherever that gives the right answer, so that
// the table can be written without the extension. That is so for a comparison with 0, and where a REAL holds every operand.
//
//	CHECK (price >= 0)
//	CHECK (CAST(price AS NUMERIC) >= 0)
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
		isSignTest := len(operands) == 2 && isColumn(l, *operands[0]) && indexmatch.SpellingOf(*operands[1]) == "0"
		if !isSignTest && slices.ContainsFunc(operands, func(e *syntax.Expr) bool { return !isShortNumber(l, *e) }) {
			return true
		}
		// Later passes must see a plain comparison of floats, and leave it alone.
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
	parsed, err := l.ParseType(l.References[syntax.Bare(e)].Column.Declared)
	return err == nil && 0 < parsed.Length && parsed.Length <= casts.MostRealDigits && parsed.Scale >= 0
}
