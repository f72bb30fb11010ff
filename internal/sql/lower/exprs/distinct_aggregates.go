package exprs

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerDistinctAggregates handles array_agg and string_agg with DISTINCT. Their native functions take two arguments,
// and SQLite allows DISTINCT only with one. As in PostgreSQL, the values come sorted even if no order is asked for.
//
//	array_agg(DISTINCT a ORDER BY a DESC)
//	pg_array_distinct('int', pg_array_agg('int', a), 1, 1)
func LowerDistinctAggregates(l *rewrite.Lowering, e *syntax.Call) syntax.Node {
	callee := l.Callees[e]
	switch {
	case !e.Distinct || callee.Function == nil:
		return e
	case callee.Native == "pg_array_agg":
		return distinctArray(l, e, callee.T)
	case callee.Native != "pg_string_agg":
		return e
	case syntax.ContainsAny[*syntax.Name](e.Args[1]):
		l.RefuseAt(e, "string_agg(DISTINCT ...) with a delimiter that varies", "use DISTINCT in a subquery")
	}
	const joined = "pg_array_to_string(nullif(pg_array_remove('text', $1, NULL), '{}'), coalesce($2, ''))"
	return l.Fill(joined, distinctArray(l, e, builtin.Text), e.Args[1])
}

// distinctArray returns the sorted array of the distinct values that the aggregate e is given.
func distinctArray(l *rewrite.Lowering, e *syntax.Call, element builtin.Type) syntax.Expr {
	descending, nullsFirst := false, false
	for _, term := range e.OrderBy {
		key := term.X
		if collated, ok := key.(*syntax.Collate); ok && collated.Collation.Is("BINARY") {
			key = collated.X
		}
		// A term that SortDistinctArguments has added is the value, though only the argument has since been converted.
		isWritten := term.Place().End > 0
		if len(e.OrderBy) > 1 || isWritten && l.TextOf(syntax.Bare(key)) != l.TextOf(syntax.Bare(e.Args[0])) {
			l.RefuseAt(term, "DISTINCT with an order by anything but the value, as it is written,", "use a subquery")
		}
		descending = term.Direction == "DESC"
		nullsFirst = term.Nulls == "NULLS FIRST" || term.Nulls == "" && descending
	}
	all := syntax.NewCall("pg_array_agg", casts.ElementTypeArgument(l, e, element), e.Args[0])
	all.Filter, all.Over = e.Filter, e.Over
	return syntax.NewCall("pg_array_distinct", casts.ElementTypeArgument(l, e, element), all,
		rewrite.BooleanConstant(descending), rewrite.BooleanConstant(nullsFirst))
}

// SortDistinctArguments adds an ORDER BY to an aggregate with DISTINCT whose result shows the order of its values.
// PostgreSQL removes duplicates by sorting, so its results come sorted.
//
//	jsonb_agg(DISTINCT x)
//	jsonb_agg(DISTINCT x ORDER BY x)
func SortDistinctArguments(l *rewrite.Lowering, e *syntax.Call) {
	if !e.Distinct || len(e.Args) == 0 {
		return
	}
	l.RequireEquality(e, l.TypeOf(e.Args[0]))
	if len(e.Args) > 1 && l.TypeOf(e).IsJSON() {
		l.RefuseAt(e, "DISTINCT in "+e.Name.Key(), "leave it out; jsonb keeps one value for each key")
	}
	t := l.TypeOf(e)
	showsOrder := t.IsJSON() || t.IsArray() || t == builtin.Text && !builtin.TraitsOf(e.Name.Key()).Has(builtin.IgnoresOrder)
	if !showsOrder || e.OrderBy != nil {
		return
	}
	// A whole row sorts by its fields.
	keys := e.Args[:1]
	if t.IsJSON() && casts.IsWrittenRow(l, keys[0]) {
		_, keys = casts.FieldsOfRow(l, syntax.Bare(keys[0]))
	}
	for _, key := range keys {
		if l.TypeOf(key) == builtin.Row {
			break
		}
		term := &syntax.SortTerm{X: rewrite.CopyOf(l, key)}
		// The order is that of the value itself, before it is converted to JSON or text.
		delete(l.Conversions, term.X)
		e.OrderBy = append(e.OrderBy, term)
		e.Remake()
	}
}
