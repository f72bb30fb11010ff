package byvalue

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// This file is the part of [UseKeysAndCollations] for the expressions that compare their operands.
//
//	n BETWEEN 1 AND m
//	pg_numeric_key(n) BETWEEN pg_numeric_key(1) AND pg_numeric_key(m)

// compare returns e with keys in the place of any operands that it compares.
func (v *byValue) compare(e syntax.Expr) syntax.Expr {
	var query **syntax.Query
	switch e := e.(type) {
	case *syntax.Call:
		return v.compareInCall(e)
	case *syntax.Binary:
		if syntax.IsNull(e.Y) {
			return e
		}
	case *syntax.In:
		if e.Table != nil {
			return e
		}
		query = &e.Query
	}
	if operands := rewrite.ComparedOperands(e); operands != nil {
		v.keyOperands(e, query, operands...)
	}
	return e
}

// keyOperands replaces the operands of a comparison with their keys. An operand may be a row or a subquery of several
// columns, which is compared field by field. The query is that of an IN, or nil.
func (v *byValue) keyOperands(comparison syntax.Expr, query **syntax.Query, operands ...*syntax.Expr) {
	var rows [][]*syntax.Expr
	var queries []**syntax.Query
	if query != nil && *query != nil {
		queries = append(queries, query)
	}
	for _, operand := range operands {
		subquery, isSubquery := (*operand).(*syntax.Subquery)
		if row, isRow := (*operand).(*syntax.Row); isRow {
			rows = append(rows, rewrite.PointersTo(row.Items))
		} else if isSubquery && !subquery.Exists && len(v.Results[subquery.Query]) > 1 {
			queries = append(queries, &subquery.Query)
		} else {
			rows = append(rows, []*syntax.Expr{operand})
		}
	}
	types := v.comparedTypes(comparison, rows, queries)
	for _, row := range rows {
		for i := range min(len(row), len(types)) {
			*row[i] = v.key(*row[i], types[i])
		}
	}
	for _, q := range queries {
		*q = v.keyColumns(*q, types)
	}
}

// comparedTypes returns, for each position in the rows, the common type in which it is compared.
func (v *byValue) comparedTypes(comparison syntax.Expr, rows [][]*syntax.Expr, queries []**syntax.Query) (types []builtin.Type) {
	see := func(i int, t builtin.Type) {
		if i == len(types) {
			types = append(types, t)
		}
		types[i], _ = builtin.Common(types[i], t)
	}
	for _, row := range rows {
		for i, field := range row {
			see(i, v.TypeOf(*field))
		}
	}
	for _, q := range queries {
		for i, column := range v.Results[*q] {
			see(i, column.Type)
		}
	}
	if t := v.Compared[comparison]; len(types) == 1 && t.IsKnown() && t != builtin.Row {
		types[0] = t
	}
	for _, t := range types {
		v.RequireEquality(comparison, t)
	}
	return types
}

// keyColumns returns a query of the sort keys of q's columns. If no type has a sort key, it returns q: a collation
// needs to be on only one side of a comparison.
func (v *byValue) keyColumns(q *syntax.Query, types []builtin.Type) *syntax.Query {
	var keys []syntax.Expr
	for i, t := range types {
		keys = append(keys, v.key(&syntax.Name{Column: rewrite.NumberedColumn(i)}, t))
	}
	if !slices.ContainsFunc(types, func(t builtin.Type) bool { return sortKeys[t] != "" }) {
		return q
	}
	return rewrite.SelectFromRenamed(q, rewrite.NumberedColumns(len(keys)), keys...)
}

// compareInCall rewrites nullif, min and max, which compare their arguments.
func (v *byValue) compareInCall(e *syntax.Call) syntax.Expr {
	callee := v.Callees[e]
	t := orderedAs(v.TypeOf(e))
	if callee.Function == nil || !callee.OfSQLite || !needsKey(v.Lowering, t) {
		return e
	}
	switch callee.Name {
	case "nullif":
		v.RequireEquality(e, v.TypeOf(e))
		if v.IsVolatile(e.Args[0]) {
			v.RefuseAt(e, "NULLIF of a random "+t.String(), "compute the value in a subquery")
		}
		first, second := v.key(rewrite.CopyOf(v.Lowering, e.Args[0]), t), v.key(e.Args[1], t)
		return v.Fill("CASE WHEN $1 = $2 THEN NULL ELSE $3 END", first, second, e.Args[0])
	case "min", "max":
		v.RequireEquality(e, v.TypeOf(e))
		for i := range e.Args {
			e.Args[i] = v.collatedValue(e.Args[i], t)
		}
		if t == builtin.Numeric {
			return syntax.NewCall("pg_numeric", e)
		}
	}
	return e
}
