package track

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"

// NamesRole is that of a view that keeps up with renames, and that outlives the table where the hooks do not.
const NamesRole = "names"

// SQLite renames what is in a common table that nothing reads, and does not mind if that is missing.
// Older versions take a missing column for the first of the outermost table, which must therefore be another.
const namesView = `AS WITH "$unread" AS (
	SELECT EXISTS (SELECT NULL{columns} FROM {table} AS {alias}) FROM sqlite_master AS {alias})
	SELECT NULL WHERE 0`

// RecordNames adds the view from which [RecordedNames] reads what a table and some of its columns were last called.
func (s *Script) RecordNames(table string, columns []string) {
	s.Create("VIEW", NamesRole, s.SQL(namesView, "table", quote(table), "alias", Alias,
		"columns", Joined(columns, "", func(_ int, column string) string { return ", " + Alias + "." + quote(column) })))
}

// RecordedNames gives none if there is no such view.
func RecordedNames(view schema.Object) (table string, columns []string) {
	r := readerAfter(view.SQL, "SELECT NULL")
	for r.Accept(",") {
		r.Take()
		r.Expect(".")
		columns = append(columns, r.Take().Value())
	}
	r.Expect("FROM")
	return r.Token.Value(), columns
}
