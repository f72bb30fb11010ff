// Package index is CREATE INDEX ... USING gin: the terms of documents, the tables that hold them, and their search.
//
//	CREATE INDEX i ON t USING gin (doc jsonb_path_ops) WHERE live
//	CREATE INDEX i ON t (doc) WHERE 'gin jsonb_path_ops' = '' AND (live)
//
// The first statement is stored as the second, which is called the marker: an index of SQLite's that has no rows. It holds the
// name and the definition, SQLite edits it at a rename, and it is dropped with its table. The rest is kept current by
// package track, and can be built again from the marker alone. All of it is a stored format: see docs/indexing.md.
//
// A term is the hash of one fact about a document, such as "the string 'gift' is under the key tags".
// A posting says which rows have a term. A search only narrows the rows down: the query still tests its condition on each.
package index

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/ginmarker"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// The functions that triggers call, and those that only a running statement does.
const (
	TermsFunction  = "jsonb_index_terms"
	UnpackFunction = "jsonb_index_unpack"

	RangesFunction   = "jsonb_index_ranges"
	PostingsFunction = "jsonb_index_postings"
)

// The roles of an index's tables.
const (
	TermsRole    = "terms"
	PostingsRole = "postings"
	RecentRole   = "recent"
)

const kind = track.KindIndex

// Index is the definition of a gin index, as read from its marker.
type Index struct {
	track.Owner
	Name, Table string
	// Documents are the expressions that are indexed, each with its class.
	Documents []syntax.Expr
	Classes   []ginmarker.Class
	// Where is nil unless the index is partial.
	Where syntax.Expr

	tree *syntax.Tree
}

// OwnerOf names the objects that serve an index.
func OwnerOf(schema, name string) track.Owner {
	return track.Owner{Schema: schema, Stem: name + "$gin"}
}

// Read parses a CREATE INDEX. It returns nil unless that is a marker.
func Read(schema, definition string) *Index {
	if !strings.Contains(definition, "'"+ginmarker.Prefix) {
		return nil
	}
	tree, err := syntax.Parse(definition, syntax.Options{})
	marker, isIndex := tree.Root.(*syntax.CreateIndex)
	if err != nil || !isIndex {
		return nil
	}
	name := marker.Name.Name()
	x := &Index{Owner: OwnerOf(schema, name), Name: name, Table: marker.Table.Name.Name(), tree: tree}
	x.Classes, x.Where = ginmarker.Read(marker)
	for _, term := range marker.Terms {
		x.Documents = append(x.Documents, term.X)
	}
	if len(x.Classes) != len(x.Documents) {
		return nil
	}
	return x
}

// List returns the indexes of a schema, current or not.
func List(db track.Database, schemaName string) (indexes []*Index, err error) {
	markers, err := schema.OfKind(db, schemaName, schema.Index)
	for _, marker := range markers {
		if x := Read(schemaName, marker.SQL); x != nil {
			indexes = append(indexes, x)
		}
	}
	return indexes, err
}

// Fault returns why the index is stale, if it is.
func (x *Index) Fault(db track.Database) (track.Fault, error) {
	owners, err := track.List(db, x.Schema)
	for _, o := range owners {
		if o.Owner == x.Owner {
			return o.Fault, nil
		}
	}
	return track.Damaged, err
}

// Current is an index that can be searched.
type Current struct {
	*Index
	// Tracker says how the table's rows are told apart.
	Tracker *track.Tracker
	// SchemaVersion is one at which it was current.
	SchemaVersion int64
}

// Open returns the index ready to search. It returns nil if the index is stale, or if its state cannot be read.
func (x *Index) Open(db track.Database) *Current {
	version, err := db.Rows("PRAGMA " + quote(x.Schema) + ".schema_version")
	if err != nil || len(version) == 0 {
		return nil
	}
	if fault, _ := x.Fault(db); fault != "" {
		return nil
	}
	t, err := x.tracker(db)
	if err != nil {
		return nil
	}
	current := &Current{Index: x, Tracker: t}
	current.SchemaVersion, _ = strconv.ParseInt(version[0][0], 10, 64)
	return current
}

// IDs returns the column that holds the id by which the index knows each row.
func (x *Current) IDs() IDColumn {
	if table := x.Tracker.Table; table.HasRowid {
		return IDColumn{Table: table.Name, Name: table.Key[0].Name}
	}
	return IDColumn{Table: x.Prefix() + "ledger", Name: "id"}
}

// Digest tells the marker from any other that has had its name.
func (x *Index) Digest() string { return DigestOf(x.tree.Source) }

// DigestOf is [Index.Digest] for a marker's definition.
func DigestOf(definition string) string {
	digest := sha256.Sum256([]byte(definition))
	return hex.EncodeToString(digest[:8])
}

// Finder is implemented by package host. It lets the table functions, which cannot import that, use the compiler.
type Finder interface {
	// CompileSearch returns a query of the rows of a table that meet an operator, whose operand
	// is its one parameter. It gives the name of the index that this uses, if there is one.
	CompileSearch(table, column string, operator Operator) (sql, index string, err error)
	// IndexForSearch gives only the index's name. It is called while a statement is planned, and gives none if that would need a lock.
	IndexForSearch(table, column string, operator Operator) string
	// Forget has every statement compiled again.
	Forget()
}

func (x *Index) described() string { return "the index " + excerpt.Quoted(x.Name) }

func quote(name string) string   { return sqltoken.QuoteName(name) }
func literal(text string) string { return sqltoken.QuoteString(text) }
