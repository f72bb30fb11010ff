package track

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"

// NamesRole is the role of a view that records what the table and its columns are called.
// SQLite edits it at each rename, and unlike the hooks it is still there after the table is dropped.
const NamesRole = "names"

// SQLite renames what is in a common table expression that nothing reads, and does not complain if that is missing.
// Older versions resolve a missing column to the first column of the outermost table, so that must not be the user's.
const namesView = `AS WITH "$unread" AS (
	SELECT EXISTS (SELECT NULL{columns} FROM {table} AS {alias}) FROM sqlite_master AS {alias})
	SELECT NULL WHERE 0`

// RecordNames adds the view from which [RecordedNames] reads what a table and some of its columns were last called.
func (s *Script) RecordNames(table string, columns []string) {
	s.Create("VIEW", NamesRole, s.SQL(namesView, "table", quote(table), "alias", Alias,
		"columns", Joined(columns, "", func(_ int, column string) string { return ", " + Alias + "." + quote(column) })))
}

// RecordedNames reads the view that [Script.RecordNames] made. It returns no names for the zero Object.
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
