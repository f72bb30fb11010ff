package schema

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"

// Action is what a foreign key does to the child's rows when their parent row is deleted or its key is changed.
type Action string

// The actions, as SQL spells them.
const (
	NoAction   Action = "NO ACTION"
	Restrict   Action = "RESTRICT"
	SetNull    Action = "SET NULL"
	SetDefault Action = "SET DEFAULT"
	Cascade    Action = "CASCADE"
)

// ForeignKey is a REFERENCES clause of a table, which is called the child.
type ForeignKey struct {
	// Columns are the child's.
	Columns []string
	// Parent is a table of the child's schema. SQLite does not require that it exists.
	Parent string
	// ParentColumns is empty if the clause names none, and so means the parent's primary key.
	ParentColumns      []string
	OnDelete, OnUpdate Action
	// Deferred is true if the key is checked only at COMMIT.
	Deferred bool
	// Offset is that of the word REFERENCES in the child's SQL.
	Offset int
}

// RefersTo reports whether the key's parent is the table of this name.
func (k ForeignKey) RefersTo(table string) bool { return sqltoken.SameName(k.Parent, table) }

// ForeignKeys returns those of a table, in the order in which they are written.
//
// FOREIGN, REFERENCES, ON and DEFERRABLE are reserved words, so each means the same wherever it stands.
// An action or a DEFERRABLE belongs to the last key before it, as in SQLite, even if that is on an earlier column.
func (o Object) ForeignKeys() (keys []ForeignKey) {
	h := readHead(o.SQL)
	r := h.rest
	if o.Kind != Table || h.isVirtual || !r.Accept("(") {
		return nil
	}
	columns := []string{r.Token.Value()} // those to which a REFERENCES would apply
	key := &ForeignKey{}                 // the last that was read
	for r.Token.Kind != sqltoken.End {
		switch {
		case r.Accept(","):
			columns = []string{r.Token.Value()}
		case r.Accept("FOREIGN KEY"):
			columns = readNameList(r)
		case r.At("REFERENCES"):
			keys = append(keys, ForeignKey{Columns: columns, OnDelete: NoAction, OnUpdate: NoAction, Offset: r.Take().Start})
			key = &keys[len(keys)-1]
			key.Parent = r.Take().Value()
			key.ParentColumns = readNameList(r)
		case r.Accept("ON DELETE"):
			key.OnDelete = readAction(r)
		case r.Accept("ON UPDATE"):
			key.OnUpdate = readAction(r)
		case r.Accept("NOT DEFERRABLE"):
			key.Deferred = false
		case r.Accept("DEFERRABLE"):
			key.Deferred = r.Accept("INITIALLY DEFERRED")
		default:
			r.Skip()
		}
	}
	return keys
}

func readAction(r *sqltoken.Reader) Action {
	for _, action := range []Action{Restrict, SetNull, SetDefault, Cascade} {
		if r.Accept(string(action)) {
			return action
		}
	}
	return NoAction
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
