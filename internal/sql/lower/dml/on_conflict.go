package dml

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// LowerOnConstraint replaces the name of a constraint in ON CONFLICT with its columns.
//
//	ON CONFLICT ON CONSTRAINT t_pkey
//	ON CONFLICT (id)
func LowerOnConstraint(l *rewrite.Lowering, b *syntax.Insert) {
	for _, upsert := range b.Upserts {
		table := l.Relations[b.Table].Stored()
		if upsert.Constraint == "" || table == nil {
			continue
		}
		for _, column := range keyNamed(l, table, upsert.Constraint) {
			upsert.Target = append(upsert.Target, &syntax.SortTerm{X: &syntax.Name{Column: column}})
		}
		if upsert.Target == nil {
			l.Fail(rewrite.PlaceOf(upsert), sqlstate.UndefinedObject,
				"the table has no primary key or unique constraint %s", excerpt.Quoted(upsert.Constraint.Name()))
		}
		upsert.Constraint = ""
		upsert.Remake()
	}
}

// keyNamed returns the columns of the primary key or the unique constraint that has a name, or nil. It looks at unique
// indexes too, since ALTER TABLE ADD CONSTRAINT is stored as one.
func keyNamed(l *rewrite.Lowering, table *check.StoredTable, name syntax.Ident) []syntax.Ident {
	constraints, indexes := l.DefinitionsOf(table)
	for _, c := range constraints {
		if c.IsKey() && name.Is(c.NameOn(table.Name)) {
			return c.Columns
		}
	}
	for _, index := range indexes {
		if index.Unique && index.Where == nil && name.Is(index.Name.Name()) {
			return syntax.ColumnsIn(index)
		}
	}
	return nil
}

// SeparateUpserts adds a WHERE that keeps SQLite from reading ON CONFLICT as the ON of a join.
//
//	INSERT INTO t SELECT * FROM f(x) ON CONFLICT DO NOTHING
//	INSERT INTO t SELECT * FROM f(x) WHERE 1 ON CONFLICT DO NOTHING
func SeparateUpserts(_ *rewrite.Lowering, s *syntax.Insert) {
	if s.Source == nil || s.Upserts == nil {
		return
	}
	if last := check.EndsInTable(s.Source); last != nil {
		last.Where = syntax.NewInt(1)
	}
}
