package refusals

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// SystemCatalogs refuses PostgreSQL's system tables and columns, such as pg_class and ctid. SQLite would only say that
// they do not exist.
func SystemCatalogs(l *rewrite.Lowering) {
	_, isDrop := l.Statement.(*syntax.Drop)
	for _, written := range l.Written() {
		if t, isTable := written.(*syntax.TableName); isTable && !isDrop && isSystemCatalog(l, t) {
			l.RefuseAt(t, "the system catalog "+excerpt.Plain(t.Name.Name()), "read sqlite_master, or pragma_table_info")
		}
	}
	for _, written := range l.Written() {
		if name, isName := written.(*syntax.Name); isName {
			if instead := insteadOfSystemColumn[name.Column.Key()]; instead != "" && isUndefined(l, name) {
				l.RefuseAt(name, "the system column "+name.Column.Key(), instead)
			}
		}
	}
}

func isSystemCatalog(l *rewrite.Lowering, t *syntax.TableName) bool {
	r := l.Relations[t]
	hasSystemName := t.Schema.Is("information_schema") || strings.HasPrefix(t.Name.Key(), "pg_")
	return hasSystemName && r != nil && !r.IsCTE && r.Stored() == nil
}

var insteadOfSystemColumn = map[string]string{
	"ctid": "use the primary key", "xmin": "keep a version in a column", "tableoid": "name the table",
	"xmax": "to tell an insert from an update, have DO UPDATE set a column",
}

// isUndefined reports whether a name is sure to be neither a column nor an alias.
func isUndefined(l *rewrite.Lowering, name *syntax.Name) bool {
	isAlias := func(item *syntax.Item) bool { return item.Alias.Is(name.Column.Name()) }
	for _, r := range l.Relations {
		if _, complete := r.Columns(); !complete {
			return false
		}
	}
	return l.References[name].Column == nil && !rewrite.HasOne(isAlias)(l) && !rewrite.Has[*syntax.ColumnDef](l)
}
