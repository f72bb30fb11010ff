package ddl

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CollateUniqueColumns gives a unique column the collation of its type if equal values can be stored as different text,
// like 1.0 and 1.00. The table then needs the extension.
//
// In CREATE TABLE the collation goes on the column and not on the key, because a foreign key can use an index only if
// that has the column's own collation.
//
//	n numeric UNIQUE
//	n numeric UNIQUE COLLATE pg_numeric
func CollateUniqueColumns(l *rewrite.Lowering) {
	switch s := l.Statement.(type) {
	case *syntax.CreateTable:
		isUnique := map[string]bool{}
		for _, c := range s.Constraints() {
			for _, name := range c.Columns {
				isUnique[name.Key()] = isUnique[name.Key()] || c.IsKey()
			}
		}
		rewrite.Visit(l, func(column *syntax.ColumnDef) {
			if name := collationOfColumn(column.Type); name != "" && isUnique[column.Name.Key()] {
				column.Constraints = append(column.Constraints, &syntax.Constraint{Kind: syntax.Collation, Head: "COLLATE " + name})
			}
		})
	case *syntax.CreateIndex:
		for _, term := range s.Terms {
			column := l.References[syntax.Bare(term.X)].Column
			if s.Unique && column != nil && collationOfColumn(column.Declared) != "" {
				collation := syntax.Ident(collationOfColumn(column.Declared))
				term.X = l.Typed(&syntax.Collate{X: term.X, Collation: collation}, column.Type)
			}
		}
	}
}

// collationOfColumn returns the collation that a unique column of a declared type needs, or "". An array needs none,
// nor does a numeric that has a scale or is stored as a REAL: each value of those is stored in one way.
func collationOfColumn(declared string) string {
	t := check.DeclaredType(declared)
	isFixedNumeric := t == builtin.Numeric && (strings.Contains(declared, "(") || builtin.AffinityOf(declared) != "TEXT")
	if isFixedNumeric || t.IsArray() {
		return ""
	}
	name, _ := builtin.CollationOf(t)
	return name
}
