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
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Version is the stored format that is written. Owners of format 2 are read too. Format 1 had no ledger, and is package matview's affair.
const Version = 3

// Database is what the package reads a schema through.
type Database = schema.Database

// Owner names the objects that serve one view or index. Its stem lasts through any rename.
type Owner struct{ Schema, Stem string }

// NewOwner returns one whose stem is name, or is like it if a renamed owner has that.
func NewOwner(db Database, schemaName, name string) (Owner, error) {
	o := Owner{schemaName, name}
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

// Objects returns all that serve the owner, oldest first.
func (o Owner) Objects(db Database) ([]schema.Object, error) {
	return schema.Select(db, o.Schema, "instr(lower(name), lower(?)) = 1", o.Prefix())
}

// IsOurs reports whether an object serves some view or index, and is not the user's.
func IsOurs(object schema.Object) bool { return strings.HasPrefix(object.Name, helper.NamePrefix) }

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
	dropOrder := func(object schema.Object) int {
		switch {
		case object.Kind == "table" && !hasTriggers[object.Name]:
			return 0
		case object.Kind == "trigger":
			return 1
		}
		return 2
	}
	slices.SortStableFunc(objects, func(a, b schema.Object) int { return dropOrder(a) - dropOrder(b) })
	for _, object := range objects {
		statements = append(statements, object.Drop())
	}
	return statements, err
}

func quote(name string) string   { return sqltoken.QuoteName(name) }
func literal(text string) string { return sqltoken.QuoteString(text) }

// readerAfter returns a reader of stored SQL, just past the first place where it has a phrase, or else at its end.
func readerAfter(sql, phrase string) *sqltoken.Reader {
	r := sqltoken.NewReader(sql)
	skipPast(r, phrase)
	return r
}

func skipPast(r *sqltoken.Reader, phrase string) {
	for r.Token.Kind != sqltoken.End && !r.Accept(phrase) {
		r.Take()
	}
}
