package lower

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"

// spellConditions writes the conditions that SQLite has other words for.
//
//	a IS UNKNOWN, a BETWEEN SYMMETRIC b AND c
//	a IS NULL, (a BETWEEN b AND c OR a BETWEEN c AND b)
func (l *lowering) spellConditions() {
	rewrite(l, func(e syntax.Expr) syntax.Node {
		switch e := e.(type) {
		case *syntax.Is:
			if e.What == "UNKNOWN" && e.Not {
				return l.fill("$1 IS NOT NULL", e.X)
			} else if e.What == "UNKNOWN" {
				return l.fill("$1 IS NULL", e.X)
			}
		case *syntax.Between:
			if e.Symmetric {
				return l.eitherWay(e)
			}
		}
		return e
	})
}

func (l *lowering) eitherWay(e *syntax.Between) syntax.Expr {
	e.Symmetric = false
	e.Remake()
	reversed := copyOf(l, e)
	reversed.Low, reversed.High = reversed.High, reversed.Low
	if e.Not {
		return l.fill("($1 AND $2)", e, reversed)
	}
	return l.fill("($1 OR $2)", e, reversed)
}
