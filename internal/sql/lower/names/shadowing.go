package names

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// ExpandGroupByAliases replaces an alias in GROUP BY with its expression, where SQLite would take the name for the
// rowid or for a hidden column.
//
//	SELECT id + 1 AS rowid FROM t GROUP BY rowid
//	SELECT id + 1 AS rowid FROM t GROUP BY id + 1
func ExpandGroupByAliases(l *rewrite.Lowering, s *syntax.Select) {
	for i, key := range s.GroupBy {
		name, isName := syntax.Bare(key).(*syntax.Name)
		if !isName || l.References[name].Item == nil {
			continue
		}
		hides := func(r *check.Relation) bool { return r.Column(name.Column.Name()) != nil }
		if check.IsRowid(name.Column) || slices.ContainsFunc(l.Selects[s].Relations, hides) {
			s.GroupBy[i] = rewrite.CopyOf(l, l.References[name].Item.X)
		}
	}
}

// QualifyShadowedTable adds the schema to a table that SQLite would take for the common table expression being defined.
//
//	WITH t AS (SELECT * FROM t)
//	WITH t AS (SELECT * FROM "main".t)
func QualifyShadowedTable(l *rewrite.Lowering, t *syntax.TableName) {
	r := l.Relations[t]
	if r == nil || !r.ShadowedByCTE || t.Schema != "" {
		return
	}
	if r.IsCTE {
		l.RefuseAt(t, "a common table that hides another of its name", "rename one of them")
	}
	if r.Stored() != nil {
		t.Schema = syntax.Quote(r.Stored().Schema)
		t.Remake()
	}
}

// RenameShadowingFunctions renames a function in FROM whose arguments read an outer relation of its own name.
//
//	SELECT (SELECT count(e.key) FROM jsonb_each(e.value) e) FROM jsonb_each(doc) e
//	SELECT (SELECT count("$inner1".key) FROM jsonb_each(e.value) "$inner1") FROM jsonb_each(doc) e
func RenameShadowingFunctions(l *rewrite.Lowering) {
	renamed := map[*check.Relation]bool{}
	rewrite.Visit(l, func(t *syntax.TableCall) {
		if r := l.Relations[t]; r != nil && r.IsFunction() && readsNamesake(l, t, r) {
			t.Alias.Name = l.FreshName("inner")
			t.Remake()
			r.Name, renamed[r] = t.Alias.Name.Name(), true
		}
	})
	if len(renamed) == 0 {
		return
	}
	rewrite.Visit(l, func(n syntax.Node) {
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

// readsNamesake reports whether the arguments of t, whose relation is r, read another relation of the same name.
func readsNamesake(l *rewrite.Lowering, t *syntax.TableCall, r *check.Relation) bool {
	return syntax.Contains(t, func(name *syntax.Name) bool {
		other := l.References[name].Relation
		return other != nil && other != r && sqltoken.SameName(other.Name, r.Name)
	})
}
