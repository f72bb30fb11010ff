package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropPostgresSchemas removes the schemas public and pg_catalog from names, unless a database is attached under that name.
//
//	SELECT pg_catalog.count(*) FROM public.t
//	SELECT count(*) FROM t
func DropPostgresSchemas(l *rewrite.Lowering, n syntax.Node) {
	if schema := schemaOf(n); schema != nil && check.IsPostgresSchema(schema.Name()) && !l.Catalog.HasSchema(schema.Name()) {
		*schema = replacementSchema(l, n)
		n.Remake()
	}
}

// replacementSchema returns "" for most nodes. For a table whose bare name would be taken for a common table
// expression or a temporary table, it returns SQLite's schema, such as main.
func replacementSchema(l *rewrite.Lowering, n syntax.Node) syntax.Ident {
	t, isTable := n.(*syntax.TableName)
	if !isTable || l.Relations[t] == nil || l.Relations[t].Stored() == nil {
		return ""
	}
	first := l.Catalog.Table("", t.Name.Name())
	isHidden := first != nil && first.Schema != l.Relations[t].Stored().Schema
	if !isHidden && !rewrite.HasOne(func(common *syntax.CTE) bool { return common.Name.Is(t.Name.Name()) })(l) {
		return ""
	}
	return syntax.Quote(l.Relations[t].Stored().Schema)
}

// schemaOf returns the field that holds a node's schema, or nil if it has none.
func schemaOf(n syntax.Node) *syntax.Ident {
	switch n := n.(type) {
	case *syntax.Name:
		return &n.Schema
	case *syntax.Star:
		return &n.Schema
	case *syntax.Call:
		return &n.Schema
	case *syntax.TableName:
		return &n.Schema
	case *syntax.TableCall:
		return &n.Schema
	case *syntax.CreateTable:
		return &n.Schema
	case *syntax.CreateView:
		return &n.Schema
	}
	return nil
}
