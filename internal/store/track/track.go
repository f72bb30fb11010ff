// Package track follows the rows of a table with triggers, for an owner that keeps something
// derived from each row: a materialized view or an index.
//
//	table, err := track.Inspect(db, "main", "orders")
//	t := track.Tracker{Script: track.Script{Owner: owner}, Table: table, Reads: []string{"doc"}}
//	t.CreateLedger("terms BLOB")
//	t.Install(description, track.Maintenance{Expand: ..., Retract: ...})
//	run(t.Statements)
//
// The ledger has an entry for each row, and to delete an entry retracts what the row produced. The hooks are
// the triggers on the table. Nothing else may read the table, so that a tool can drop and rebuild it.
// The owner is then stale, which [List] reports. All of this is a stored format: see docs/materialized-views.md.
package track

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Version is that of the stored format.
const Version = 2

// Database runs a query, and gives its values as text. NULL is empty.
type Database interface {
	Rows(sql string, args ...any) ([][]string, error)
}

// Owner names the objects that serve one view or index. Its stem lasts through any rename.
type Owner struct{ Schema, Stem string }

// NewOwner returns one whose stem is name, or is like it if a renamed owner has that.
func NewOwner(db Database, schema, name string) (Owner, error) {
	o := Owner{schema, name}
	for n := 2; ; n++ {
		objects, err := o.Objects(db)
		if len(objects) == 0 {
			return o, err
		}
		o.Stem = name + "_" + strconv.Itoa(n)
	}
}

// Prefix starts the name of each object. The digest keeps one stem's from starting another's.
func (o Owner) Prefix() string {
	digest := sha256.Sum256([]byte(sqltoken.FoldName(o.Stem)))
	return helper.NamePrefix + o.Stem + "$" + hex.EncodeToString(digest[:3]) + "$"
}

// Part returns the quoted name of one object, as a trigger or a view must write it.
func (o Owner) Part(role string) string { return quote(o.Prefix() + role) }

// Qualified is [Owner.Part] with the schema, for any other statement.
func (o Owner) Qualified(role string) string { return quote(o.Schema) + "." + o.Part(role) }

// Master returns the name by which a view of the owner's reads its own schema's sqlite_master.
func (o Owner) Master() string {
	if o.Schema == "temp" {
		return "sqlite_temp_master"
	}
	return "sqlite_master"
}

// Object is a row of sqlite_master.
type Object struct{ Schema, Kind, Name, Table, SQL string }

// Objects returns those of a schema that meet a condition, oldest first.
func Objects(db Database, schema, condition string, args ...any) (found []Object, err error) {
	rows, err := db.Rows("SELECT type, name, tbl_name, sql FROM "+quote(schema)+".sqlite_master WHERE "+
		condition+" ORDER BY rowid", args...)
	for _, row := range rows {
		found = append(found, Object{schema, row[0], row[1], row[2], row[3]})
	}
	return found, err
}

// Objects returns all that serve the owner.
func (o Owner) Objects(db Database) ([]Object, error) {
	return Objects(db, o.Schema, "instr(lower(name), lower(?)) = 1", o.Prefix())
}

// Drop returns the statement that drops it.
func (o Object) Drop() string {
	return "DROP " + o.Kind + " IF EXISTS " + quote(o.Schema) + "." + quote(o.Name)
}

// Create returns the statement that makes an index or a trigger again. SQLite stores that without its schema.
func (o Object) Create() string {
	r := sqltoken.NewReader(o.SQL)
	r.Accept("CREATE")
	r.Accept("UNIQUE")
	r.Take()
	return o.SQL[:r.Token.Start] + quote(o.Schema) + "." + o.SQL[r.Token.Start:]
}

// Remove returns the statements that drop all that serves the owner.
//
// SQLite drops no table while a cursor is open, and to roll back a change of schema aborts the cursor.
// So the first is of a table without triggers, which fails before anything has changed.
func (o Owner) Remove(db Database) (statements []string, err error) {
	objects, err := o.Objects(db)
	hasTriggers := map[string]bool{}
	for _, object := range objects {
		hasTriggers[object.Table] = hasTriggers[object.Table] || object.Kind == "trigger"
	}
	turn := func(object Object) int {
		switch {
		case object.Kind == "table" && !hasTriggers[object.Name]:
			return 0
		case object.Kind == "trigger":
			return 1
		}
		return 2
	}
	slices.SortStableFunc(objects, func(a, b Object) int { return turn(a) - turn(b) })
	for _, object := range objects {
		statements = append(statements, object.Drop())
	}
	return statements, err
}

func quote(name string) string   { return sqltoken.QuoteName(name) }
func literal(text string) string { return sqltoken.QuoteString(text) }
