package check

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// origin says where to look for a column's collation: in a subquery's expression, or in the definition of a table or a
// view. The field expr points into the tree, so it finds whatever a pass has put there since.
type origin struct {
	expr   *syntax.Expr
	table  *Table
	column int
}

// CollationOf returns the name of the collation by which SQLite would sort an expression, or "" if it has none.
// That is the first COLLATE in it, or else the collation of the column that it is.
func (info *Info) CollationOf(e syntax.Expr, catalog Catalog) string {
	return info.collationOf(e, catalog, maxViewDepth)
}

// CollationOfColumn is [Info.CollationOf] for a column of a relation.
func (info *Info) CollationOfColumn(c *Column, catalog Catalog) string {
	return info.collationAt(c.origin, catalog, maxViewDepth)
}

func (info *Info) collationOf(e syntax.Expr, catalog Catalog, viewsLeft int) string {
	if written := firstCollation(e); written != "" {
		return written
	}
	switch e := syntax.Bare(e).(type) {
	case *syntax.Cast:
		return info.collationOf(e.X, catalog, viewsLeft)
	case *syntax.Unary:
		if e.Op == "+" {
			return info.collationOf(e.X, catalog, viewsLeft)
		}
	case *syntax.Name:
		if ref := info.References[e]; ref.Column != nil {
			return info.collationAt(ref.Column.origin, catalog, viewsLeft)
		} else if ref.Item != nil {
			return info.collationOf(ref.Item.X, catalog, viewsLeft)
		}
	}
	return ""
}

// firstCollation returns the first COLLATE in e. Like SQLite, it looks in neither a subquery nor a call's FILTER or
// ORDER BY.
func firstCollation(e syntax.Expr) (name string) {
	syntax.Walk(e, func(n syntax.Node) bool {
		if name != "" {
			return false
		}
		switch n := n.(type) {
		case *syntax.Collate:
			name = n.Collation.Name()
		case *syntax.Call:
			for i := 0; i < len(n.Args) && name == ""; i++ {
				name = firstCollation(n.Args[i])
			}
			return false
		case *syntax.Query:
			return false
		}
		return true
	})
	return name
}

func (info *Info) collationAt(from origin, catalog Catalog, viewsLeft int) string {
	if from.expr != nil {
		return info.collationOf(*from.expr, catalog, viewsLeft)
	}
	if from.table == nil || viewsLeft == 0 {
		return ""
	}
	definitions := catalog.Definitions(from.table)
	if len(definitions) == 0 {
		return ""
	}
	if !from.table.IsView {
		return declaredCollation(definitions[0], from.table.Columns[from.column].Name)
	}
	view, err := Statement(definitions[0], dialect.SQLite, catalog)
	if err != nil || from.column >= len(view.Columns) {
		return ""
	}
	return view.collationAt(view.Columns[from.column].origin, catalog, viewsLeft-1)
}

func declaredCollation(createTable, column string) (name string) {
	tree, _ := syntax.Parse(createTable, syntax.Options{})
	table, isTable := tree.Root.(*syntax.CreateTable)
	if !isTable {
		return ""
	}
	for _, c := range table.Constraints() {
		if c.Kind == syntax.Collation && len(c.Columns) == 1 && c.Columns[0].Is(column) {
			name = c.CollationName()
		}
	}
	return name
}
