package byvalue

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// This file is the part of [UseKeysAndCollations] for ORDER BY, GROUP BY, PARTITION BY, DISTINCT and the terms of indexes.
//
//	SELECT DISTINCT span FROM t ORDER BY doc
//	SELECT DISTINCT span COLLATE pg_interval AS span FROM t ORDER BY pg_jsonb_key(doc)

// keyClauses rewrites the clauses of n that sort, group or remove duplicates.
func (v *byValue) keyClauses(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Query:
		v.keyQuery(n)
	case *syntax.Window:
		for i, e := range n.PartitionBy {
			n.PartitionBy[i] = v.ownKey(e)
		}
		// A RANGE with an offset does arithmetic on its term, which a sort key would not allow.
		if n.Unit != "RANGE" || n.Start.Offset == nil && (n.End == nil || n.End.Offset == nil) {
			v.keyTerms(n.OrderBy)
		}
	case *syntax.Call:
		v.keyTerms(n.OrderBy)
		// count needs only to tell values apart. Any other aggregate needs the values themselves.
		if n.Distinct && len(n.Args) > 0 && n.Name.Is("count") {
			n.Args[0] = v.ownKey(n.Args[0])
		} else if n.Distinct && len(n.Args) > 0 {
			n.Args[0] = v.collatedValue(n.Args[0], v.TypeOf(n.Args[0]))
		}
	case *syntax.CreateIndex:
		if !rewrite.DefinesGinIndex(v.Lowering) {
			v.keyIndexTerms(n.Terms)
		}
	case *syntax.Upsert:
		v.keyIndexTerms(n.Target)
	}
}

// ownKey returns the key of e for its own type. It leaves e alone if the user has given it a collation.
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

// keyIndexTerms gives keys to the expressions of an index. It leaves a plain column alone, so that the table can be
// written without the extension.
func (v *byValue) keyIndexTerms(terms []*syntax.SortTerm) {
	for _, term := range terms {
		if _, isColumn := syntax.Bare(term.X).(*syntax.Name); !isColumn && v.Rules.ComparesByValue {
			term.X = v.ownKey(term.X)
		}
	}
}

func (v *byValue) keyQuery(q *syntax.Query) {
	switch body := q.Body.(type) {
	case *syntax.Select:
		v.keySelect(body, q.OrderBy)
	case *syntax.Compound, *syntax.Nested, *syntax.Values:
		for _, arm := range check.Arms(body) {
			if s, isSelect := arm.(*syntax.Select); isSelect {
				v.keySelect(s, nil)
			}
		}
		v.collateResult(q)
	default:
		v.keyTerms(q.OrderBy)
	}
}

func (v *byValue) keySelect(s *syntax.Select, orderBy []*syntax.SortTerm) {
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

// keyOfTerm is ownKey for a term of ORDER BY or GROUP BY, which may refer to an item of s by number or by alias.
func (v *byValue) keyOfTerm(s *syntax.Select, term syntax.Expr) syntax.Expr {
	t := orderedAs(v.TypeOf(term))
	if !needsKey(v.Lowering, t) {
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

// collateResult gives a collation to each column by which a compound, VALUES or a query in parentheses is sorted or has
// its duplicates removed. The ORDER BY of those can only name columns, so it cannot use a sort key.
func (v *byValue) collateResult(q *syntax.Query) {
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

// collateColumn gives column i of a body the collation of type t, if that type needs one.
func (v *byValue) collateColumn(b syntax.Body, i int, t builtin.Type) {
	if !needsKey(v.Lowering, t) {
		return
	}
	v.RequireEquality(b, t)
	for _, arm := range check.Arms(b) {
		switch arm := arm.(type) {
		case *syntax.Nested:
			v.collateColumn(arm.Query.Body, i, t)
		case *syntax.Values:
			for _, row := range arm.Rows {
				row.Items[i] = v.collatedValue(row.Items[i], t)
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
	item.X = v.collatedValue(item.X, t)
}
