package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// This file edits definitions so that SQLite can use a foreign key that PostgreSQL would accept. SQLite knows
// nothing of a primary key that was added, and it compares the two sides under the collation of the parent's column.

// fitForeignKeys makes usable those of a table's foreign keys that pass a test. It skips one that has nothing to refer to yet.
func (m *migration) fitForeignKeys(child schema.Object, test func(schema.ForeignKey) bool) {
	for i, key := range m.reread(child).ForeignKeys() {
		parent, _ := m.named(child.Schema, key.Parent)
		if !test(key) || parent.Kind != schema.Table || parent.IsVirtual() {
			continue
		}
		referred := m.referredColumns(parent, key)
		if len(referred) != len(key.Columns) {
			continue
		}
		if key.ParentColumns == nil && m.declaredPrimaryKey(parent) == nil {
			key = m.reread(child).ForeignKeys()[i] // an earlier edit may have moved its text
			key.ParentColumns = referred
			m.writeParentColumns(child, key)
		}
		m.collateColumnsAsIndexed(parent, referred)
		m.collateUnlikeNumbers(child, key.Columns, parent, referred)
	}
}

// fitForeignKeysTo is [migration.fitForeignKeys] for the keys that refer to a table.
func (m *migration) fitForeignKeysTo(parent schema.Object) {
	for _, child := range m.childrenOf(parent) {
		m.fitForeignKeys(child, func(key schema.ForeignKey) bool { return key.RefersTo(parent.Name) })
	}
}

// writeParentColumns turns REFERENCES parent into REFERENCES parent (columns).
func (m *migration) writeParentColumns(child schema.Object, key schema.ForeignKey) {
	m.redefine(child, func(definition *syntax.CreateTable) {
		for _, c := range definition.Constraints() {
			if isAt(key, c.Constraint) {
				parent := sqltoken.Next(c.Tail, len("REFERENCES"))
				c.Tail = c.Tail[:parent.End()] + " (" + quotedList(key.ParentColumns) + ")" + c.Tail[parent.End():]
				c.Remake()
			}
		}
	})
}

// collateColumnsAsIndexed gives some columns the collation that their unique index has, if the compiler chose that.
// A key that is added on jsonb, interval or numeric has one, and a foreign key cannot use it unless the column has it too.
func (m *migration) collateColumnsAsIndexed(parent schema.Object, columns []string) {
	for _, index := range m.indexesOn(parent) {
		if !index.IsUnique() || !sameColumns(index.References().Columns, columns) {
			continue
		}
		for _, term := range parsed(index.SQL).Root.(*syntax.CreateIndex).Terms {
			collate, isCollate := term.X.(*syntax.Collate)
			if !isCollate || !isCompilersName(collate.Collation.Key()) {
				continue
			}
			if name, isColumn := syntax.Bare(collate.X).(*syntax.Name); isColumn {
				m.collateColumn(parent, name.Column, collate.Collation)
			}
		}
	}
}

// collateUnlikeNumbers has a parent's numeric column compare by value, if the child's spells the same number otherwise.
// A numeric(20, 2) is held as the text 1.00, which would match neither an integer nor the 1.0000 of a numeric(22, 4).
func (m *migration) collateUnlikeNumbers(child schema.Object, columns []string, parent schema.Object, referred []string) {
	_, childDefinition := m.definitionOf(child)
	_, parentDefinition := m.definitionOf(parent)
	for i := range columns {
		from, to := columnOf(childDefinition, syntax.Quote(columns[i])), columnOf(parentDefinition, syntax.Quote(referred[i]))
		if from == nil || to == nil {
			continue
		}
		if held := typeOf(to); held.Type == builtin.Numeric && held.affinity == "TEXT" && !typeOf(from).spellsNumbersLike(held) {
			m.collateColumn(parent, to.Name, "pg_numeric")
		}
	}
}

func (t columnType) spellsNumbersLike(other columnType) bool {
	if t.Family == sqltype.Integer {
		return other.scale == 0
	}
	return t.Type == other.Type && t.length > 0 && t.scale == other.scale && t.affinity == other.affinity
}

// collateColumn leaves alone a column that has a collation, or by which the table's rows are stored.
func (m *migration) collateColumn(table schema.Object, name, collation syntax.Ident) {
	_, definition := m.definitionOf(table)
	isStoredByKey := strings.Contains(strings.ToUpper(definition.Options), "WITHOUT")
	isSettled := func(c syntax.TableConstraint) bool {
		return (c.Kind == syntax.Collation || c.Kind == syntax.PrimaryKey && isStoredByKey) && syntax.HasName(c.Columns, name.Name())
	}
	if slices.ContainsFunc(definition.Constraints(), isSettled) {
		return
	}
	m.redefine(table, func(definition *syntax.CreateTable) {
		column := columnOf(definition, name)
		column.Constraints = append(column.Constraints, &syntax.Constraint{Kind: syntax.Collation, Head: "COLLATE " + string(collation)})
		column.Remake()
	})
	m.exec("REINDEX " + table.QualifiedName()) // the column's other indexes take their order from it
}
