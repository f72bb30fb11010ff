package ddl

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropOrReplace removes OR REPLACE from a CREATE VIEW. Package migrate drops the old view before the statement runs.
func DropOrReplace(l *rewrite.Lowering, view *syntax.CreateView) {
	if view.OrReplace && view == l.Statement {
		view.OrReplace = false
		view.Remake()
	}
}

// FreezeViewColumns fixes a view's columns when it is created, as PostgreSQL does. SQLite would expand a * anew for
// each query. A comment records the columns' types, which the compiled text no longer shows.
//
//	CREATE VIEW v AS SELECT *, a + 1 AS b FROM t
//	CREATE VIEW v ("a", "b") /* postgres18: numeric, numeric */ AS SELECT "t"."a", ... AS b FROM t
func FreezeViewColumns(l *rewrite.Lowering, view *syntax.CreateView) {
	if l.Columns == nil || view != l.Statement {
		return
	}
	rewrite.Visit(l, func(s *syntax.Select) {
		if l.Selects[s] != nil && l.Selects[s].Columns != nil {
			l.ExpandStars(s)
		}
	})
	qualifyColumns(l)
	columns := slices.Clone(l.Columns)
	for i := range columns {
		if columns[i].Type == builtin.Untyped {
			columns[i].Type = builtin.Text
		}
		// Without a name here, the view's column would be renamed along with the table's.
		if i >= len(view.Columns) {
			view.Columns = append(view.Columns, syntax.Quote(columns[i].Name))
		}
	}
	view.Comment = check.TypesComment(columns)
	view.Remake()
}

// qualifyColumns writes each column with its table, so that the name stays unambiguous if another table gains such a column.
func qualifyColumns(l *rewrite.Lowering) {
	if len(l.Relations) < 2 {
		return
	}
	canQualify := map[*check.Relation]bool{}
	for _, info := range l.Selects {
		for _, r := range info.Relations {
			canQualify[r] = !info.Merges && r.Name != ""
		}
	}
	rewrite.Visit(l, func(e *syntax.Name) {
		if ref := l.References[e]; e.Table == "" && ref.Column != nil && canQualify[ref.Relation] {
			l.Qualify(e)
		}
	})
}
