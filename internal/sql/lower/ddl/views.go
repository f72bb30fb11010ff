package ddl

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropOrReplace removes OR REPLACE from a CREATE VIEW. Package migrate has dropped the old view by now.
func DropOrReplace(l *rewrite.Lowering, view *syntax.CreateView) {
	if view.OrReplace && view == l.Statement {
		view.OrReplace = false
		view.Remake()
	}
}

// FreezeViewColumns has a view keep the columns that it has today, and their types, which its compiled text would not show.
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
		if i >= len(view.Columns) { // or SQLite would rename it along with a table's column
			view.Columns = append(view.Columns, syntax.Quote(columns[i].Name))
		}
	}
	view.Comment = check.TypesComment(columns)
	view.Remake()
}

// qualifyColumns keeps a view's names from being taken for a column that some table gains later.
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
