package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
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
		if !definesGinIndex(v.lowering) {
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
	v.needEquality(e, v.TypeOf(e))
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
		if _, isColumn := syntax.Bare(term.X).(*syntax.Name); !isColumn && v.isExact() {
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
	t, needsHelp := v.ordered(v.TypeOf(term))
	if !needsHelp {
		return term
	}
	v.needEquality(term, v.TypeOf(term))
	if _, isNumber := check.Position(term); isNumber {
		v.expandStars(s)
	}
	item := v.itemFor(s, term)
	switch {
	case item == nil:
		return v.ownKey(term)
	case v.isVolatile(item.X): // a copy would have another value
		v.collateItem(item, t)
		return v.withCollation(term, t)
	}
	return v.key(copyOf(v.lowering, item.X), t)
}

func (l *lowering) isVolatile(e syntax.Expr) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		if inner, isExpr := n.(syntax.Expr); isExpr && l.Callees[inner].Function != nil {
			found = found || l.Callees[inner].Volatility == builtin.Volatile
		}
		return !found
	})
	return found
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
	if _, needsHelp := v.ordered(t); !needsHelp {
		return
	}
	v.needEquality(b, t)
	for _, arm := range check.Arms(b) {
		switch arm := arm.(type) {
		case *syntax.Nested:
			v.collateColumn(arm.Query.Body, i, t)
		case *syntax.Values:
			for _, row := range arm.Rows {
				row.Items[i] = v.comparable(row.Items[i], t)
			}
		case *syntax.Select:
			v.expandStars(arm)
			v.collateItem(arm.Items[i], t)
		}
	}
}

func (v *byValue) collateItem(item *syntax.Item, t builtin.Type) {
	if v.collated[item.X] {
		return
	}
	v.keepName(item)
	item.X = v.comparable(item.X, t)
}

// keepName gives an item that is a column its name as an alias, before it becomes something else.
func (l *lowering) keepName(item *syntax.Item) {
	if name, isName := item.X.(*syntax.Name); isName && item.Alias == "" && l.Names[item].Name == "" {
		item.Alias = name.Column
		item.Remake()
	}
}

// sortDistinctArguments has an aggregate take its distinct values in order, as it does in PostgreSQL.
//
//	jsonb_agg(DISTINCT x)
//	jsonb_agg(DISTINCT x ORDER BY x)
func (l *lowering) sortDistinctArguments() {
	visit(l, func(e *syntax.Call) {
		if !e.Distinct || len(e.Args) == 0 {
			return
		}
		l.needEquality(e, l.TypeOf(e.Args[0]))
		if len(e.Args) > 1 && l.TypeOf(e).IsJSON() {
			l.refuse(e, "DISTINCT in "+e.Name.Key(), "leave it out; jsonb keeps one value for each key")
		}
		t := l.TypeOf(e)
		showsOrder := t.IsJSON() || t.IsArray() || t == builtin.Text && !e.Name.Is("min") && !e.Name.Is("max")
		if !showsOrder || e.OrderBy != nil {
			return
		}
		keys := e.Args[:1]
		if t.IsJSON() && l.isWrittenRow(keys[0]) {
			_, keys = l.fieldsOfRow(syntax.Bare(keys[0]))
		}
		for _, key := range keys {
			if l.TypeOf(key) == builtin.Row {
				break
			}
			term := &syntax.SortTerm{X: copyOf(l, key)}
			delete(l.Conversions, term.X)
			e.OrderBy = append(e.OrderBy, term)
			e.Remake()
		}
	})
}
