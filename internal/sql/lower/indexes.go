package lower

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// simplifyIndexes names an index, and takes from it what changes no answer and SQLite does not have.
//
//	CREATE INDEX ON t USING btree (a text_pattern_ops, b DESC NULLS LAST) INCLUDE (c)
//	CREATE INDEX "t_a_b_c_idx" ON t (a, b DESC)
func (l *lowering) simplifyIndexes() {
	visit(l, func(index *syntax.CreateIndex) {
		if index.Name == "" {
			index.Name = l.nameFor(index)
			index.Remake()
		}
		l.takeGinIndex(index)
		if l.isExact() && !index.Unique && slices.ContainsFunc([]string{"gin", "gist"}, index.Method.Is) {
			// It is not on JSON, so nothing could be answered from it.
			// One of no rows costs nothing, and keeps the name for DROP INDEX.
			index.Where = syntax.NewInt(0)
		} else if index.Method != "" && !slices.ContainsFunc([]string{"btree", "hash", "brin"}, index.Method.Is) {
			return
		}
		if index.Method != "" || index.Include != nil {
			index.Method, index.Include = "", nil
			index.Remake()
		}
		for _, term := range index.Terms {
			if term.Class != "" || term.Nulls != "" {
				term.Class, term.Nulls = "", ""
				term.Remake()
			}
		}
	})
}

func (l *lowering) nameFor(index *syntax.CreateIndex) syntax.Ident {
	var parts []syntax.Ident
	for _, term := range index.Terms {
		switch x := syntax.Bare(term.X).(type) {
		case *syntax.Name:
			parts = append(parts, x.Column)
		case *syntax.Call:
			parts = append(parts, x.Name)
		default:
			parts = append(parts, "expr")
		}
	}
	stem := syntax.ImpliedName(index.Table.Name.NameIn(l.Dialect), append(parts, index.Include...), "idx")
	_, others := l.definitionsOf(l.Relations[index.Table].Stored())
	name := stem
	for n := 1; slices.ContainsFunc(others, func(other *syntax.CreateIndex) bool { return other.Name.Is(name) }); n++ {
		name = stem + strconv.Itoa(n)
	}
	return syntax.Quote(name)
}

// definitionsOf returns a table's constraints and indexes, as far as they can be read. The table may be nil.
func (l *lowering) definitionsOf(
	t *check.StoredTable,
) (constraints []syntax.TableConstraint, indexes []*syntax.CreateIndex) {
	if t == nil {
		return nil, nil
	}
	for _, definition := range l.catalog.Definitions(t.Table) {
		tree, _ := syntax.Parse(definition, syntax.Options{})
		switch s := tree.Root.(type) {
		case *syntax.CreateTable:
			constraints = s.Constraints()
		case *syntax.CreateIndex:
			indexes = append(indexes, s)
		}
	}
	return constraints, indexes
}

// nameConflictColumns looks up the columns of a constraint.
//
//	ON CONFLICT ON CONSTRAINT t_pkey
//	ON CONFLICT (id)
func (l *lowering) nameConflictColumns() {
	visit(l, func(b *syntax.Insert) {
		for _, upsert := range b.Upserts {
			table := l.Relations[b.Table].Stored()
			if upsert.Constraint == "" || table == nil {
				continue
			}
			for _, column := range l.keyNamed(table, upsert.Constraint) {
				upsert.Target = append(upsert.Target, &syntax.SortTerm{X: &syntax.Name{Column: column}})
			}
			if upsert.Target == nil {
				l.Fail(placeOf(upsert), sqlstate.UndefinedObject,
					"the table has no primary key or unique constraint %s", excerpt.Quoted(upsert.Constraint.Name()))
			}
			upsert.Constraint = ""
			upsert.Remake()
		}
	})
}

// keyNamed also looks at the indexes, since that is what ALTER TABLE makes of a unique constraint.
func (l *lowering) keyNamed(table *check.StoredTable, name syntax.Ident) []syntax.Ident {
	constraints, indexes := l.definitionsOf(table)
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
