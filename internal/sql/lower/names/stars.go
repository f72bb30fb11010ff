package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ExpandStarsOverUsing writes out a * where PostgreSQL's order of columns is not SQLite's: those of USING come first.
//
//	SELECT * FROM a JOIN b USING (id)
//	SELECT "id", "a"."x", "b"."y" FROM a JOIN b USING (id)
func ExpandStarsOverUsing(l *rewrite.Lowering) {
	rewrite.Visit(l, func(s *syntax.Select) {
		if info := l.Selects[s]; info != nil && info.HasStars && info.Merges {
			l.ExpandStars(s)
		}
	})
}
