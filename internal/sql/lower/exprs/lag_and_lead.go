package exprs

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerLagAndLead handles lag and lead with an offset that may be negative or NULL. SQLite's lag cannot look ahead,
// though its lead can look back. For a NULL offset both give their default, where PostgreSQL gives NULL.
//
//	lag(x, n, 0) OVER w
//	CASE WHEN n IS NOT NULL THEN lead(x, -n, 0) OVER w END
func LowerLagAndLead(l *rewrite.Lowering, e *syntax.Call) syntax.Node {
	if e.Over == nil || len(e.Args) < 2 || !e.Name.Is("lag") && !e.Name.Is("lead") {
		return e
	}
	offset := e.Args[1]
	if count, ok := offset.(*syntax.Literal); ok && count.Kind == syntax.NumberLiteral && count.Text[0] != '-' {
		return e
	}
	if e.Name.Is("lag") {
		e.Name, e.Args[1] = "lead", l.Fill("-($1)", offset)
		e.Remake()
	}
	return l.Fill("CASE WHEN $1 IS NOT NULL THEN $2 END", rewrite.CopyOf(l, offset), e)
}
