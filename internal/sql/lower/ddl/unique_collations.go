package ddl

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CollateUniqueColumns gives a unique column the collation of its type, where one value has several spellings.
// It is on the column, since a foreign key takes no index with another collation. The table then needs the extension.
//
//	n numeric UNIQUE
//	n numeric UNIQUE COLLATE pg_numeric
func CollateUniqueColumns(l *rewrite.Lowering) {
	switch s := l.Statement.(type) {
	case *syntax.CreateTable:
		keyed := map[string]bool{}
		for _, c := range s.Constraints() {
			for _, name := range c.Columns {
				keyed[name.Key()] = keyed[name.Key()] || c.IsKey()
			}
		}
		rewrite.Visit(l, func(column *syntax.ColumnDef) {
			if name := collationOfColumn(column.Type); name != "" && keyed[column.Name.Key()] {
				column.Constraints = append(
					column.Constraints,
					&syntax.Constraint{Kind: syntax.Collation, Head: "COLLATE " + name},
				)
			}
		})
	case *syntax.CreateIndex:
		for _, term := range s.Terms {
			column := l.References[syntax.Bare(term.X)].Column
			if s.Unique && column != nil && collationOfColumn(column.Declared) != "" {
				term.X = &syntax.Collate{X: term.X, Collation: syntax.Ident(collationOfColumn(column.Declared))}
			}
		}
	}
}

// collationOfColumn returns none for a numeric that has a scale or is a REAL, nor for arrays, which have one spelling.
func collationOfColumn(declared string) string {
	t := check.DeclaredType(declared)
	isOneNumber := t == builtin.Numeric && (strings.Contains(declared, "(") || builtin.AffinityOf(declared) != "TEXT")
	if isOneNumber || t.IsArray() {
		return ""
	}
	name, _ := builtin.CollationOf(t)
	return name
}
