package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// LowerDistinctOn numbers the rows of each group of DISTINCT ON, and keeps the first.
//
//	SELECT DISTINCT ON (k) k, v FROM t ORDER BY k, at DESC
//	SELECT "$c1" AS k, "$c2" AS v
//	FROM (SELECT *, row_number() OVER (PARTITION BY "$c1" ORDER BY "$c1", "$c3" DESC) AS "$n"
//	      FROM (SELECT k AS "$c1", v AS "$c2", at AS "$c3" FROM t))
//	WHERE "$n" = 1 ORDER BY "$c1", "$c3" DESC
func LowerDistinctOn(l *rewrite.Lowering) {
	l.EachSelect(func(s *syntax.Select, orderBy []*syntax.SortTerm) syntax.Body {
		if s.DistinctOn == nil {
			return s
		}
		split, window := l.Split(s), &syntax.Window{}
		for i, key := range s.DistinctOn {
			s.DistinctOn[i] = split.Unaliased(key)
		}
		for _, term := range orderBy {
			term.X = split.Unaliased(term.X)
		}
		checkLeadingTerms(l, s.DistinctOn, orderBy)

		setsAreLate := setsAreLate(l, s, orderBy)
		var values []syntax.Expr
		for _, item := range split.Items {
			values = append(values, split.MovePartsInside(item.X, func(e syntax.Expr) bool { return setsAreLate && l.CallsSetReturning(e, nil) }))
		}
		for _, key := range s.DistinctOn {
			window.PartitionBy = append(window.PartitionBy, split.MoveInside(key))
		}
		for _, term := range orderBy {
			term.X = split.MoveInside(term.X)
			window.OrderBy = append(window.OrderBy, rewrite.CopyOf(l, term))
		}
		s.DistinctOn = nil

		number := &syntax.Item{X: &syntax.Call{Name: "row_number", Over: window}, Alias: syntax.Quote("$n")}
		numberedRows := rewrite.SelectAllFrom(&syntax.TableQuery{Query: &syntax.Query{Body: s}})
		numberedRows.Items = append(numberedRows.Items, number)
		first := split.Outer(numberedRows, values)
		first.Where = l.Fill(`"$n" = 1`)
		l.Selects[first].HasSets = setsAreLate
		return first
	})
}

// setsAreLate reports whether the table functions of a select list run
// after DISTINCT ON. In PostgreSQL they do, unless the sort needs one.
func setsAreLate(l *rewrite.Lowering, s *syntax.Select, orderBy []*syntax.SortTerm) bool {
	if !l.Selects[s].HasSets {
		return false
	}
	if orderBy == nil {
		l.RefuseAt(s, "DISTINCT ON with a set-returning function and no ORDER BY", "say which row is first with ORDER BY")
	}
	hasSet := func(e syntax.Expr) bool { return l.CallsSetReturning(e, nil) }
	return !slices.ContainsFunc(s.DistinctOn, hasSet) &&
		!slices.ContainsFunc(orderBy, func(term *syntax.SortTerm) bool { return hasSet(term.X) })
}

// checkLeadingTerms holds ORDER BY to PostgreSQL's rule, without which no row of a group would be its first.
func checkLeadingTerms(l *rewrite.Lowering, keys []syntax.Expr, orderBy []*syntax.SortTerm) {
	var all []string
	for _, key := range keys {
		all = append(all, l.TextOf(key))
	}
	left := slices.Clone(all)
	for _, term := range orderBy {
		text := l.TextOf(term.X)
		if len(left) > 0 && !slices.Contains(all, text) {
			l.Fail(rewrite.PlaceOf(term), sqlstate.InvalidColumnReference, "ORDER BY must start with the expressions of DISTINCT ON")
		}
		left = slices.DeleteFunc(left, func(other string) bool { return other == text })
	}
}
