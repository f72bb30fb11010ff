package exprs

import (
	"cmp"
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerArrays turns the syntax of arrays into calls.
//
//	ARRAY[a, 2], ARRAY(SELECT a FROM t), tags[1], tags[2:]
//	pg_array('int', a, 2), (... SELECT coalesce(pg_array_agg('int', "$c1"), '{}') ...),
//	pg_array_get('text', tags, 1), pg_array_slice(tags, 2, 2147483647)
func LowerArrays(l *rewrite.Lowering, e syntax.Expr) syntax.Node {
	switch e := e.(type) {
	case *syntax.Array:
		if e.Query != nil {
			return arrayOfQuery(l, e.Query, l.TypeOf(e).Element())
		}
		return arrayOfItems(l, e.Items, casts.ElementTypeArgument(l, e, l.TypeOf(e).Element()))
	case *syntax.Subscript:
		if t := l.TypeOf(e.X); t.IsArray() && e.IsSlice {
			from := cmp.Or[syntax.Expr](e.Index, syntax.NewInt(1))
			to := cmp.Or[syntax.Expr](e.Upper, syntax.NewInt(math.MaxInt32))
			return syntax.NewCall("pg_array_slice", e.X, from, to)
		} else if t.IsArray() {
			return syntax.NewCall("pg_array_get", casts.ElementTypeArgument(l, e, t.Element()), e.X, e.Index)
		}
	}
	return e
}

// arrayOfItems returns an array of items, whose type the string name gives. It builds a long one from halves.
func arrayOfItems(l *rewrite.Lowering, items []syntax.Expr, name syntax.Expr) syntax.Expr {
	const mostArguments = 100 // SQLite may take no more than 127
	switch half := len(items) / 2; {
	case len(items) == 0:
		return syntax.NewString("{}")
	case len(items) > mostArguments:
		return syntax.NewCall("pg_array_cat",
			arrayOfItems(l, items[:half], name), arrayOfItems(l, items[half:], rewrite.CopyOf(l, name)))
	}
	return syntax.NewCall("pg_array", append([]syntax.Expr{name}, items...)...)
}

// arrayOfQuery returns a subquery that gathers the one column of q into an array.
func arrayOfQuery(l *rewrite.Lowering, q *syntax.Query, element builtin.Type) syntax.Expr {
	gathered := l.Fill(`coalesce(pg_array_agg($1, "$c1"), '{}')`, casts.ElementTypeArgument(l, q, element))
	return &syntax.Subquery{Query: rewrite.SelectFromRenamed(q, rewrite.NumberedColumns(1), gathered)}
}
