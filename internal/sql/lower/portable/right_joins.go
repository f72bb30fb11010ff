package portable

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// mirrorRightJoins makes a LEFT JOIN of each RIGHT JOIN in one FROM, where that changes no result.
// It warns of the other RIGHT JOINs, and of each FULL JOIN. The SELECT is nil for the FROM of an UPDATE.
func mirrorRightJoins(l *rewrite.Lowering, s *syntax.Select, from syntax.Table) {
	const since = 39
	switch t := from.(type) {
	case *syntax.TableGroup:
		mirrorRightJoins(l, s, t.Inner)
	case *syntax.Join:
		mirrorRightJoins(l, s, t.Left)
		mirrorRightJoins(l, s, t.Right)
		switch {
		case t.Kind == syntax.FullJoin:
			needsToRead(l, t, "FULL JOIN", since, "")
		case t.Kind != syntax.RightJoin:
		case canSwapSides(l, t) && (s == nil || l.FixOrderOfStars(s)):
			t.Left, t.Kind, t.Right = t.Right, syntax.LeftJoin, t.Left
			t.Remake()
		default:
			needsToRead(l, t, "RIGHT JOIN", since, "")
		}
	}
}

func canSwapSides(l *rewrite.Lowering, join *syntax.Join) bool {
	switch join.Left.(type) {
	case *syntax.Join, *syntax.TableGroup:
		// It would have to follow in parentheses. SQLite cannot rename any table or column of a database that stores such a join.
		return false
	}
	if !join.MergesColumns() {
		return true
	}
	// USING and NATURAL compare by the collation of the column on the left.
	left, right := l.Relations[join.Left], l.Relations[join.Right]
	if left == nil || right == nil {
		return false
	}
	columns, areAll := left.Columns()
	return areAll && !slices.ContainsFunc(columns, func(c check.Column) bool {
		other := right.Column(c.Name)
		isCompared := other != nil && join.Merges(c.Name)
		return isCompared && !sqltoken.SameName(l.CollationOfColumn(&c, l.Catalog), l.CollationOfColumn(other, l.Catalog))
	})
}
