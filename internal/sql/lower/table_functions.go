package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// callTableFunctions has each function in FROM called as SQLite calls one, which is always laterally.
// One with columns of its own calls a helper table that has them.
//
//	LATERAL jsonb_array_elements(doc) WITH ORDINALITY t(v, n)
//	"jsonb$1f0c..."(doc) AS "t"
func (l *lowering) callTableFunctions() {
	visit(l, func(t *syntax.TableCall) {
		r := l.Relations[t]
		if r == nil || !r.Decorated && (!r.IsFunction() || !r.NeedsHelper()) {
			return
		}
		t.Lateral = false
		t.Remake()
		if !r.IsFunction() {
			return
		}
		name := syntax.Ident(r.Function.Native)
		if r.NeedsHelper() {
			name = l.callHelper(t, helperFor(r, t))
		}
		t.Args = l.tableArguments(t, r.Function)
		if !t.Name.Is(name.Name()) {
			t.Name, t.Alias = name, syntax.Alias{Name: syntax.Quote(r.Name)}
		}
		t.Clauses, t.Ordinality = nil, false
	})
}

func (l *lowering) tableArguments(t *syntax.TableCall, callee check.Callee) []syntax.Expr {
	switch {
	case l.UnnestsArrays(t):
		return l.unnestArguments(t)
	case len(callee.Columns) == 0 && len(t.Args) == len(callee.Params) && (l.isExact() || check.Populates(callee.Function)):
		return []syntax.Expr{l.recordArgument(t, callee)}
	case t.Clauses == nil:
		return l.setArguments(t.Args, callee)
	case t.Clauses.Passing == nil:
		return []syntax.Expr{unlabelled(t.Args[0])}
	}
	return []syntax.Expr{unlabelled(t.Args[0]), l.variables(t.Clauses)}
}

func (l *lowering) setArguments(written []syntax.Expr, callee check.Callee) []syntax.Expr {
	args := ordered(written, callee)
	for i := range args {
		if args[i] == nil {
			args[i] = l.fill(callee.Params[i].Default)
		}
	}
	return withType(callee.Match, args)
}

func helperFor(r *check.Relation, t *syntax.TableCall) helper.Table {
	table := helper.Table{Calls: r.Calls}
	for _, column := range r.Visible() {
		table.Names = append(table.Names, column.Name)
	}
	if last := len(table.Names) - 1; t.Ordinality {
		table.Names, table.Ordinality = slices.Clip(table.Names[:last]), table.Names[last]
	}
	return table
}
