package exprs

import (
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
func LowerArrays(l *rewrite.Lowering) {
	rewrite.Each(l, func(e syntax.Expr) syntax.Node {
		switch e := e.(type) {
		case *syntax.Array:
			if e.Query != nil {
				return arrayOfQuery(l, e.Query, l.TypeOf(e).Element())
			}
			return arrayOfItems(l, e.Items, casts.ElementTypeArgument(l, e, l.TypeOf(e).Element()))
		case *syntax.Subscript:
			if t := l.TypeOf(e.X); t.IsArray() && e.IsSlice {
				return syntax.NewCall("pg_array_slice", e.X, orNumber(e.Index, 1), orNumber(e.Upper, math.MaxInt32))
			} else if t.IsArray() {
				return syntax.NewCall("pg_array_get", casts.ElementTypeArgument(l, e, t.Element()), e.X, e.Index)
			}
		}
		return e
	})
}

func orNumber(e syntax.Expr, otherwise int) syntax.Expr {
	if e == nil {
		return syntax.NewInt(otherwise)
	}
	return e
}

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

func arrayOfQuery(l *rewrite.Lowering, q *syntax.Query, element builtin.Type) syntax.Expr {
	gathered := l.Fill(`coalesce(pg_array_agg($1, "$c1"), '{}')`, casts.ElementTypeArgument(l, q, element))
	return &syntax.Subquery{Query: rewrite.SelectFromRenamed(q, rewrite.NumberedColumns(1), gathered)}
}
