// Package schema lists the objects of a database, and answers questions about them by parsing their SQL.
//
//	tables, err := schema.OfKind(db, "main", schema.Table)
//	for _, table := range tables {
//		for _, key := range table.ForeignKeys() { ... }
//	}
//
// It is the one place that learns anything from the text in sqlite_master. A LIKE or an instr() on that text
// is wrong twice over: it matches the words of strings and comments, and PRAGMA case_sensitive_like changes LIKE.
//
// Most answers are read from tokens, and so hold for any SQL that SQLite accepts. Only [Object.Parse] and
// [Object.References] need our parser. Where that cannot read an object, its references are too many rather than too few.
package schema

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Database runs a query, and gives its values as text. NULL is empty.
type Database interface {
	Rows(sql string, args ...any) ([][]string, error)
}

// The kinds of object, as sqlite_master spells them. A virtual table is a Table.
const (
	Table   = "table"
	View    = "view"
	Index   = "index"
	Trigger = "trigger"
)

// Object is a row of sqlite_master.
type Object struct {
	// Schema is main, temp, or the name of an attached database.
	Schema string
	// Kind is [Table], [View], [Index] or [Trigger].
	Kind string
	Name string
	// Table is the table or view that an index or a trigger is on. For a table or a view, it is Name.
	Table string
	// SQL is empty for the index that SQLite makes for a PRIMARY KEY or UNIQUE constraint.
	SQL string
}

// Select returns the objects of a schema that meet a condition, oldest first.
// The condition may read the columns type, name and tbl_name. It must not read sql, nor use LIKE.
func Select(db Database, schema, condition string, args ...any) ([]Object, error) {
	rows, err := db.Rows("SELECT type, name, tbl_name, CAST(sql AS TEXT) FROM "+Qualify(schema, "sqlite_master")+
		" WHERE "+condition+" ORDER BY rowid", args...)
	if err != nil {
		return nil, err
	}
	var objects []Object
	for _, row := range rows {
		objects = append(objects, Object{schema, sqltoken.FoldName(row[0]), row[1], row[2], row[3]})
	}
	return objects, nil
}

// All returns every object of a schema, oldest first.
func All(db Database, schema string) ([]Object, error) { return Select(db, schema, "1") }

// OfKind returns the objects of one kind, oldest first.
func OfKind(db Database, schema, kind string) ([]Object, error) {
	return Select(db, schema, "type = ? COLLATE NOCASE", kind)
}

// Find returns the table, view or index of a name, in any case. Triggers have names of their own, and are left out.
func Find(db Database, schema, name string) (_ Object, exists bool, _ error) {
	found, err := Select(db, schema, "type <> 'trigger' COLLATE NOCASE AND name = ? COLLATE NOCASE", name)
	if len(found) == 0 {
		return Object{}, false, err
	}
	return found[0], true, nil
}

// Qualify returns a quoted name, after its quoted schema unless that is empty.
func Qualify(schema, name string) string {
	if schema == "" {
		return sqltoken.QuoteName(name)
	}
	return sqltoken.QuoteName(schema) + "." + sqltoken.QuoteName(name)
}

// QualifiedName returns the object's name as a statement must write it.
func (o Object) QualifiedName() string { return Qualify(o.Schema, o.Name) }

// Is reports whether two values stand for the same object, even if its SQL has changed between them.
func (o Object) Is(other Object) bool {
	return o.Kind == other.Kind && sqltoken.SameName(o.Schema, other.Schema) && sqltoken.SameName(o.Name, other.Name)
}

// Drop returns the statement that drops the object, if it is still there.
func (o Object) Drop() string {
	return "DROP " + strings.ToUpper(o.Kind) + " IF EXISTS " + o.QualifiedName()
}

// Create returns the statement that creates the object again in its schema, which the stored SQL leaves out.
func (o Object) Create() string {
	name := readHead(o.SQL).name
	return o.SQL[:name.Start] + sqltoken.QuoteName(o.Schema) + "." + o.SQL[name.Start:]
}
