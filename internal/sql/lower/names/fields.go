package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerRowFields expands (x).* to an item for each field, and turns a field of a table's row into that column. It
// leaves a field of a call to the pass "functions-in-select".
//
//	SELECT (t).id, (jsonb_each(doc)).*
//	SELECT t.id, (jsonb_each(doc)).key AS key, (jsonb_each(doc)).value AS value
func LowerRowFields(l *rewrite.Lowering) {
	rewrite.Visit(l, func(s *syntax.Select) {
		var items []*syntax.Item
		for _, item := range s.Items {
			if field := check.AllFields(item); field != nil {
				items = append(items, itemsOf(l, field)...)
				s.Remake()
			} else {
				items = append(items, item)
			}
		}
		s.Items = items
	})
	rewrite.Each(l, func(e *syntax.Field) syntax.Node {
		r := l.References[syntax.Bare(e.X)].Relation
		if r == nil || e.Name == "*" {
			return e
		}
		return l.HandOver(e, l.ColumnName(r, r.Column(e.Name.Name())))
	})
}

// itemsOf returns the items that (x).* stands for, where x is a table's row or a call.
func itemsOf(l *rewrite.Lowering, all *syntax.Field) (items []*syntax.Item) {
	row := syntax.Bare(all.X)
	if l.References[row].Relation != nil {
		names, values := casts.FieldsOfRow(l, row)
		for i, value := range values {
			items = append(items, &syntax.Item{X: value, Alias: syntax.Quote(names[i])})
		}
		return items
	}
	callee := l.Callees[row]
	for i, column := range callee.Columns {
		field := &syntax.Field{X: rewrite.CopyOf(l, row), Name: syntax.Quote(column.Name)}
		items = append(items, &syntax.Item{X: l.Typed(field, callee.ColumnType(i)), Alias: field.Name})
	}
	return items
}
