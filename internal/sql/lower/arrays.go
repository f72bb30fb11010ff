package lower

import (
	"math"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// buildArrays turns the syntax of arrays into calls.
//
//	ARRAY[a, 2], ARRAY(SELECT a FROM t), tags[1], tags[2:]
//	pg_array('int', a, 2), (... SELECT coalesce(pg_array_agg('int', "$c1"), '{}') ...),
//	pg_array_get('text', tags, 1), pg_array_slice(tags, 2, 2147483647)
func (l *lowering) buildArrays() {
	rewrite(l, func(e syntax.Expr) syntax.Node {
		switch e := e.(type) {
		case *syntax.Array:
			if e.Query != nil {
				return l.arrayOfQuery(e.Query, l.TypeOf(e).Element())
			}
			return l.arrayOfItems(e.Items, l.elementName(e, l.TypeOf(e).Element()))
		case *syntax.Subscript:
			if t := l.TypeOf(e.X); t.IsArray() && e.IsSlice {
				return syntax.NewCall("pg_array_slice", e.X, orNumber(e.Index, 1), orNumber(e.Upper, math.MaxInt32))
			} else if t.IsArray() {
				return syntax.NewCall("pg_array_get", l.elementName(e, t.Element()), e.X, e.Index)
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

// elementName returns the argument that tells a function the type of the elements.
func (l *lowering) elementName(at syntax.Node, t builtin.Type) syntax.Expr {
	if !builtin.IsElement(t) {
		l.refuse(at, "an array of "+t.String(), "use jsonb")
	}
	return syntax.NewString(t.String())
}

func (l *lowering) arrayOfItems(items []syntax.Expr, name syntax.Expr) syntax.Expr {
	const mostArguments = 100 // SQLite may take no more than 127
	switch half := len(items) / 2; {
	case len(items) == 0:
		return syntax.NewString("{}")
	case len(items) > mostArguments:
		return syntax.NewCall("pg_array_cat",
			l.arrayOfItems(items[:half], name), l.arrayOfItems(items[half:], copyOf(l, name)))
	}
	return syntax.NewCall("pg_array", append([]syntax.Expr{name}, items...)...)
}

func (l *lowering) arrayOfQuery(q *syntax.Query, element builtin.Type) syntax.Expr {
	gathered := l.fill(`coalesce(pg_array_agg($1, "$c1"), '{}')`, l.elementName(q, element))
	return &syntax.Subquery{Query: withColumns(q, []syntax.Ident{numbered(0)}, func(from syntax.Table) syntax.Body {
		return &syntax.Select{Items: []*syntax.Item{{X: gathered}}, From: from}
	})}
}

// castArray is for a cast to or from an array, in any dialect.
func (l *lowering) castArray(x syntax.Expr, from, to builtin.Type, spelling string) syntax.Expr {
	if !to.IsArray() {
		if to != builtin.Text {
			l.cannotCast(x, from, to)
		}
		return l.fitText(x, spelling)
	}
	name, modifiers := l.elementName(x, to.Element()), l.limitsOf(to.Element(), strings.TrimSuffix(spelling, "[]"))
	printsAlike := from.Elem == sqltype.Integer && builtin.Widens(from, to) && to.Elem != sqltype.Float
	switch {
	case (from == to || printsAlike) && modifiers == nil:
		return x
	case from.IsArray():
		args := append([]syntax.Expr{name, l.elementName(x, from.Element()), x}, modifiers...)
		return syntax.NewCall("pg_array_cast", args...)
	case from.IsKnown() && from != builtin.Text:
		l.cannotCast(x, from, to)
	}
	if constant := l.foldedCast(x, to); constant != nil && modifiers == nil {
		return constant
	}
	return syntax.NewCall("pg_text_to_array", append([]syntax.Expr{name, x}, modifiers...)...)
}

// assignElement returns the array that SET array[i] = x leaves.
func (l *lowering) assignElement(array syntax.Expr, t builtin.Type, a *syntax.Assignment) syntax.Expr {
	if len(a.Subscripts) > 1 {
		l.refuse(a, "a second subscript of an array", "use jsonb")
	}
	subscript := l.cast(a.Subscripts[0], builtin.Int, "int")
	return syntax.NewCall("pg_array_set", l.elementName(a, t.Element()), array, subscript, a.Value)
}

// unnestArguments returns each array after the name of its elements' type.
func (l *lowering) unnestArguments(t *syntax.TableCall) (args []syntax.Expr) {
	for _, array := range t.Args {
		args = append(args, l.elementName(array, l.TypeOf(array).Element()), array)
	}
	return args
}
