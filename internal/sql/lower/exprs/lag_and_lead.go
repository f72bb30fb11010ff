package exprs

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerLagAndLead is for lag and lead with an offset that is computed. SQLite's lag cannot look
// ahead, and for an offset of NULL both give their default.
//
//	lag(x, n, 0) OVER w
//	CASE WHEN n IS NOT NULL THEN lead(x, -n, 0) OVER w END
func LowerLagAndLead(l *rewrite.Lowering) {
	rewrite.Each(l, func(e *syntax.Call) syntax.Node {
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
	})
}
