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

		expandsAfter := expandsAfterDistinct(l, s, orderBy)
		staysOutside := func(e syntax.Expr) bool { return expandsAfter && l.CallsSetReturning(e, nil) }
		var values []syntax.Expr
		for _, item := range split.Items {
			values = append(values, split.MovePartsInside(item.X, staysOutside))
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
		l.Selects[first].HasSets = expandsAfter
		return first
	})
}

// expandsAfterDistinct reports whether the select list has set-returning functions that run after DISTINCT ON has
// chosen its rows. In PostgreSQL they do, unless the keys or the ORDER BY call one.
func expandsAfterDistinct(l *rewrite.Lowering, s *syntax.Select, orderBy []*syntax.SortTerm) bool {
	if !l.Selects[s].HasSets {
		return false
	}
	if orderBy == nil {
		l.RefuseAt(s, "DISTINCT ON with a set-returning function and no ORDER BY", "say which row is first with ORDER BY")
	}
	isSetReturning := func(e syntax.Expr) bool { return l.CallsSetReturning(e, nil) }
	return !slices.ContainsFunc(s.DistinctOn, isSetReturning) &&
		!slices.ContainsFunc(orderBy, func(term *syntax.SortTerm) bool { return isSetReturning(term.X) })
}

// checkLeadingTerms fails unless ORDER BY starts with the keys of DISTINCT ON, in any order, as PostgreSQL requires.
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
