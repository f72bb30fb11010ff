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
		case e.Over != nil: // every version of SQLite refuses this
		case !l.Rules.PortableText && !syntax.IsChanged(e): // it is SQLite's own syntax, as the user chose to write it
		case isCallOfSQLite(l, e) && isProgramsOwn(l, e):
			keepOrder(l, e)
		case ignoresOrder(l, e):
			dropOrder(l, e)
		case isCallOfSQLite(l, e):
			return sortForSQLite(l, e)
		default:
			sortInside(l, e, e.Name.Key(), e.Args...)
		}
		return e
	})
}

// HasOrderedAggregates reports whether a call has ORDER BY, or has DISTINCT, to which an earlier pass may have added an order.
func HasOrderedAggregates(l *rewrite.Lowering) bool {
	return rewrite.HasOne(func(e *syntax.Call) bool { return e.OrderBy != nil || e.Distinct })(l)
}

// ignoresOrder reports whether an aggregate can do without its ORDER BY.
func ignoresOrder(l *rewrite.Lowering, e *syntax.Call) bool {
	switch traits := builtin.TraitsOf(e.Name.Key()); {
	case !traits.Has(builtin.AddsFloats):
		return traits.Has(builtin.IgnoresOrder)
	case builtin.Implementation(e.Name.Key()) == nil: // it is SQLite's
		return l.Rules.PortableText
	}
	// The order decides how floats are rounded, but a materialized view can only add rows as they are written.
	return l.Use.IsInTriggers()
}

// dropOrder removes an ORDER BY that changes no result.
//
// In a subquery, an aggregate belongs to the innermost query whose columns it reads, and its keys count towards that.
// So there they move to a FILTER that always holds.
func dropOrder(l *rewrite.Lowering, e *syntax.Call) {
	if isInSubquery(l, e) {
		always := syntax.NewCall("coalesce", syntax.NewInt(1))
		for _, term := range e.OrderBy {
			always.Args = append(always.Args, term.X)
		}
		e.Filter = rewrite.And(e.Filter, always)
	}
	e.OrderBy = nil
	e.Remake()
}

// isInSubquery reports whether e is inside a query that is part of an expression.
func isInSubquery(l *rewrite.Lowering, e *syntax.Call) (found bool) {
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		switch n.(type) {
		case *syntax.Subquery, *syntax.In:
			found = found || syntax.Contains(n, func(inner *syntax.Call) bool { return inner == e })
			return false
		}
		return !found
	})
	return found
}

// sortForSQLite has an aggregate of ours do the work of one of SQLite's. For JSON, it joins the texts that SQLite gives the values.
//
//	json_group_array(x ORDER BY k)
//	json('[' || coalesce(pg_ordered('pg_sqlite_group_concat', 'ASC', json_quote(x), k), '') || ']')
func sortForSQLite(l *rewrite.Lowering, e *syntax.Call) syntax.Expr {
	const concat = "pg_sqlite_group_concat"
	if !l.Rules.PortableText {
		return e
	}
	switch name := e.Name.Key(); {
	case name == "group_concat" && len(e.Args) == 1, (name == "group_concat" || name == "string_agg") && len(e.Args) == 2:
		sortInside(l, e, concat, e.Args...)
	case name == "json_group_array" && len(e.Args) == 1 && (!e.Distinct || isEqualWhenQuoted(l, e.Args[0])):
		if sortInside(l, e, concat, syntax.NewCall("json_quote", e.Args[0])) {
			return l.Fill("json('[' || coalesce($1, '') || ']')", e)
		}
	case name == "json_group_object" && len(e.Args) == 2 && !e.Distinct:
		// SQLite leaves out a member whose key is NULL.
		if sortInside(l, e, concat, l.Fill("nullif(json_quote('' || $1), 'null') || ':' || json_quote($2)", e.Args...)) {
			return l.Fill("json('{' || coalesce($1, '') || '}')", e)
		}
	default:
		keepOrder(l, e)
	}
	return e
}

// isEqualWhenQuoted reports whether values of e that are equal have equal JSON texts too. That fails for 1 beside 1.0.
func isEqualWhenQuoted(l *rewrite.Lowering, e syntax.Expr) bool {
	return l.TypeOf(e) != builtin.Any && !strings.EqualFold(l.CollationOf(e, l.Catalog), "RTRIM")
}

// orderedSince is the version from which SQLite parses ORDER BY in an aggregate.
const orderedSince = 44

// keepOrder leaves the sorting to SQLite.
func keepOrder(l *rewrite.Lowering, e *syntax.Call) {
	needsToRead(l, e, "ORDER BY in this call of "+excerpt.Plain(e.Name.Name()), orderedSince, "sort the rows in a subquery")
}

// sortInside turns e into a call of pg_ordered, which passes args to an aggregate of ours. It reports whether it could.
func sortInside(l *rewrite.Lowering, e *syntax.Call, aggregate string, args ...syntax.Expr) bool {
	f := builtin.Implementation(aggregate)
	// DISTINCT in pg_ordered compares only the first argument, which is enough if the second is a separator.
	if f == nil || f.NewAccumulator == nil || len(args) == 0 || e.Distinct && len(f.Params) > 1 && f.Result != builtin.Text {
		keepOrder(l, e)
		return false
	}
	var terms []string
	var compared []syntax.Expr
	if e.Distinct {
		terms, compared = append(terms, "DISTINCT"), append(compared, e.Args[0])
	}
	for _, term := range e.OrderBy {
		terms = append(terms, strings.TrimSpace(cmp.Or(term.Direction, "ASC")+" "+term.Nulls))
		compared = append(compared, term.X)
	}
	for i, key := range compared {
		switch name := l.CollationOf(key, l.Catalog); {
		case name == "" || strings.EqualFold(name, "BINARY"):
		case builtin.CollationNamed(name) != nil:
			terms[i] += " COLLATE " + name
		default: // it is the program's own, which only SQLite can call
			needsToRead(l, e, "an aggregate's ORDER BY under the collation "+excerpt.Plain(name), orderedSince, "sort the rows in a subquery")
			return false
		}
	}
	args = slices.Concat([]syntax.Expr{syntax.NewString(aggregate), syntax.NewString(strings.Join(terms, ", "))}, args)
	for _, term := range e.OrderBy {
		args = append(args, withoutCollation(term.X))
	}
	e.Name, e.Args, e.Distinct, e.OrderBy = builtin.Ordered, args, false, nil
	e.Remake()
	return true
}

// withoutCollation returns a sort key that can be an argument. SQLite gives a call's result the first COLLATE
// in any of its arguments, so the key's collation would otherwise decide how the aggregate's result is compared.
func withoutCollation(key syntax.Expr) syntax.Expr {
	if collated, isCollated := syntax.Bare(key).(*syntax.Collate); isCollated {
		return withoutCollation(collated.X)
	}
	if !syntax.ContainsAny[*syntax.Collate](key) {
		return key
	}
	// The key needs the COLLATE inside it, as a comparison does. SQLite does not look for one in a subquery.
	return &syntax.Subquery{Query: &syntax.Query{Body: rewrite.SelectFrom(nil, key)}}
}

// isCallOfSQLite reports whether the user wrote a call of one of SQLite's own functions.
func isCallOfSQLite(l *rewrite.Lowering, e *syntax.Call) bool {
	callee := l.Callees[e]
	return callee.Function != nil && callee.OfSQLite
}
