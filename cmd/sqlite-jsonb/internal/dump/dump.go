// Package dump writes a database as a script that restores it, in SQLite's own SQL.
//
//	err := dump.Write(out, db, nil)
//
// The schema keeps its order, every row its rowid, and a table has its rows before its
// triggers exist. So whatever triggers keep current is restored as it was.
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

// The statements between these lines have been compiled once already, and the command runs them as they are.
const (
	Opening = "-- From here on is SQLite's own SQL, as it was stored."
	Closing = "-- That is the end of the stored SQL."
)

// object is a row of the schema.
type object struct {
	kind, name, sql string
	isAsked         bool // by the patterns
}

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
	_, _ = out.WriteString(Opening + "\n")
	hasVirtual := slices.ContainsFunc(objects, func(o object) bool { return o.kind == "virtual" })
	if hasVirtual {
		d.statement("PRAGMA writable_schema=ON")
	}
	for _, o := range withOwnTablesLast(objects) {
		if err := d.object(o); err != nil {
			return fmt.Errorf("cannot dump %s: %w", sqltoken.QuoteName(o.name), err)
		}
	}
	if hasVirtual {
		d.statement("PRAGMA writable_schema=RESET")
	}
	if len(patterns) == 0 {
		if err := d.settings(); err != nil {
			return err
		}
	}
	_, _ = out.WriteString(Closing + "\n")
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
	SELECT iif(o.sql LIKE 'CREATE VIRTUAL TABLE%%', 'virtual', o.type), o.name, o.sql, (%s) IS TRUE
	FROM main.sqlite_master AS o
	WHERE o.sql IS NOT NULL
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
		objects = append(objects, object{strings.Clone(row[0].Bytes()), strings.Clone(row[1].Bytes()), strings.Clone(row[2].Bytes()), row[3].Int() == 1})
		return nil
	})
	if len(patterns) > 0 {
		objects = selfContained(objects)
	}
	return objects, err
}

// withOwnTablesLast gives SQLite's own tables, which it alone can create, a statement that makes each ready for its rows.
func withOwnTablesLast(objects []object) []object {
	has := func(name string) bool {
		return slices.ContainsFunc(objects, func(o object) bool { return o.name == name })
	}
	ordered := slices.DeleteFunc(slices.Clone(objects), func(o object) bool { return strings.HasPrefix(o.name, "sqlite_") })
	if has("sqlite_sequence") && slices.ContainsFunc(ordered, countsItsRows) {
		ordered = append(ordered, object{kind: "table", name: "sqlite_sequence", sql: "DELETE FROM sqlite_sequence"})
	}
	if has("sqlite_stat1") {
		ordered = append(ordered, object{kind: "table", name: "sqlite_stat1", sql: "ANALYZE sqlite_master"})
	}
	return ordered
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

// A virtual table goes straight into the schema, as it does in sqlite3's dump: its shadow
// tables are restored as ordinary ones, and whoever restores it may lack its module.
const insertVirtual = `INSERT INTO sqlite_master (type, name, tbl_name, rootpage, sql) VALUES ('table', %[1]s, %[1]s, 0, %s)`

func (d dumper) object(o object) error {
	if o.kind == "virtual" {
		d.statement(fmt.Sprintf(insertVirtual, sqltoken.QuoteString(o.name), sqltoken.QuoteString(o.sql)))
		return nil
	}
	if d.statement(o.sql); o.kind == "table" {
		return d.rows(o.name)
	}
	return nil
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
