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
//	CREATE VIEW v ("a", "b") /* postgres18: numeric, numeric */ AS SELECT "t"."a", ... AS b FROM t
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
	l.qualifyColumns()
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
func (l *lowering) qualifyColumns() {
	if len(l.Relations) < 2 {
		return
	}
	canQualify := map[*check.Relation]bool{}
	for _, info := range l.Selects {
		for _, r := range info.Relations {
			canQualify[r] = !info.Merges && r.Name != ""
		}
	}
	visit(l, func(e *syntax.Name) {
		if ref := l.References[e]; e.Table == "" && ref.Column != nil && canQualify[ref.Relation] {
			ref.Respell = true
			l.References[e], l.HasRespelledNames = ref, true
		}
	})
}

// refuseCatalogs names PostgreSQL's own tables, of which SQLite would only say that they are missing.
func (l *lowering) refuseCatalogs() {
	_, isDrop := l.root.(*syntax.Drop)
	for _, written := range l.Written() {
		if t, isTable := written.(*syntax.TableName); isTable && !isDrop && l.isSystemCatalog(t) {
			l.refuse(t, "the system catalog "+excerpt.Plain(t.Name.Name()), "read sqlite_master, or pragma_table_info")
		}
	}
	for _, written := range l.Written() {
		if name, isName := written.(*syntax.Name); isName {
			if instead := insteadOfSystemColumn[name.Column.Key()]; instead != "" && l.isUnknown(name) {
				l.refuse(name, "the system column "+name.Column.Key(), instead)
			}
		}
	}
}

func (l *lowering) isSystemCatalog(t *syntax.TableName) bool {
	r := l.Relations[t]
	isSystems := t.Schema.Is("information_schema") || strings.HasPrefix(t.Name.Key(), "pg_")
	return isSystems && r != nil && !r.IsCTE && r.Stored() == nil
}

var insteadOfSystemColumn = map[string]string{
	"ctid": "use the primary key", "xmin": "keep a version in a column", "tableoid": "name the table",
	"xmax": "to tell an insert from an update, have DO UPDATE set a column",
}

// isUnknown reports whether a name is sure to be no column and no alias.
func (l *lowering) isUnknown(name *syntax.Name) bool {
	isAlias := func(item *syntax.Item) bool { return item.Alias.Is(name.Column.Name()) }
	for _, r := range l.Relations {
		if _, complete := r.Columns(); !complete {
			return false
		}
	}
	return l.References[name].Column == nil && !hasOne(isAlias)(l) && !has[*syntax.ColumnDef](l)
}
