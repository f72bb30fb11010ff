package syntax

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// TableConstraint is a constraint of a table or of one of its columns, with the columns that it is on.
type TableConstraint struct {
	*Constraint
	Columns []Ident
}

// Constraints returns those of the table and of its columns. The columns of a CHECK are those that it reads.
func (n *CreateTable) Constraints() (all []TableConstraint) {
	add := func(c *Constraint, columns []Ident) {
		if c.Kind == Check || columns == nil {
			columns = ColumnsIn(c)
		}
		all = append(all, TableConstraint{c, columns})
	}
	for _, definition := range n.Definitions {
		switch definition := definition.(type) {
		case *Constraint:
			add(definition, nil)
		case *ColumnDef:
			for _, c := range definition.Constraints {
				add(c, []Ident{definition.Name})
			}
		}
	}
	return all
}

// ColumnsIn returns the names of the columns in n, each once.
func ColumnsIn(n Node) (columns []Ident) {
	seen := map[string]bool{}
	Walk(n, func(inner Node) bool {
		if name, ok := inner.(*Name); ok && !seen[name.Column.Key()] {
			columns, seen[name.Column.Key()] = append(columns, name.Column), true
		}
		return true
	})
	return columns
}

// CollationName returns the name after COLLATE, without its quotes, for a constraint of that kind in SQLite's syntax.
func (n *Constraint) CollationName() string { return sqltoken.Next(n.Head, len("COLLATE")).Value() }

// IsKey reports whether c is a primary key or a unique constraint.
func (c TableConstraint) IsKey() bool { return c.Kind == PrimaryKey || c.Kind == Unique }

// NameOn returns the constraint's name. If it has none, that is the one that PostgreSQL would give it on a table.
func (c TableConstraint) NameOn(table string) string {
	switch {
	case c.Name != "":
		return c.Name.Name()
	case c.Kind == PrimaryKey, c.Kind == Check && len(c.Columns) != 1:
		return ImpliedName(table, nil, nameEndings[c.Kind])
	}
	return ImpliedName(table, c.Columns, nameEndings[c.Kind])
}

var nameEndings = map[ConstraintKind]string{
	PrimaryKey: "pkey", Unique: "key", ForeignKey: "fkey", Check: "check", NotNull: "not_null",
}

// ImpliedName returns a name such as orders_customer_id_idx. To fit PostgreSQL's 63 bytes, the longer part is cut.
func ImpliedName(table string, columns []Ident, ending string) string {
	const longest = 63
	middle := ""
	for _, column := range columns {
		middle += "_" + column.NameIn(dialect.Postgres18)
	}
	for len(table)+len(middle)+len("_"+ending) > longest {
		if len(table) >= len(middle) {
			table = table[:len(table)-1]
		} else {
			middle = middle[:len(middle)-1]
		}
	}
	return strings.ToValidUTF8(table+middle, "") + "_" + ending
}
