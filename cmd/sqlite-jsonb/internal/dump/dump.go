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
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// The statements between these lines have been compiled once already, and the command runs them as they are.
const (
	Opening = "-- From here on is SQLite's own SQL, as it was stored."
	Closing = "-- That is the end of the stored SQL."
)

// object is a row of sqlite_master.
type object struct {
	schema.Object
	// isAsked is true if one of the patterns matches it, or there are none.
	isAsked bool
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
	hasVirtual := slices.ContainsFunc(objects, object.IsVirtual)
	if hasVirtual {
		d.statement("PRAGMA writable_schema=ON")
	}
	for _, o := range withOwnTablesLast(objects) {
		if err := d.object(o); err != nil {
			return fmt.Errorf("cannot dump %s: %w", sqltoken.QuoteName(o.Name), err)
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

const selectObjects = `SELECT type, name, tbl_name, sql, (%s) IS TRUE FROM main.sqlite_master WHERE sql IS NOT NULL ORDER BY rowid`

// objects returns those to be dumped, oldest first.
func (d dumper) objects(patterns []string) (objects []object, err error) {
	var conditions []string
	for _, pattern := range patterns {
		// Both sides are in lower case, so that PRAGMA case_sensitive_like changes nothing.
		conditions = append(conditions, "lower(tbl_name) LIKE "+sqltoken.QuoteString(sqltoken.FoldName(pattern)))
	}
	query := fmt.Sprintf(selectObjects, cmp.Or(strings.Join(conditions, " OR "), "1"))
	err = d.db.Query(query, func(row []bridge.Value) error {
		text := func(column int) string { return strings.Clone(row[column].Bytes()) }
		stored := schema.Object{Schema: "main", Kind: text(0), Name: text(1), Table: text(2), SQL: text(3)}
		objects = append(objects, object{stored, row[4].Int() == 1})
		return nil
	})
	if err != nil || len(patterns) == 0 {
		return objects, err
	}
	if err := d.askForShadowTables(objects); err != nil {
		return nil, err
	}
	return selfContained(objects), nil
}

// askForShadowTables marks the tables in which a virtual table that is asked for keeps its rows.
func (d dumper) askForShadowTables(objects []object) error {
	for _, owner := range objects {
		if !owner.isAsked || !owner.IsVirtual() {
			continue
		}
		const ofOwner = `SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'shadow' AND instr(name, ? || '_') = 1`
		shadows, err := d.db.Texts(ofOwner, owner.Name)
		if err != nil {
			return err
		}
		for i, o := range objects {
			objects[i].isAsked = o.isAsked || slices.Contains(shadows, o.Name)
		}
	}
	return nil
}

// withOwnTablesLast gives SQLite's own tables, which it alone can create, a statement that makes each ready for its rows.
func withOwnTablesLast(objects []object) []object {
	has := func(name string) bool {
		return slices.ContainsFunc(objects, func(o object) bool { return o.Name == name })
	}
	ordered := slices.DeleteFunc(slices.Clone(objects), func(o object) bool { return strings.HasPrefix(o.Name, "sqlite_") })
	// sqlite_sequence outlives the last table with AUTOINCREMENT, but a restore creates it only for such a table.
	if has("sqlite_sequence") && slices.ContainsFunc(ordered, object.HasAutoincrement) {
		ordered = append(ordered, ownTable("sqlite_sequence", "DELETE FROM sqlite_sequence"))
	}
	if has("sqlite_stat1") {
		ordered = append(ordered, ownTable("sqlite_stat1", "ANALYZE sqlite_master"))
	}
	return ordered
}

func ownTable(name, preparation string) object {
	return object{Object: schema.Object{Kind: schema.Table, Name: name, SQL: preparation}}
}

// A virtual table goes straight into the schema, as it does in sqlite3's dump: its shadow
// tables are restored as ordinary ones, and whoever restores it may lack its module.
const insertVirtual = `INSERT INTO sqlite_master (type, name, tbl_name, rootpage, sql) VALUES ('table', %[1]s, %[1]s, 0, %s)`

func (d dumper) object(o object) error {
	if o.IsVirtual() {
		d.statement(fmt.Sprintf(insertVirtual, sqltoken.QuoteString(o.Name), sqltoken.QuoteString(o.SQL)))
		return nil
	}
	if d.statement(o.SQL); o.Kind == schema.Table {
		return d.rows(o.Name)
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
