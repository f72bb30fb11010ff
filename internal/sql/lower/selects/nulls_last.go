package selects

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// SortNullsLast sorts NULL as the largest value, as PostgreSQL does. To SQLite it is the smallest.
//
//	ORDER BY a, b DESC
//	ORDER BY a NULLS LAST, b DESC NULLS FIRST
func SortNullsLast(l *rewrite.Lowering, n syntax.Node) {
	for _, term := range sortTermsOf(n) {
		if term.Nulls != "" || isNeverNull(l, term.X) {
			continue
		}
		term.Nulls = "NULLS LAST"
		if term.Direction == "DESC" {
			term.Nulls = "NULLS FIRST"
		}
		term.Remake()
	}
}

func sortTermsOf(n syntax.Node) []*syntax.SortTerm {
	switch n := n.(type) {
	case *syntax.Query:
		return n.OrderBy
	case *syntax.Call:
		return n.OrderBy
	case *syntax.Window:
		return n.OrderBy
	}
	return nil
}

// isNeverNull reports whether e is a column that cannot be NULL. Such a term is left alone, since NULLS LAST can keep
// SQLite from using the order of an index or a table function.
func isNeverNull(l *rewrite.Lowering, e syntax.Expr) bool {
	ref := l.References[syntax.Bare(e)]
	return ref.Column != nil && ref.Column.NotNull && !ref.Relation.Nullable
}
