package rewrite

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Split divides one SELECT into two, for work that SQLite can do only in a later step. The SELECT becomes an inner
// query that computes values as "$c1", "$c2" and so on, and an outer query reads those.
//
//	SELECT f(max(a)) AS n FROM t
//	SELECT f("$c1") AS n FROM (SELECT max(a) AS "$c1" FROM t)
type Split struct {
	// Items is the select list as it was before the split, and Names has the names of its columns.
	Items []*syntax.Item
	Names []syntax.Ident

	l        *Lowering
	inner    *syntax.Select
	computed map[string]*syntax.Item // the inner query's items, by TextOf
}

// Split starts to divide s. It writes out the aliases in the clauses of s, which is about to lose its select list.
func (l *Lowering) Split(s *syntax.Select) *Split {
	l.ExpandStars(s)
	split := &Split{Items: s.Items, l: l, inner: s, computed: map[string]*syntax.Item{}}
	for _, column := range l.Selects[s].Columns {
		split.Names = append(split.Names, syntax.Quote(column.Name))
	}
	for i, key := range s.GroupBy {
		s.GroupBy[i] = split.Unaliased(key)
	}
	s.Where, s.Having = split.withoutAliases(s.Where), split.withoutAliases(s.Having)
	return split
}

// Unaliased returns a term of ORDER BY, GROUP BY or DISTINCT ON with each
// reference to the select list, by number or by alias, replaced by a copy of that item.
func (s *Split) Unaliased(term syntax.Expr) syntax.Expr {
	if item := s.l.itemAmong(s.Items, term); item != nil {
		return CopyOf(s.l, item.X)
	}
	return s.withoutAliases(term)
}

func (s *Split) withoutAliases(e syntax.Expr) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		if name, ok := n.(*syntax.Name); ok {
			if item := s.l.itemAmong(s.Items, name); item != nil {
				return CopyOf(s.l, item.X)
			}
		}
		return nil
	})
}

// MoveInside has the inner query compute e, and returns the column by which the outer one reads it.
// Equal expressions share a column.
func (s *Split) MoveInside(e syntax.Expr) syntax.Expr {
	text := s.l.TextOf(e)
	item := s.computed[text]
	if item == nil {
		if len(s.computed) == 0 {
			s.inner.Items = nil // the first value replaces the old select list
		}
		item = &syntax.Item{X: e, Alias: NumberedColumn(len(s.computed))}
		s.computed[text], s.inner.Items = item, append(s.inner.Items, item)
		s.inner.Remake()
	}
	column := &syntax.Name{Column: item.Alias}
	s.l.Inherit(e, column)
	return column
}

// MovePartsInside applies [Split.MoveInside] to the largest parts of e for which staysOutside is false, and returns
// what is left for the outer query. Callers keep outside the parts that call a set-returning function.
func (s *Split) MovePartsInside(e syntax.Expr, staysOutside func(syntax.Expr) bool) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Literal:
			return n
		case *syntax.NamedArg, *syntax.Variadic, *syntax.FormatJSON, *syntax.Member:
			return nil // these are no values themselves, but hold one
		case syntax.Expr:
			if !staysOutside(n) {
				return s.MoveInside(n)
			}
			if call, ok := n.(*syntax.Call); ok && (call.Over != nil || s.l.Calls(call, builtin.Aggregate)) {
				s.l.RefuseAt(call, "a set-returning function inside an aggregate or a window", "call the function in FROM")
			}
		}
		return nil
	})
}

// Outer returns the outer query, SELECT values FROM (from), in which the values are called by [Split.Names].
// The body from is the inner query, or one that passes its columns on.
func (s *Split) Outer(from syntax.Body, values []syntax.Expr) *syntax.Select {
	outer := SelectFrom(&syntax.TableQuery{Query: &syntax.Query{Body: from}}, values...)
	for i, item := range outer.Items {
		item.Alias = s.Names[i]
	}
	s.l.Selects[outer] = &check.Select{Columns: s.l.Selects[s.inner].Columns}
	return outer
}
