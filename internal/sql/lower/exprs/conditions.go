package exprs

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerIsUnknown writes IS UNKNOWN, which SQLite lacks, as IS NULL.
func LowerIsUnknown(l *rewrite.Lowering, e *syntax.Is) syntax.Node {
	switch {
	case e.What != "UNKNOWN":
		return e
	case e.Not:
		return l.Fill("$1 IS NOT NULL", e.X)
	}
	return l.Fill("$1 IS NULL", e.X)
}

// LowerBetweenSymmetric tests both orders of the bounds.
//
//	a BETWEEN SYMMETRIC b AND c
//	(a BETWEEN b AND c OR a BETWEEN c AND b)
func LowerBetweenSymmetric(l *rewrite.Lowering, e *syntax.Between) syntax.Node {
	if !e.Symmetric {
		return e
	}
	e.Symmetric = false
	e.Remake()
	reversed := rewrite.CopyOf(l, e)
	reversed.Low, reversed.High = reversed.High, reversed.Low
	if e.Not {
		return l.Fill("($1 AND $2)", e, reversed)
	}
	return l.Fill("($1 OR $2)", e, reversed)
}
