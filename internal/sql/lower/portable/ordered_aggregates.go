package portable

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// SortInsideAggregates takes ORDER BY out of an aggregate's call, where SQLite parses it only from 3.44.
//
//	jsonb_agg(DISTINCT a ORDER BY a DESC NULLS FIRST) FILTER (WHERE b), count(a ORDER BY b)
//	pg_ordered('jsonb_agg', 'DISTINCT, DESC NULLS FIRST', a, a) FILTER (WHERE b), count(a)
//
// A function is not told its arguments' collations, so the second argument names them.
func SortInsideAggregates(l *rewrite.Lowering) {
	defer names.KeepWrittenNames(l)()
	rewrite.Each(l, func(e *syntax.Call) syntax.Node {
		switch {
		case e.OrderBy == nil:
		case !l.Rules.PortableText && !syntax.IsChanged(e): // it is SQLite's own syntax, as the user chose to write it
		case e.Over != nil:
			refuseToStore(l, e, "ORDER BY among the arguments of a window function", "put it in OVER")
		case ignoresOrder(l, e):
			e.OrderBy = nil
			e.Remake()
		case isCallOfSQLite(l, e):
			return sortForSQLite(l, e)
		default:
			sortInside(l, e, e.Name.Key())
		}
		return e
	})
}

// HasOrderedAggregates counts DISTINCT, since sortDistinctArguments gives that an order.
func HasOrderedAggregates(l *rewrite.Lowering) bool {
	return rewrite.HasOne(func(e *syntax.Call) bool { return e.OrderBy != nil || e.Distinct })(l)
}

// ignoresOrder is true of the aggregates that a materialized view can keep, which has no order to give them.
// Elsewhere, PostgreSQL's sum of floats is rounded in the order that is asked for.
func ignoresOrder(l *rewrite.Lowering, e *syntax.Call) bool {
	switch traits := builtin.TraitsOf(e.Name.Key()); {
	case !traits.Has(builtin.AddsFloats):
		return traits.Has(builtin.IgnoresOrder)
	case builtin.Implementation(e.Name.Key()) == nil: // it is SQLite's
		return l.Rules.PortableText
	}
	return l.Use.IsInTriggers()
}

// sortForSQLite has an aggregate of ours do the work of one of SQLite's.
func sortForSQLite(l *rewrite.Lowering, e *syntax.Call) syntax.Expr {
	if !l.Rules.PortableText {
		return e
	}
	switch e.Name.Key() {
	case "group_concat", "string_agg":
		sortInside(l, e, "pg_sqlite_group_concat")
	case "json_group_array":
		if sortInside(l, e, "pg_json_agg") {
			return l.Fill("json(coalesce($1, '[]'))", e)
		}
	case "json_group_object":
		if sortInside(l, e, "pg_json_object_agg") {
			return l.Fill("json(coalesce($1, '{}'))", e)
		}
	default:
		refuseOrderIn(l, e)
	}
	return e
}

func refuseOrderIn(l *rewrite.Lowering, e *syntax.Call) {
	refuseToStore(l, e, "ORDER BY in this call of "+excerpt.Plain(e.Name.Name()), "sort the rows in a subquery")
}

// sortInside turns e into a call of pg_ordered for an aggregate of ours, and reports whether it could.
func sortInside(l *rewrite.Lowering, e *syntax.Call, aggregate string) bool {
	f := builtin.Implementation(aggregate)
	if f == nil || f.NewAccumulator == nil || len(e.Args) == 0 || e.Distinct && len(f.Params) > 1 && f.Result != builtin.Text {
		refuseOrderIn(l, e)
		return false
	}
	var terms []string
	var keys, compared []syntax.Expr
	if e.Distinct {
		terms, compared = append(terms, "DISTINCT"), append(compared, e.Args[0])
	}
	for _, term := range e.OrderBy {
		terms = append(terms, strings.TrimSpace(cmp.Or(term.Direction, "ASC")+" "+term.Nulls))
		keys = append(keys, term.X)
	}
	for i, key := range append(compared, keys...) {
		switch name := l.CollationOf(key, l.Catalog); {
		case name == "" || strings.EqualFold(name, "BINARY"):
		case builtin.CollationNamed(name) != nil:
			terms[i] += " COLLATE " + name
		default: // it is the program's own, which only SQLite can call
			refuseToStore(l, e, "an aggregate's ORDER BY under the collation "+excerpt.Plain(name), "sort the rows in a subquery")
			return false
		}
	}
	head := []syntax.Expr{syntax.NewString(aggregate), syntax.NewString(strings.Join(terms, ", "))}
	e.Name, e.Args, e.Distinct, e.OrderBy = builtin.Ordered, slices.Concat(head, e.Args, keys), false, nil
	e.Remake()
	return true
}

// isCallOfSQLite reports whether the user wrote a call of one of SQLite's own functions.
func isCallOfSQLite(l *rewrite.Lowering, e *syntax.Call) bool {
	callee := l.Callees[e]
	return callee.Function != nil && callee.OfSQLite
}
