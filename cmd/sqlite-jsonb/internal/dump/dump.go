// Package dump writes a database as a script that restores it, in SQLite's own SQL.
//
//	err := dump.Write(out, db, nil)
//
// Every row keeps its rowid, and triggers come after the rows, so whatever triggers keep current is restored as it was.
package dump

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// object is a row of the schema.
type object struct{ kind, name, sql string }

type dumper struct {
	out *bufio.Writer
	db  *bridge.Conn
}

// Write writes the tables whose names are LIKE one of the patterns, with their indexes and triggers, or for none, everything.
func Write(out *bufio.Writer, db *bridge.Conn, patterns []string) error {
	d := dumper{out, db}
	objects, err := d.objects(patterns)
	if err != nil {
		return err
	}
	d.statement("PRAGMA foreign_keys=OFF")
	d.statement("BEGIN TRANSACTION")
	if err := d.tables(objects); err != nil {
		return err
	}
	d.virtualTables(objects)
	for _, kind := range []string{"index", "view", "trigger"} {
		for _, o := range objects {
			if o.kind == kind {
				d.statement(o.sql)
			}
		}
	}
	if len(patterns) == 0 {
		if err := d.settings(); err != nil {
			return err
		}
	}
	d.statement("COMMIT")
	return nil
}

// statement allows for stored text that ends inside a comment.
func (d dumper) statement(sql string) {
	for _, ending := range []string{";", "\n;", "*/;"} {
		if _, _, isComplete := sqltoken.Cut(sql + ending); isComplete {
			_, _ = d.out.WriteString(sql + ending + "\n") // the writer keeps its first error
			return
		}
	}
	_, _ = d.out.WriteString(sql + ";\n")
}

// A virtual table's shadow tables go with it.
const selectObjects = `
	SELECT iif(o.sql LIKE 'CREATE VIRTUAL TABLE%%', 'virtual', o.type), o.name, o.sql
	FROM main.sqlite_master AS o
	WHERE o.sql IS NOT NULL AND (%s)
	ORDER BY o.rowid`

const matchesPattern = `o.tbl_name LIKE %[1]s OR EXISTS (
	SELECT 1 FROM main.sqlite_master AS v, pragma_table_list(o.name) AS t
	WHERE t.type = 'shadow' AND v.name LIKE %[1]s AND v.sql LIKE 'CREATE VIRTUAL TABLE%%' AND instr(o.name, v.name || '_') = 1)`

func (d dumper) objects(patterns []string) (objects []object, err error) {
	var conditions []string
	for _, pattern := range patterns {
		conditions = append(conditions, fmt.Sprintf(matchesPattern, sqltoken.QuoteString(pattern)))
	}
	query := fmt.Sprintf(selectObjects, cmp.Or(strings.Join(conditions, " OR "), "1"))
	err = d.db.Query(query, func(row []bridge.Value) error {
		objects = append(objects, object{strings.Clone(row[0].Bytes()), strings.Clone(row[1].Bytes()), strings.Clone(row[2].Bytes())})
		return nil
	})
	return objects, err
}

// ownTables are SQLite's, which it alone can create, with what makes each ready for its rows.
var ownTables = []object{
	{name: "sqlite_sequence", sql: "DELETE FROM sqlite_sequence"},
	{name: "sqlite_stat1", sql: "ANALYZE sqlite_master"},
}

func (d dumper) tables(objects []object) error {
	var tables []object
	for _, o := range objects {
		if o.kind == "table" && !strings.HasPrefix(o.name, "sqlite_") {
			tables = append(tables, o)
		}
	}
	for _, own := range ownTables {
		isThere := slices.ContainsFunc(objects, func(o object) bool { return o.name == own.name })
		if isThere && (own.name != "sqlite_sequence" || slices.ContainsFunc(tables, countsItsRows)) {
			tables = append(tables, own)
		}
	}
	for _, table := range tables {
		d.statement(table.sql)
		if err := d.rows(table.name); err != nil {
			return fmt.Errorf("cannot dump %s: %w", sqltoken.QuoteName(table.name), err)
		}
	}
	return nil
}

// countsItsRows reports whether a table brings sqlite_sequence into being, which stays when the last such is dropped.
func countsItsRows(table object) bool {
	for t := sqltoken.Next(table.sql, 0); t.Kind != sqltoken.End; t = sqltoken.Next(table.sql, t.End()) {
		if t.Is("AUTOINCREMENT") {
			return true
		}
	}
	return false
}

// virtualTables writes them straight into the schema, as sqlite3 does: their
// shadow tables are there already, and whoever restores them may lack their modules.
func (d dumper) virtualTables(objects []object) {
	const insert = `INSERT INTO sqlite_master (type, name, tbl_name, rootpage, sql) VALUES ('table', %[1]s, %[1]s, 0, %s)`
	tables := slices.DeleteFunc(slices.Clone(objects), func(o object) bool { return o.kind != "virtual" })
	if len(tables) == 0 {
		return
	}
	d.statement("PRAGMA writable_schema=ON")
	for _, table := range tables {
		d.statement(fmt.Sprintf(insert, sqltoken.QuoteString(table.name), sqltoken.QuoteString(table.sql)))
	}
	d.statement("PRAGMA writable_schema=RESET")
}

func (d dumper) settings() error {
	for _, name := range []string{"user_version", "application_id"} {
		err := d.db.Query("PRAGMA main."+name, func(row []bridge.Value) error {
			if row[0].Int() != 0 {
				d.statement(fmt.Sprintf("PRAGMA %s=%d", name, row[0].Int()))
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
