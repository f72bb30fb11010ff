package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// separateUpserts keeps SQLite from taking ON CONFLICT for the ON of a join.
//
//	INSERT INTO t SELECT * FROM f(x) ON CONFLICT DO NOTHING
//	INSERT INTO t SELECT * FROM f(x) WHERE 1 ON CONFLICT DO NOTHING
func (l *lowering) separateUpserts() {
	visit(l, func(s *syntax.Insert) {
		if s.Source == nil || s.Upserts == nil {
			return
		}
		if last := check.EndsInTable(s.Source); last != nil {
			last.Where = syntax.NewInt(1)
		}
	})
}
