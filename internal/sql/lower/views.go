package lower

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// fixViews has a view keep the columns that it has today, and their types, which its compiled text would not show.
//
//	CREATE VIEW v AS SELECT *, a + 1 AS b FROM t
//	CREATE VIEW v /* postgres18: numeric, numeric */ AS SELECT "t"."a", ... AS b FROM t
func (l *lowering) fixViews() {
	view, ok := l.root.(*syntax.CreateView)
	if !ok {
		return
	}
	if view.OrReplace { // package migrate has dropped the old one
		view.OrReplace = false
		view.Remake()
	}
	if !l.isExact() || l.Columns == nil {
		return
	}
	visit(l, func(s *syntax.Select) {
		if l.Selects[s] != nil && l.Selects[s].Columns != nil {
			l.expandStars(s)
		}
	})
	columns := slices.Clone(l.Columns)
	for i := range columns {
		if columns[i].Type == builtin.Untyped {
			columns[i].Type = builtin.Text
		}
		if view.Columns != nil && i >= len(view.Columns) {
			view.Columns = append(view.Columns, syntax.Quote(columns[i].Name))
		}
	}
	view.Comment = check.TypesComment(columns)
	view.Remake()
}

// refuseCatalogs names PostgreSQL's own tables, of which SQLite would only say that they are missing.
func (l *lowering) refuseCatalogs() {
	visit(l, func(t *syntax.TableName) {
		r := l.Relations[t]
		isSystems := t.Schema.Is("information_schema") || strings.HasPrefix(t.Name.Key(), "pg_")
		if _, isDrop := l.root.(*syntax.Drop); isSystems && !isDrop && r != nil && !r.IsCTE && r.Stored() == nil {
			l.refuse(t, "the system catalog "+excerpt.Plain(t.Name.Name()), "read sqlite_master, or pragma_table_info")
		}
	})
}
