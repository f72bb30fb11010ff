package dml

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// SeparateUpserts keeps SQLite from taking ON CONFLICT for the ON of a join.
//
//	INSERT INTO t SELECT * FROM f(x) ON CONFLICT DO NOTHING
//	INSERT INTO t SELECT * FROM f(x) WHERE 1 ON CONFLICT DO NOTHING
func SeparateUpserts(l *rewrite.Lowering) {
	rewrite.Visit(l, func(s *syntax.Insert) {
		if s.Source == nil || s.Upserts == nil {
			return
		}
		if last := check.EndsInTable(s.Source); last != nil {
			last.Where = syntax.NewInt(1)
		}
	})
}

// LowerOnConstraint looks up the columns of a constraint.
//
//	ON CONFLICT ON CONSTRAINT t_pkey
//	ON CONFLICT (id)
func LowerOnConstraint(l *rewrite.Lowering) {
	rewrite.Visit(l, func(b *syntax.Insert) {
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
	})
}

// keyNamed also looks at the indexes, since that is what ALTER TABLE makes of a unique constraint.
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
