package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// keepFirstRows numbers the rows of each group of DISTINCT ON, and keeps the first.
//
//	SELECT DISTINCT ON (k) k, v FROM t ORDER BY k, at DESC
//	SELECT "$c1" AS k, "$c2" AS v
//	FROM (SELECT *, row_number() OVER (PARTITION BY "$c1" ORDER BY "$c1", "$c3" DESC) AS "$n"
//	      FROM (SELECT k AS "$c1", v AS "$c2", at AS "$c3" FROM t))
//	WHERE "$n" = 1 ORDER BY "$c1", "$c3" DESC
func (l *lowering) keepFirstRows() {
	l.eachSelect(func(s *syntax.Select, orderBy []*syntax.SortTerm) syntax.Body {
		if s.DistinctOn == nil {
			return s
		}
		y, window := l.newLayer(s), &syntax.Window{}
		for i, key := range s.DistinctOn {
			s.DistinctOn[i] = y.unaliased(key)
		}
		for _, term := range orderBy {
			term.X = y.unaliased(term.X)
		}
		l.checkLeadingTerms(s.DistinctOn, orderBy)

		setsAreLate := l.setsAreLate(s, orderBy)
		var values []syntax.Expr
		for _, item := range y.written {
			values = append(values, y.takeEarly(item.X, func(e syntax.Expr) bool { return setsAreLate && l.hasLateSet(e, nil) }))
		}
		for _, key := range s.DistinctOn {
			window.PartitionBy = append(window.PartitionBy, y.take(key))
		}
		for _, term := range orderBy {
			term.X = y.take(term.X)
			window.OrderBy = append(window.OrderBy, copyOf(l, term))
		}
		s.DistinctOn = nil

		number := &syntax.Item{X: &syntax.Call{Name: "row_number", Over: window}, Alias: syntax.Quote("$n")}
		numberedRows := selectAllFrom(&syntax.TableQuery{Query: &syntax.Query{Body: s}})
		numberedRows.Items = append(numberedRows.Items, number)
		first := y.around(numberedRows, values)
		first.Where = l.fill(`"$n" = 1`)
		l.Selects[first].HasSets = setsAreLate
		return first
	})
}

// setsAreLate reports whether the table functions of a select list run
// after DISTINCT ON. In PostgreSQL they do, unless the sort needs one.
func (l *lowering) setsAreLate(s *syntax.Select, orderBy []*syntax.SortTerm) bool {
	if !l.Selects[s].HasSets {
		return false
	}
	if orderBy == nil {
		l.refuse(s, "DISTINCT ON with a set-returning function and no ORDER BY", "say which row is first with ORDER BY")
	}
	hasSet := func(e syntax.Expr) bool { return l.hasLateSet(e, nil) }
	return !slices.ContainsFunc(s.DistinctOn, hasSet) &&
		!slices.ContainsFunc(orderBy, func(term *syntax.SortTerm) bool { return hasSet(term.X) })
}

// checkLeadingTerms holds ORDER BY to PostgreSQL's rule, without which no row of a group would be its first.
func (l *lowering) checkLeadingTerms(keys []syntax.Expr, orderBy []*syntax.SortTerm) {
	var all []string
	for _, key := range keys {
		all = append(all, l.textOf(key))
	}
	left := slices.Clone(all)
	for _, term := range orderBy {
		text := l.textOf(term.X)
		if len(left) > 0 && !slices.Contains(all, text) {
			l.Fail(placeOf(term), sqlstate.InvalidColumnReference, "ORDER BY must start with the expressions of DISTINCT ON")
		}
		left = slices.DeleteFunc(left, func(other string) bool { return other == text })
	}
}
