package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// respellNames writes out the names that SQLite would take for something else.
//
//	SELECT e, value FROM t, jsonb_path_query(doc, '$[*]') e
//	SELECT "e"."value", "t"."value" FROM t, jsonb_path_query(doc, '$[*]') e
func (l *lowering) respellNames() {
	rewrite(l, func(e *syntax.Name) syntax.Node {
		ref := l.References[e]
		if !ref.Respell {
			return e
		}
		respelled := l.column(ref.Relation, ref.Column)
		e.Schema, e.Table, e.Column = "", respelled.Table, respelled.Column
		e.Remake()
		return e
	})
}

// dropSchemas takes off the schemas that every PostgreSQL database has, and SQLite's do not.
//
//	SELECT pg_catalog.count(*) FROM public.t
//	SELECT count(*) FROM t
func (l *lowering) dropSchemas() {
	visit(l, func(n syntax.Node) {
		if schema := schemaOf(n); schema != nil && check.IsPostgresSchema(schema.Name()) && !l.catalog.HasSchema(schema.Name()) {
			*schema = ""
			n.Remake()
		}
	})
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
