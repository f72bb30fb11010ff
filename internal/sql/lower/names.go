package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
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
	rewrite(l, func(e *syntax.Star) syntax.Node {
		ref := l.References[e]
		if !ref.Respell {
			return e
		}
		column := l.column(ref.Relation, ref.Column) // the e.* of json_agg(e.*)
		if conversion, found := l.Conversions[e]; found {
			l.Conversions[column] = conversion
		}
		return column
	})
}

// dropSchemas takes off the schemas that every PostgreSQL database has, and SQLite's do not.
//
//	SELECT pg_catalog.count(*) FROM public.t
//	SELECT count(*) FROM t
func (l *lowering) dropSchemas() {
	visit(l, func(n syntax.Node) {
		if schema := schemaOf(n); schema != nil && check.IsPostgresSchema(schema.Name()) && !l.catalog.HasSchema(schema.Name()) {
			*schema = l.schemaPastCTE(n)
			n.Remake()
		}
	})
}

// schemaPastCTE returns SQLite's schema for a table whose bare name would be a common table's, or else nothing.
func (l *lowering) schemaPastCTE(n syntax.Node) syntax.Ident {
	t, isTable := n.(*syntax.TableName)
	if !isTable || l.Relations[t] == nil || l.Relations[t].Stored() == nil {
		return ""
	}
	if !hasOne(func(common *syntax.CTE) bool { return common.Name.Is(t.Name.Name()) })(l) {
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

// unhideRelations renames a function in FROM whose arguments read an outer relation of its own name.
//
//	SELECT (SELECT count(e.key) FROM jsonb_each(e.value) e) FROM jsonb_each(doc) e
//	SELECT (SELECT count("$inner1".key) FROM jsonb_each(e.value) "$inner1") FROM jsonb_each(doc) e
func (l *lowering) unhideRelations() {
	renamed := map[*check.Relation]bool{}
	visit(l, func(t *syntax.TableCall) {
		if r := l.Relations[t]; r != nil && r.IsFunction() && l.readsNamesake(t, r) {
			t.Alias.Name = l.freshName("inner")
			t.Remake()
			r.Name, renamed[r] = t.Alias.Name.Name(), true
		}
	})
	if len(renamed) == 0 {
		return
	}
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Name:
			if r := l.References[n].Relation; n.Table != "" && renamed[r] {
				n.Table = syntax.Quote(r.Name)
				n.Remake()
			}
		case *syntax.Star:
			if columns := l.Stars[n]; n.Table != "" && len(columns) > 0 && renamed[columns[0].Relation] {
				n.Table = syntax.Quote(columns[0].Relation.Name)
				n.Remake()
			}
		}
	})
}

func (l *lowering) readsNamesake(t *syntax.TableCall, r *check.Relation) (found bool) {
	syntax.Walk(t, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Name); ok {
			other := l.References[name].Relation
			found = found || other != nil && other != r && sqltoken.SameName(other.Name, r.Name)
		}
		return !found
	})
	return found
}
