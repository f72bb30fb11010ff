package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// gatherDistinct is for array_agg and string_agg with DISTINCT, which SQLite allows only to an aggregate of one
// argument. As in PostgreSQL, the values come sorted even if no order is asked for.
//
//	array_agg(DISTINCT a ORDER BY a DESC)
//	pg_array_distinct('int', pg_array_agg('int', a), 1, 1)
func (l *lowering) gatherDistinct() {
	rewrite(l, func(e *syntax.Call) syntax.Node {
		callee := l.Callees[e]
		switch {
		case !e.Distinct || callee.Function == nil:
			return e
		case callee.Native == "pg_array_agg":
			return l.distinctArray(e, callee.T)
		case callee.Native != "pg_string_agg":
			return e
		case !isConstant(e.Args[1]):
			l.refuse(e, "string_agg(DISTINCT ...) with a delimiter that varies", "use DISTINCT in a subquery")
		}
		const joined = "pg_array_to_string(nullif(pg_array_remove('text', $1, NULL), '{}'), coalesce($2, ''))"
		return l.fill(joined, l.distinctArray(e, builtin.Text), e.Args[1])
	})
}

func (l *lowering) distinctArray(e *syntax.Call, element builtin.Type) syntax.Expr {
	descending, nullsFirst := false, false
	for _, term := range e.OrderBy {
		key := term.X
		if collated, ok := key.(*syntax.Collate); ok && collated.Collation.Is("BINARY") {
			key = collated.X
		}
		isWritten := term.Place().End > 0
		if len(e.OrderBy) > 1 || isWritten && l.textOf(syntax.Bare(key)) != l.textOf(syntax.Bare(e.Args[0])) {
			l.refuse(term, "DISTINCT with an order by anything but the value, as it is written,", "use a subquery")
		}
		descending = term.Direction == "DESC"
		nullsFirst = term.Nulls == "NULLS FIRST" || term.Nulls == "" && descending
	}
	all := syntax.NewCall("pg_array_agg", l.elementName(e, element), e.Args[0])
	all.Filter, all.Over = e.Filter, e.Over
	return syntax.NewCall("pg_array_distinct", l.elementName(e, element), all, truth(descending), truth(nullsFirst))
}

func truth(b bool) syntax.Expr {
	if b {
		return syntax.NewInt(1)
	}
	return syntax.NewInt(0)
}

// isConstant reports whether e reads no column.
func isConstant(e syntax.Expr) bool {
	constant := true
	syntax.Walk(e, func(n syntax.Node) bool {
		_, isName := n.(*syntax.Name)
		constant = constant && !isName
		return constant
	})
	return constant
}
