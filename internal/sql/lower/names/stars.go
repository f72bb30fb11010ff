package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ExpandStarsOverUsing expands a * over a join with USING or NATURAL. PostgreSQL puts the shared columns first, and
// SQLite does not.
//
//	SELECT * FROM a JOIN b USING (id)
//	SELECT "id", "a"."x", "b"."y" FROM a JOIN b USING (id)
func ExpandStarsOverUsing(l *rewrite.Lowering, s *syntax.Select) {
	if info := l.Selects[s]; info != nil && info.HasStars && info.Merges {
		l.ExpandStars(s)
	}
}
