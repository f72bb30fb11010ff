package casts

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// PrintBooleans has concat, concat_ws and format show a boolean as t or f, as they do in PostgreSQL. The usual
// conversion to text would give true or false.
//
//	concat(a, b > 0)
//	concat(a, substr(pg_boolean_text(b > 0), 1, 1))
func PrintBooleans(l *rewrite.Lowering, e *syntax.Call) {
	callee := l.Callees[e]
	if callee.Function == nil || !callee.Has(builtin.PrintsArguments) {
		return
	}
	for i, arg := range e.Args {
		if l.TypeOf(arg) == builtin.Boolean && l.Conversions[arg].Kind == check.ToText {
			delete(l.Conversions, arg)
			e.Args[i] = l.Typed(l.Fill("substr(pg_boolean_text($1), 1, 1)", arg), builtin.Text)
		}
	}
}
