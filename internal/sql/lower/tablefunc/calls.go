package tablefunc

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerCalls writes a function in FROM in SQLite's syntax, in which every call is lateral. A call whose columns differ
// from the function's own becomes a call of a helper table.
//
//	LATERAL jsonb_array_elements(doc) WITH ORDINALITY t(v, n)
//	"jsonb$1f0c..."(doc) AS "t"
func LowerCalls(l *rewrite.Lowering, t *syntax.TableCall) {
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
}

// tableArguments returns the arguments that SQLite must pass to a function in FROM.
func tableArguments(l *rewrite.Lowering, t *syntax.TableCall, callee check.Callee) []syntax.Expr {
	switch {
	case l.UnnestsArrays(t):
		return unnestArguments(l, t)
	// A function with no columns of its own is jsonb_to_record or a relative.
	case len(callee.Columns) == 0 && len(t.Args) == len(callee.Params) && (l.Rules.TwoJSONTypes || check.Populates(callee.Function)):
		return []syntax.Expr{recordArgument(l, t, callee)}
	case t.Clauses == nil:
		return positionalArguments(l, t.Args, callee)
		// The rest is JSON_TABLE, whose path and columns are in the helper's definition.
	case t.Clauses.Passing == nil:
		return []syntax.Expr{rewrite.Unlabelled(t.Args[0])}
	}
	return []syntax.Expr{rewrite.Unlabelled(t.Args[0]), l.PassingObject(t.Clauses)}
}

// positionalArguments returns a call's arguments in the order of the parameters, with defaults in any gaps.
func positionalArguments(l *rewrite.Lowering, written []syntax.Expr, callee check.Callee) []syntax.Expr {
	args := rewrite.InParameterOrder(written, callee)
	for i := range args {
		if args[i] == nil {
			args[i] = l.Fill(callee.Params[i].Default)
		}
	}
	return rewrite.WithType(callee.Match, args)
}

// HelperFor returns a helper table that runs the call t and has the columns of its relation r.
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
