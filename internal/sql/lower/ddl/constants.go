package ddl

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// FoldConstants computes the calls on constants in a default, a check or the WHERE of an index, so that the table can
// be written without the extension. The WHERE of ON CONFLICT is folded too, since it must match its index.
//
//	DEFAULT (pg_numeric('1.5', 6, 2))
//	DEFAULT ('1.50')
func FoldConstants(l *rewrite.Lowering) {
	evaluator, canEvaluate := l.Catalog.(rewrite.Evaluator)
	if !canEvaluate {
		return
	}
	rewrite.Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Constraint:
			if n.Kind != syntax.Generated {
				n.Value = folded(l, n.Value, evaluator)
			}
		case *syntax.CreateIndex:
			n.Where = folded(l, n.Where, evaluator)
		case *syntax.Upsert:
			n.TargetWhere = folded(l, n.TargetWhere, evaluator)
		}
	})
}

// folded returns e with each call that isComputable replaced by its result.
func folded(l *rewrite.Lowering, e syntax.Expr, evaluator rewrite.Evaluator) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		call, isCall := n.(*syntax.Call)
		if !isCall || !isComputable(call) {
			return nil
		}
		text, err := evaluator.Evaluate(l.Print(call))
		l.Check(rewrite.PlaceOf(call), err)
		literal, err := syntax.ParseDetached(text)
		l.Check(rewrite.PlaceOf(call), err)
		return literal
	})
}

// isComputable reports whether e is made only of literals, operators and immutable functions of the extension.
func isComputable(e syntax.Expr) bool {
	return !syntax.Contains(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Literal, *syntax.Paren, *syntax.Unary, *syntax.Binary, *syntax.Cast:
			return false
		case *syntax.Call:
			return !slices.ContainsFunc(builtin.LookupNative(n.Name.Key()), func(f *builtin.Function) bool {
				isOurs := !f.OfSQLite && f.SQL == "" && f.Refusal == ""
				return isOurs && f.Class == builtin.Scalar && f.Volatility == builtin.Immutable
			})
		}
		return true
	})
}
