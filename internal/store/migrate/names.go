package migrate

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// keepNames writes into a table's definition the names that PostgreSQL would have given its unnamed constraints.
// Such a name, as in orders_total_check1, comes from the table, the columns and the constraints before it.
// PostgreSQL keeps it when those are renamed or dropped, so it must be written down before they are.
func (a *alteration) keepNames() {
	tree, err := syntax.Parse(a.reread(a.table).SQL, syntax.Options{})
	definition, isTable := tree.Root.(*syntax.CreateTable)
	if err != nil || !isTable || !slices.ContainsFunc(definition.Constraints(), lacksName) || !a.canRedefine(a.table) {
		return
	}
	a.redefine(a.table, func(table *syntax.CreateTable) {
		var taken []syntax.Ident
		for _, c := range table.Constraints() {
			taken = append(taken, c.Name)
		}
		for _, c := range table.Constraints() {
			if !lacksName(c) {
				continue
			}
			stem := c.NameOn(a.table.Name)
			name := stem
			for n := 1; syntax.HasName(taken, name); n++ {
				name = stem + strconv.Itoa(n)
			}
			c.Name = syntax.Quote(name)
			c.Remake()
			taken = append(taken, c.Name)
		}
	})
}

func lacksName(c syntax.TableConstraint) bool {
	return c.Name == "" && (c.IsKey() || c.Kind == syntax.ForeignKey || c.Kind == syntax.Check)
}

func (a *alteration) renameConstraint(from, to syntax.Ident) {
	_, a.definition = a.definitionOf(a.table)
	a.expectConstraint(from)
	a.expectUnused(to)
	if a.constraintNamed(from) == nil {
		a.decline("renaming a key that was added to the table", "drop it, and add it again")
	}
	a.redefine(a.table, func(table *syntax.CreateTable) {
		a.definition = table
		c := a.constraintNamed(from)
		c.Name = to
		c.Remake()
	})
}

func (a *alteration) constraintNamed(name syntax.Ident) *syntax.TableConstraint {
	for _, c := range a.definition.Constraints() {
		if name.Is(c.NameOn(a.table.Name)) {
			return &c
		}
	}
	return nil
}

// hasAddedKey looks for the index that [alteration.addKey] makes.
func (a *alteration) hasAddedKey(name syntax.Ident) bool {
	return slices.ContainsFunc(a.indexesOn(a.table), func(index schema.Object) bool {
		return name.Is(index.Name) && index.IsUnique()
	})
}

func (a *alteration) expectConstraint(name syntax.Ident) {
	if a.constraintNamed(name) == nil && !a.hasAddedKey(name) {
		a.fail(a.AlterAction, sqlstate.UndefinedObject, "the table has no constraint %s", excerpt.Quoted(name.Name()))
	}
}

func (a *alteration) expectUnused(name syntax.Ident) {
	if a.constraintNamed(name) != nil {
		a.fail(a.AlterAction, sqlstate.DuplicateObject, "the table has a constraint %s already", excerpt.Quoted(name.Name()))
	}
}
