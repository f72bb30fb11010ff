package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// spellQuantifiers writes the two forms of ANY and ALL that SQLite has another word for.
//
//	x = ANY (SELECT ...), x <> ALL (ARRAY[1, 2])
//	x IN (SELECT ...), x NOT IN (1, 2)
func (l *lowering) spellQuantifiers() {
	rewrite(l, func(e *syntax.Quantified) syntax.Node {
		items, isList := check.ListIn(e)
		if !isList && (e.Query == nil || !check.IsMembership(e)) {
			return e
		}
		in := &syntax.In{X: e.X, Not: e.All, List: items, Query: e.Query}
		if t, found := l.Compared[e]; found {
			l.Compared[in] = t
		}
		return in
	})
}
