package rewrite

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// layer makes a SELECT a subquery that computes values for another around it. Its columns are "$c1", "$c2"...
type layer struct {
	*Lowering
	inner *syntax.Select
	// written are the items that the SELECT had, and names those of its columns.
	Written []*syntax.Item
	Names   []syntax.Ident
	byText  map[string]*syntax.Item
}

func (l *Lowering) NewLayer(s *syntax.Select) *layer {
	l.ExpandStars(s)
	y := &layer{Lowering: l, inner: s, Written: s.Items, byText: map[string]*syntax.Item{}}
	for _, column := range l.Selects[s].Columns {
		y.Names = append(y.Names, syntax.Quote(column.Name))
	}
	for i, key := range s.GroupBy {
		s.GroupBy[i] = y.Unaliased(key)
	}
	s.Where, s.Having = y.withoutAliases(s.Where), y.withoutAliases(s.Having)
	return y
}

// Unaliased returns a term of ORDER BY or the like as an expression that needs no select list.
func (y *layer) Unaliased(key syntax.Expr) syntax.Expr {
	if item := y.ItemFor(&syntax.Select{Items: y.Written}, key); item != nil {
		return CopyOf(y.Lowering, item.X)
	}
	return y.withoutAliases(key)
}

func (y *layer) withoutAliases(e syntax.Expr) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		if name, ok := n.(*syntax.Name); ok {
			if item := y.ItemFor(&syntax.Select{Items: y.Written}, name); item != nil {
				return CopyOf(y.Lowering, item.X)
			}
		}
		return nil
	})
}

// Take has the inner SELECT compute e, once however often it is asked, and returns that column.
func (y *layer) Take(e syntax.Expr) syntax.Expr {
	text := y.TextOf(e)
	item := y.byText[text]
	if item == nil {
		if len(y.byText) == 0 {
			y.inner.Items = nil
		}
		item = &syntax.Item{X: e, Alias: NumberedColumn(len(y.byText))}
		y.byText[text], y.inner.Items = item, append(y.inner.Items, item)
		y.inner.Remake()
	}
	column := &syntax.Name{Column: item.Alias}
	y.Inherit(e, column)
	return column
}

// Around returns a SELECT from a subquery, of items that have the names of the written ones.
func (y *layer) Around(from syntax.Body, values []syntax.Expr) *syntax.Select {
	outer := &syntax.Select{From: &syntax.TableQuery{Query: &syntax.Query{Body: from}}}
	for i, value := range values {
		outer.Items = append(outer.Items, &syntax.Item{X: value, Alias: y.Names[i]})
	}
	y.Selects[outer] = &check.Select{Columns: y.Selects[y.inner].Columns}
	return outer
}

// EachSelect shows change each SELECT, with the ORDER BY that is its own, and puts the result in its place.
func (l *Lowering) EachSelect(change func(s *syntax.Select, orderBy []*syntax.SortTerm) syntax.Body) {
	changeBody := func(b *syntax.Body, orderBy []*syntax.SortTerm) {
		if s, ok := (*b).(*syntax.Select); ok && l.Selects[s] != nil {
			*b = change(s, orderBy)
		}
	}
	Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Query:
			changeBody(&n.Body, n.OrderBy)
		case *syntax.Compound:
			changeBody(&n.Left, nil)
			changeBody(&n.Right, nil)
		}
	})
}

// TakeEarly has the inner SELECT compute each part of e that has no late table function.
func (y *layer) TakeEarly(e syntax.Expr, isLate func(syntax.Expr) bool) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Literal:
			return n
		case *syntax.NamedArg, *syntax.Variadic, *syntax.FormatJSON, *syntax.Member:
			return nil
		case syntax.Expr:
			if !isLate(n) {
				return y.Take(n)
			}
			if call, ok := n.(*syntax.Call); ok && (call.Over != nil || y.Callees[call].Function != nil && y.Callees[call].Class == builtin.Aggregate) {
				y.RefuseAt(call, "a set-returning function inside an aggregate or a window", "call the function in FROM")
			}
		}
		return nil
	})
}
