package tablefunc

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerCalls has each function in FROM called as SQLite calls one, which is always laterally.
// One with columns of its own calls a helper table that has them.
//
//	LATERAL jsonb_array_elements(doc) WITH ORDINALITY t(v, n)
//	"jsonb$1f0c..."(doc) AS "t"
func LowerCalls(l *rewrite.Lowering) {
	rewrite.Visit(l, func(t *syntax.TableCall) {
		r := l.Relations[t]
		if r == nil || !r.Foreign && (!r.IsFunction() || !r.NeedsHelper()) {
			return
		}
		t.Lateral = false
		t.Remake()
		if !r.IsFunction() {
			return
		}
		name := syntax.Ident(r.Function.Native)
		if r.NeedsHelper() {
			name = l.CallHelper(t, HelperFor(r, t))
		}
		t.Args = tableArguments(l, t, r.Function)
		if !t.Name.Is(name.Name()) {
			t.Name, t.Alias = name, syntax.Alias{Name: syntax.Quote(r.Name)}
		}
		t.Clauses, t.Ordinality = nil, false
	})
}

func tableArguments(l *rewrite.Lowering, t *syntax.TableCall, callee check.Callee) []syntax.Expr {
	switch {
	case l.UnnestsArrays(t):
		return unnestArguments(l, t)
	case len(callee.Columns) == 0 && len(t.Args) == len(callee.Params) && (l.Rules.TwoJSONTypes || check.Populates(callee.Function)):
		return []syntax.Expr{recordArgument(l, t, callee)}
	case t.Clauses == nil:
		return setArguments(l, t.Args, callee)
	case t.Clauses.Passing == nil:
		return []syntax.Expr{rewrite.Unlabelled(t.Args[0])}
	}
	return []syntax.Expr{rewrite.Unlabelled(t.Args[0]), l.PassingObject(t.Clauses)}
}

func setArguments(l *rewrite.Lowering, written []syntax.Expr, callee check.Callee) []syntax.Expr {
	args := rewrite.InParameterOrder(written, callee)
	for i := range args {
		if args[i] == nil {
			args[i] = l.Fill(callee.Params[i].Default)
		}
	}
	return rewrite.WithType(callee.Match, args)
}

func HelperFor(r *check.Relation, t *syntax.TableCall) helper.Table {
	table := helper.Table{Calls: r.Calls}
	for _, column := range r.Visible() {
		table.Names = append(table.Names, column.Name)
	}
	if last := len(table.Names) - 1; t.Ordinality {
		table.Names, table.Ordinality = slices.Clip(table.Names[:last]), table.Names[last]
	}
	return table
}

// unnestArguments returns each array after the name of its elements' type.
func unnestArguments(l *rewrite.Lowering, t *syntax.TableCall) (args []syntax.Expr) {
	for _, array := range t.Args {
		args = append(args, casts.ElementTypeArgument(l, array, l.TypeOf(array).Element()), array)
	}
	return args
}
