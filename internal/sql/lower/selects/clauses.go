package selects

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerNullLimit makes LIMIT NULL mean no limit, and OFFSET NULL no offset. SQLite raises an error for both.
//
//	LIMIT $1
//	LIMIT coalesce($1, -1)
func LowerNullLimit(l *rewrite.Lowering, limit *syntax.Limit) {
	limit.Count, limit.Offset = orElse(l, limit.Count, "-1"), orElse(l, limit.Offset, "0")
}

// orElse returns coalesce(e, otherwise), or e itself if it is absent or a number.
func orElse(l *rewrite.Lowering, e syntax.Expr, otherwise string) syntax.Expr {
	if literal, isLiteral := e.(*syntax.Literal); e == nil || isLiteral && literal.Kind == syntax.NumberLiteral {
		return e
	}
	return l.Fill("coalesce($1, "+otherwise+")", e)
}

// FlattenGroupBy takes the keys of a GROUP BY out of their parentheses, which SQLite would read as a row value.
//
//	GROUP BY (a, b)
//	GROUP BY a, b
func FlattenGroupBy(_ *rewrite.Lowering, s *syntax.Select) {
	var keys []syntax.Expr
	for _, key := range s.GroupBy {
		if row, isRow := key.(*syntax.Row); isRow {
			keys = append(keys, row.Items...)
			s.Remake()
		} else {
			keys = append(keys, key)
		}
	}
	s.GroupBy = keys
}

// DropRowLocks removes FOR UPDATE and its relatives. SQLite runs one writer at a time, so no row needs a lock of its own.
func DropRowLocks(_ *rewrite.Lowering, q *syntax.Query) {
	if q.Locking != "" {
		q.Locking = ""
		q.Remake()
	}
}
