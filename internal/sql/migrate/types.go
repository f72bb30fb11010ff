package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// changeType works out the new values in a spare column, while the old ones still have their type.
func (a *alteration) changeType(old *syntax.ColumnDef, spelling string) {
	const spare = `"$converted"`
	changed := a.compiledColumn(string(a.Name) + " " + spelling)
	a.expectFree(old, check.DeclaredType(changed.Type))
	value := string(a.Name)
	if a.Value != nil {
		value = a.Text(a.Value)
	}
	a.exec(a.statement("ADD COLUMN " + spare + " " + changed.Type))
	must(a.db.Run("UPDATE " + a.table.String() + " SET " + spare + " = " + value))
	a.redefine(a.table, func(table *syntax.CreateTable) {
		column := columnOf(table, a.Name)
		column.Type = changed.Type
		column.Constraints = append(slices.DeleteFunc(column.Constraints, isJSONCheck), changed.Constraints...)
		column.Remake()
	})
	a.exec("REINDEX " + a.table.String()) // an expression may give another value under another affinity
	a.setAll(a.Name, spare)
	a.exec(a.statement("DROP COLUMN " + spare))
}

func isJSONCheck(c *syntax.Constraint) bool { return c.Name.Is(lower.JSONCheck) }

// expectFree refuses a column on whose old type something was compiled.
func (a *alteration) expectFree(old *syntax.ColumnDef, to builtin.Type) {
	a.expectNoView("changing the type of")
	name, from := a.Name.Name(), check.DeclaredType(old.Type)
	keepsSpelling := from.Family == to.Family && from.Elem == to.Elem
	hasDefault := slices.ContainsFunc(old.Constraints, ofKind(syntax.DefaultValue))
	switch {
	case len(a.belongingTo(a.table, "trigger")) > 0:
		a.decline("changing a type in a table with triggers or materialized views", "drop them first")
	case hasDefault && !keepsSpelling:
		a.decline("changing the type of a column that has a default", "drop the default first, and set it afterwards")
	}
	for _, c := range a.definition.Constraints() {
		isComputedOn := c.Value != nil && has(syntax.ColumnsIn(c.Value), name) && !isJSONCheck(c.Constraint)
		if c.IsKey() && has(c.Columns, name) && !keepsSpelling {
			a.decline("changing a key that the table was created with to another sort of type", copyTheRows)
		}
		isRowid := c.Kind == syntax.PrimaryKey && (strings.EqualFold(old.Type, "integer") || to.Family == sqltype.Integer)
		if isComputedOn && !keepsSpelling || has(c.Columns, name) && (isRowid || c.Kind == syntax.Generated) {
			a.decline("changing the type of an integer key, or of a column that is generated or checked", copyTheRows)
		}
	}
	for _, index := range a.belongingTo(a.table, "index") {
		if !keepsSpelling && computesOn(parsed(index.sql).Root.(*syntax.CreateIndex), name) {
			a.decline("changing the type of a column in an index's expression", "drop the index first")
		}
	}
}

func computesOn(index *syntax.CreateIndex, column string) bool {
	return has(syntax.ColumnsIn(index.Where), column) ||
		slices.ContainsFunc(index.Terms, func(term *syntax.SortTerm) bool {
			_, isBare := term.X.(*syntax.Name)
			return !isBare && has(syntax.ColumnsIn(term), column)
		})
}
