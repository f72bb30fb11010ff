package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropPostgresSchemas takes off the schemas that every PostgreSQL database has, and SQLite's do not.
//
//	SELECT pg_catalog.count(*) FROM public.t
//	SELECT count(*) FROM t
func DropPostgresSchemas(l *rewrite.Lowering) {
	rewrite.Visit(l, func(n syntax.Node) {
		if schema := schemaOf(n); schema != nil && check.IsPostgresSchema(schema.Name()) && !l.Catalog.HasSchema(schema.Name()) {
			*schema = schemaPastCTE(l, n)
			n.Remake()
		}
	})
}

// schemaPastCTE returns SQLite's schema for a table whose bare name would be a common table's, or else nothing.
func schemaPastCTE(l *rewrite.Lowering, n syntax.Node) syntax.Ident {
	t, isTable := n.(*syntax.TableName)
	if !isTable || l.Relations[t] == nil || l.Relations[t].Stored() == nil {
		return ""
	}
	if !rewrite.HasOne(func(common *syntax.CTE) bool { return common.Name.Is(t.Name.Name()) })(l) {
		return ""
	}
	return syntax.Quote(l.Relations[t].Stored().Schema)
}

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
