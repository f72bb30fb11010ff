package exprs

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerJSONConstructors turns SQL/JSON's constructors, and IS JSON, into plain calls.
//
//	JSON_OBJECT('a': x ABSENT ON NULL RETURNING text), x IS JSON ARRAY
//	pg_json_text(pg_json_build_object_strict('a', x)), pg_is_json(x, 'array', 0)
func LowerJSONConstructors(l *rewrite.Lowering, e syntax.Expr) syntax.Node {
	switch e := e.(type) {
	case *syntax.Is:
		if e.What == "JSON" {
			return lowerIsJSON(l, e)
		}
	case *syntax.Call:
		if returning, found := l.Clauses[e]; found && l.Callees[e].Clause == "" {
			return convertToReturning(l, constructorCall(l, e), l.TypeOf(e), returning)
		}
	}
	return e
}

// lowerIsJSON turns IS [NOT] JSON into a call. A jsonb value cannot have duplicate keys, so it needs no test for them.
func lowerIsJSON(l *rewrite.Lowering, e *syntax.Is) syntax.Expr {
	unique := rewrite.BooleanConstant(e.UniqueKeys && l.TypeOf(e.X) != builtin.JSONB)
	kind := syntax.NewString(strings.ToLower(cmp.Or(e.Kind, "value")))
	test := syntax.NewCall("pg_is_json", casts.DecodeBytea(l, syntax.Bare(e.X)), kind, unique)
	if e.Not {
		return l.Fill("(NOT $1)", test)
	}
	return test
}

// constructorCall returns the native call for a constructor, with each key: value as two arguments.
func constructorCall(l *rewrite.Lowering, e *syntax.Call) syntax.Expr {
	callee := l.Callees[e]
	call := &syntax.Call{Name: syntax.Ident(callee.Native), OrderBy: e.OrderBy, Filter: e.Filter, Over: e.Over}
	l.Callees[call] = callee
	for _, arg := range e.Args {
		if member, ok := arg.(*syntax.Member); ok {
			call.Args, arg = append(call.Args, member.Key), member.Value
		}
		call.Args = append(call.Args, casts.DecodeBytea(l, rewrite.Unlabelled(arg)))
	}
	if e.Clauses == nil || e.Clauses.Query == nil {
		return l.Typed(call, callee.Result)
	}
	// This is JSON_ARRAY(SELECT ...), whose native function aggregates the query's one column.
	q := e.Clauses.Query
	column := l.Typed(&syntax.Name{Column: rewrite.NumberedColumn(0)}, l.Results[q][0].Type)
	call.Args = []syntax.Expr{casts.ToJSON(l, column, callee.Result)}
	gathered := rewrite.SelectFromRenamed(q, rewrite.NumberedColumns(1), call)
	return l.Typed(casts.MarkAsJSON(l, &syntax.Subquery{Query: gathered}, callee.Result), callee.Result)
}

// convertToReturning converts a constructor's result to the type after RETURNING. As in an assignment, text that is too
// long for the type is an error.
func convertToReturning(l *rewrite.Lowering, e syntax.Expr, to builtin.Type, spelling string) syntax.Expr {
	if to.IsJSON() {
		return e
	}
	if l.TypeOf(e).IsJSON() {
		e = l.Typed(syntax.NewCall("pg_json_text", e), builtin.Text)
	}
	switch {
	case to == builtin.Blob:
		return &syntax.Cast{X: e, Type: "BLOB"}
	case strings.Contains(spelling, "(") || strings.HasPrefix(strings.ToLower(spelling), "char"):
		clauses := syntax.NewString("VALUE RETURNING " + spelling + " ERROR ON ERROR")
		return l.Fill("jsonb_evaluate(to_jsonb($1), '$', NULL, $2)", e, clauses)
	}
	return e
}
