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

// Version is the stored format that this release writes. It also reads owners of format 2.
// Views of format 1 have no ledger, and only package matview knows them.
const Version = 3

// Database is what the package reads a schema through.
type Database = schema.Database

// Owner is a view or an index, as far as the names of its objects go.
// Stem is the name that it was created under, and stays the same when it is renamed.
type Owner struct{ Schema, Stem string }

// NewOwner returns an owner whose stem is name. If a renamed owner still has that stem, it adds a number.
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

// Prefix starts the name of each of the owner's objects. The digest keeps one owner's prefix from starting another's.
func (o Owner) Prefix() string {
	digest := sha256.Sum256([]byte(sqltoken.FoldName(o.Stem)))
	return helper.NamePrefix + o.Stem + "$" + hex.EncodeToString(digest[:3]) + "$"
}

// Part returns the quoted name of one object, as a trigger or a view must write it.
func (o Owner) Part(role string) string { return quote(o.Prefix() + role) }

// Qualified is [Owner.Part] with the schema, for any other statement.
func (o Owner) Qualified(role string) string { return quote(o.Schema) + "." + o.Part(role) }

// Objects returns the owner's tables, indexes, views and triggers, oldest first.
func (o Owner) Objects(db Database) ([]schema.Object, error) {
	return schema.Select(db, o.Schema, "instr(lower(name), lower(?)) = 1", o.Prefix())
}

// IsOurs reports whether an object serves some view or index, and is not the user's.
func IsOurs(object schema.Object) bool { return strings.HasPrefix(object.Name, helper.NamePrefix) }

// IsListing reports whether an object has the name of one of the two views that list the materialized views.
func IsListing(object schema.Object) bool {
	return object.Kind == schema.View && (object.Name == "jsonb_streams" || object.Name == "jsonb_stream_log")
}

// Remove returns the statements that drop the owner's objects.
//
// SQLite drops no table while a cursor is open, and to roll back a change of schema aborts that cursor.
// So the first statement drops a table without triggers. If it fails, nothing has changed yet, and the cursor lives.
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
	r.SkipPast(phrase)
	return r
}
