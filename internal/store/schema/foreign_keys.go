package schema

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"

// ForeignKey is a REFERENCES clause of a table, which is called the child.
type ForeignKey struct {
	// Columns are the child's.
	Columns []string
	// Parent is a table of the child's schema. SQLite does not require that it exists.
	Parent string
	// ParentColumns is empty if the clause names none, and so means the parent's primary key.
	ParentColumns []string
	// Offset is that of the word REFERENCES in the child's SQL.
	Offset int
}

// RefersTo reports whether the key's parent is the table of this name.
func (k ForeignKey) RefersTo(table string) bool { return sqltoken.SameName(k.Parent, table) }

// ForeignKeys returns those of a table, in the order in which they are written.
//
// FOREIGN and REFERENCES are reserved words, so each means the same wherever it stands.
func (o Object) ForeignKeys() (keys []ForeignKey) {
	h := readHead(o.SQL)
	r := h.rest
	if o.Kind != Table || h.isVirtual || !r.Accept("(") {
		return nil
	}
	columns := []string{r.Token.Value()} // those to which a REFERENCES would apply
	for r.Token.Kind != sqltoken.End {
		switch {
		case r.Accept(","):
			columns = []string{r.Token.Value()}
		case r.Accept("FOREIGN KEY"):
			columns = readNameList(r)
		case r.At("REFERENCES"):
			key := ForeignKey{Columns: columns, Offset: r.Take().Start}
			key.Parent = r.Take().Value()
			key.ParentColumns = readNameList(r)
			keys = append(keys, key)
		default:
			r.Skip()
		}
	}
	return keys
}

// readNameList reads names in parentheses, if those are next. Old databases may have COLLATE or DESC after a name.
func readNameList(r *sqltoken.Reader) (names []string) {
	if !r.At("(") {
		return nil
	}
	for r.Token.Kind != sqltoken.End && !r.Accept(")") {
		if t := r.Take(); t.Is("(") || t.Is(",") {
			names = append(names, r.Take().Value())
		}
	}
	return names
}
