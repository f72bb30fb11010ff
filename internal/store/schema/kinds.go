package schema

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// head is the start of a CREATE statement, up to and including the name of what it creates.
type head struct {
	isVirtual, isUnique bool
	name                sqltoken.Token
	// rest is at the token after the name.
	rest *sqltoken.Reader
}

// readHead also takes TEMP, IF NOT EXISTS and a schema, although SQLite stores none of them.
func readHead(sql string) head {
	r := sqltoken.NewReader(sql)
	r.Accept("CREATE")
	_ = r.Accept("TEMP") || r.Accept("TEMPORARY")
	h := head{isVirtual: r.Accept("VIRTUAL"), isUnique: r.Accept("UNIQUE"), rest: r}
	r.Take() // TABLE, VIEW, INDEX or TRIGGER
	r.Accept("IF NOT EXISTS")
	_, h.name = r.TakeQualified()
	return h
}

// hasPhrase reports whether some keywords and symbols follow one another outside strings, quotes and comments.
func (o Object) hasPhrase(phrase string) bool { return sqltoken.NewReader(o.SQL).SkipPast(phrase) }

// IsVirtual reports whether the object is a virtual table.
func (o Object) IsVirtual() bool { return readHead(o.SQL).isVirtual }

// Module returns the module of a virtual table, as it is written but without quotes. It is empty for anything else.
func (o Object) Module() string {
	h := readHead(o.SQL)
	if !h.isVirtual || !h.rest.Accept("USING") {
		return ""
	}
	return h.rest.Token.Value()
}

// IsUnique reports whether the object is a unique index. The index of a constraint always is.
func (o Object) IsUnique() bool {
	return o.Kind == Index && (o.SQL == "" || readHead(o.SQL).isUnique)
}

// IsPartial reports whether the object is an index with a WHERE clause.
func (o Object) IsPartial() bool {
	return o.Kind == Index && o.hasPhrase("WHERE") // an index can hold no subquery, so no other WHERE
}

// ColumnNames returns those of an ordinary table, in order.
func (o Object) ColumnNames() (names []string) {
	h := readHead(o.SQL)
	r := h.rest
	if o.Kind != Table || h.isVirtual {
		return nil
	}
	// A table constraint starts with a reserved word, and no column follows one.
	constraints := []string{"CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"}
	for more := r.Accept("("); more && !slices.ContainsFunc(constraints, r.At); more = r.Accept(",") {
		names = append(names, r.Take().Value())
		r.SkipItem()
	}
	return names
}

// HasAutoincrement reports whether the object is a table that keeps its counter in sqlite_sequence.
func (o Object) HasAutoincrement() bool {
	return o.Kind == Table && !o.IsVirtual() && o.hasPhrase("AUTOINCREMENT")
}
