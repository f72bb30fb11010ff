package exprs

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// UseSQLiteOperators uses SQLite's own operator where a constant operand ensures that it gives PostgreSQL's answer.
// That is faster than a call, can use an index, and in a CHECK leaves the table writable without the extension.
//
//	name LIKE 'a_c%', n / 2, coalesce(x)
//	name GLOB 'a?c*', n / 2, (x)
func UseSQLiteOperators(l *rewrite.Lowering, e syntax.Expr) syntax.Node {
	callee := l.Callees[e]
	if callee.Function == nil {
		return e
	}
	switch e := e.(type) {
	case *syntax.Like:
		if glob, exists := globFor(e); exists {
			return &syntax.Like{X: e.X, Not: e.Not, Op: "GLOB", Pattern: syntax.NewString(glob)}
		}
	case *syntax.Binary:
		// A positive divisor rules out both division by zero and overflow.
		if callee.Result.Family == sqltype.Integer && (e.Op == "/" || e.Op == "%") && isPositive(e.Y) {
			return &syntax.Paren{X: &syntax.Binary{X: e.X, Op: e.Op, Y: e.Y}}
		}
	case *syntax.Call:
		if callee.Name == "coalesce" && len(e.Args) == 1 {
			return &syntax.Paren{X: e.Args[0]}
		}
	}
	return e
}

func isPositive(e syntax.Expr) bool {
	literal, ok := syntax.Bare(e).(*syntax.Literal)
	return ok && literal.Kind == syntax.NumberLiteral && literal.Text[0] > '0'
}

// globFor returns the GLOB pattern that matches the same text as a LIKE with a constant pattern. SQLite's own LIKE
// ignores case.
func globFor(e *syntax.Like) (glob string, exists bool) {
	const longest = 200 // SQLite's matcher has no limit on its work but the pattern's length
	pattern, isConstant := syntax.StringOf(e.Pattern)
	if e.Op != "LIKE" || e.Escape != nil || !isConstant || len(pattern) > longest {
		return "", false
	}
	return pgtext.ParseLike(pattern, '\\').Glob()
}
