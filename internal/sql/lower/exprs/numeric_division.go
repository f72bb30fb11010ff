package exprs

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DivideNumerics keeps SQLite from using integer division on a numeric that happens to be a whole number.
//
//	x::numeric / 2
//	CAST(x::numeric AS REAL) / 2
func DivideNumerics(l *rewrite.Lowering, e *syntax.Binary) {
	if e.Op == "/" && l.Compared[e] == builtin.Numeric {
		e.X = l.Typed(&syntax.Cast{X: e.X, Type: "REAL"}, builtin.Double)
	}
}
