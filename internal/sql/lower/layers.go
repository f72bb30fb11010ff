package lower

import (
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// layer makes a SELECT a subquery that computes values for another around it. Its columns are "$c1", "$c2"...
type layer struct {
	*lowering
	inner *syntax.Select
	// written are the items that the SELECT had, and names those of its columns.
	written []*syntax.Item
	names   []syntax.Ident
	byText  map[string]*syntax.Item
}

func (l *lowering) newLayer(s *syntax.Select) *layer {
	l.expandStars(s)
	y := &layer{lowering: l, inner: s, written: s.Items, byText: map[string]*syntax.Item{}}
	for _, column := range l.Selects[s].Columns {
		y.names = append(y.names, syntax.Quote(column.Name))
	}
	for i, key := range s.GroupBy {
		s.GroupBy[i] = y.unaliased(key)
	}
	s.Where, s.Having = y.withoutAliases(s.Where), y.withoutAliases(s.Having)
	return y
}

// unaliased returns a term of ORDER BY or the like as an expression that needs no select list.
func (y *layer) unaliased(key syntax.Expr) syntax.Expr {
	if item := y.itemFor(&syntax.Select{Items: y.written}, key); item != nil {
		return copyOf(y.lowering, item.X)
	}
	return y.withoutAliases(key)
}

func (y *layer) withoutAliases(e syntax.Expr) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		if name, ok := n.(*syntax.Name); ok {
			if item := y.itemFor(&syntax.Select{Items: y.written}, name); item != nil {
				return copyOf(y.lowering, item.X)
			}
		}
		return nil
	})
}

// take has the inner SELECT compute e, once however often it is asked, and returns that column.
func (y *layer) take(e syntax.Expr) syntax.Expr {
	text := y.textOf(e)
	item := y.byText[text]
	if item == nil {
		if len(y.byText) == 0 {
			y.inner.Items = nil
		}
		item = &syntax.Item{X: e, Alias: numbered(len(y.byText))}
		y.byText[text], y.inner.Items = item, append(y.inner.Items, item)
		y.inner.Remake()
	}
	column := &syntax.Name{Column: item.Alias}
	y.Inherit(e, column)
	return column
}

// numbered names the column of an index.
func numbered(i int) syntax.Ident { return syntax.Quote("$c" + strconv.Itoa(i+1)) }

// around returns a SELECT from a subquery, of items that have the names of the written ones.
func (y *layer) around(from syntax.Body, values []syntax.Expr) *syntax.Select {
	outer := &syntax.Select{From: &syntax.TableQuery{Query: &syntax.Query{Body: from}}}
	for i, value := range values {
		outer.Items = append(outer.Items, &syntax.Item{X: value, Alias: y.names[i]})
	}
	y.Selects[outer] = &check.Select{Columns: y.Selects[y.inner].Columns}
	return outer
}

// eachSelect shows change each SELECT, with the ORDER BY that is its own, and puts the result in its place.
func (l *lowering) eachSelect(change func(s *syntax.Select, orderBy []*syntax.SortTerm) syntax.Body) {
	changeBody := func(b *syntax.Body, orderBy []*syntax.SortTerm) {
		if s, ok := (*b).(*syntax.Select); ok && l.Selects[s] != nil {
			*b = change(s, orderBy)
		}
	}
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Query:
			changeBody(&n.Body, n.OrderBy)
		case *syntax.Compound:
			changeBody(&n.Left, nil)
			changeBody(&n.Right, nil)
		}
	})
}

// withColumns returns WITH name (columns) AS (q), and then a body that reads it.
func withColumns(q *syntax.Query, columns []syntax.Ident, body func(syntax.Table) syntax.Body) *syntax.Query {
	renamed := &syntax.CTE{Name: syntax.Quote("$renamed"), Columns: columns, Query: q}
	return &syntax.Query{With: &syntax.With{Tables: []*syntax.CTE{renamed}}, Body: body(&syntax.TableName{Name: renamed.Name})}
}
