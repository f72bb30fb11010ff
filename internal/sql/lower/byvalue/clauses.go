package byvalue

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// This file is the half of goByValue that sorts, groups and removes duplicates.

func (v *byValue) arrange(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Query:
		v.arrangeQuery(n)
	case *syntax.Window:
		for i, e := range n.PartitionBy {
			n.PartitionBy[i] = v.ownKey(e)
		}
		if n.Unit != "RANGE" || n.Start.Offset == nil && (n.End == nil || n.End.Offset == nil) {
			v.keyTerms(n.OrderBy)
		}
	case *syntax.Call:
		v.keyTerms(n.OrderBy)
		if n.Distinct && len(n.Args) > 0 && n.Name.Is("count") {
			n.Args[0] = v.ownKey(n.Args[0])
		} else if n.Distinct && len(n.Args) > 0 {
			n.Args[0] = v.comparable(n.Args[0], v.TypeOf(n.Args[0]))
		}
	case *syntax.CreateIndex:
		if !rewrite.DefinesGinIndex(v.Lowering) {
			v.keyIndexTerms(n.Terms)
		}
	case *syntax.Upsert:
		v.keyIndexTerms(n.Target)
	}
}

func (v *byValue) ownKey(e syntax.Expr) syntax.Expr {
	if _, isUsersOwn := e.(*syntax.Collate); isUsersOwn && !v.collated[e] {
		return e
	}
	v.RequireEquality(e, v.TypeOf(e))
	return v.key(e, v.TypeOf(e))
}

func (v *byValue) keyTerms(terms []*syntax.SortTerm) {
	for _, term := range terms {
		term.X = v.ownKey(term.X)
	}
}

// keyIndexTerms leaves a plain column alone, so that its table can be written without the extension.
func (v *byValue) keyIndexTerms(terms []*syntax.SortTerm) {
	for _, term := range terms {
		if _, isColumn := syntax.Bare(term.X).(*syntax.Name); !isColumn && v.Rules.ComparesByValue {
			term.X = v.ownKey(term.X)
		}
	}
}

func (v *byValue) arrangeQuery(q *syntax.Query) {
	switch body := q.Body.(type) {
	case *syntax.Select:
		v.arrangeSelect(body, q.OrderBy)
	case *syntax.Compound, *syntax.Nested, *syntax.Values:
		for _, arm := range check.Arms(body) {
			if s, isSelect := arm.(*syntax.Select); isSelect {
				v.arrangeSelect(s, nil)
			}
		}
		v.arrangeColumns(q)
	default:
		v.keyTerms(q.OrderBy)
	}
}

func (v *byValue) arrangeSelect(s *syntax.Select, orderBy []*syntax.SortTerm) {
	for i, e := range s.GroupBy {
		s.GroupBy[i] = v.keyOfTerm(s, e)
	}
	for _, term := range orderBy {
		term.X = v.keyOfTerm(s, term.X)
	}
	if s.Distinct && v.Selects[s] != nil {
		for i, column := range v.Selects[s].Columns {
			v.collateColumn(s, i, column.Type)
		}
	}
}

// keyOfTerm is ownKey for a term that may give an item by its number or its name.
func (v *byValue) keyOfTerm(s *syntax.Select, term syntax.Expr) syntax.Expr {
	t, needsHelp := ordered(v.Lowering, v.TypeOf(term))
	if !needsHelp {
		return term
	}
	v.RequireEquality(term, v.TypeOf(term))
	item := v.ItemFor(s, term)
	switch {
	case item == nil:
		return v.ownKey(term)
	case v.IsVolatile(item.X): // a copy would have another value
		v.collateItem(item, t)
		return v.withCollation(term, t)
	}
	return v.key(rewrite.CopyOf(v.Lowering, item.X), t)
}

// arrangeColumns is for a compound and the like, whose ORDER BY can only name columns.
func (v *byValue) arrangeColumns(q *syntax.Query) {
	columns := v.Results[q]
	for i, column := range columns {
		namesIt := func(term *syntax.SortTerm) bool {
			at, isNumber := check.Position(term.X)
			name, isName := term.X.(*syntax.Name)
			return isNumber && at == i || isName && name.Column.Is(column.Name)
		}
		if check.RemovesDuplicates(q.Body) || slices.ContainsFunc(q.OrderBy, namesIt) {
			v.collateColumn(q.Body, i, column.Type)
		}
	}
}

// collateColumn gives one column of a body the collation of its type, if that has one.
func (v *byValue) collateColumn(b syntax.Body, i int, t builtin.Type) {
	if _, needsHelp := ordered(v.Lowering, t); !needsHelp {
		return
	}
	v.RequireEquality(b, t)
	for _, arm := range check.Arms(b) {
		switch arm := arm.(type) {
		case *syntax.Nested:
			v.collateColumn(arm.Query.Body, i, t)
		case *syntax.Values:
			for _, row := range arm.Rows {
				row.Items[i] = v.comparable(row.Items[i], t)
			}
		case *syntax.Select:
			v.ExpandStars(arm)
			v.collateItem(arm.Items[i], t)
		}
	}
}

func (v *byValue) collateItem(item *syntax.Item, t builtin.Type) {
	if v.collated[item.X] {
		return
	}
	v.KeepName(item)
	item.X = v.comparable(item.X, t)
}
