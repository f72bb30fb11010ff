package migrate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/ddl"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

var typeChange = regexp.MustCompile(`(?is)^(?:SET\s+DATA\s+)?TYPE\s+(.*?)(?:\s+USING)?$`)

func (a *alteration) changesType() bool {
	return a.Kind == syntax.AlterColumn && typeChange.MatchString(a.Words)
}

func (a *alteration) newType() string { return typeChange.FindStringSubmatch(a.Words)[1] }

func (a *alteration) retyped() *syntax.ColumnDef {
	return a.compiledColumn(string(a.Name) + " " + a.newType())
}

func (a *alteration) spare() string { return string(syntax.Quote("$converted " + a.Name.Name())) }

// convertAll works out the new values in spare columns, while every column still has its old type and value.
func convertAll(alterations []*alteration) {
	for _, a := range alterations {
		if !a.changesType() {
			continue
		}
		_, a.definition = a.definitionOf(a.table)
		old, changed := a.columnNamed(a.Name), a.retyped()
		if a.widensCounter(old) {
			continue
		}
		a.expectFree(old, changed)
		value := string(a.Name)
		if a.Value != nil {
			value = a.Text(a.Value)
		}
		a.exec(a.statement("ADD COLUMN " + a.spare() + " " + changed.Type))
		must(a.db.Run("UPDATE " + a.table.String() + " SET " + a.spare() + " = " + value))
	}
}

// changeType takes the values that [convertAll] has left in the spare column.
func (a *alteration) changeType(old *syntax.ColumnDef) {
	if a.widensCounter(old) {
		a.widenCounter()
		return
	}
	changed := a.retyped()
	if source := a.sourceOfDefault(old); source != "" {
		changed.Constraints = append(a.compiledDefault(a.newType(), source), changed.Constraints...)
	}
	a.redefine(a.table, func(table *syntax.CreateTable) {
		column := columnOf(table, a.Name)
		column.Type = changed.Type
		if slices.ContainsFunc(changed.Constraints, ofKind(syntax.DefaultValue)) {
			column.Constraints = slices.DeleteFunc(column.Constraints, ofKind(syntax.DefaultValue))
		}
		column.Constraints = append(slices.DeleteFunc(column.Constraints, isJSONCheck), changed.Constraints...)
		column.Remake()
	})
	a.exec("REINDEX " + a.table.String()) // an expression may give another value under another affinity
	a.setAll(a.Name, a.spare())
	a.exec(a.statement("DROP COLUMN " + a.spare()))
}

func marksCounter(c *syntax.Constraint) bool { return strings.HasPrefix(c.Name.Name(), "$counter ") }

func (a *alteration) widensCounter(old *syntax.ColumnDef) bool {
	isCast := a.Value == nil || strings.EqualFold(a.Text(a.Value), string(a.Name)+"::"+a.newType())
	return isCast && slices.ContainsFunc(old.Constraints, marksCounter) &&
		check.DeclaredType(a.retyped().Type) == builtin.Bigint
}

// widenCounter changes only the mark, since SQLite's counter is a bigint whatever it is called.
func (a *alteration) widenCounter() {
	a.redefine(a.table, func(table *syntax.CreateTable) {
		constraints := columnOf(table, a.Name).Constraints
		mark := constraints[slices.IndexFunc(constraints, marksCounter)]
		mark.Name = check.Counter{Type: builtin.Bigint, Always: strings.HasSuffix(mark.Name.Name(), " always")}.Name()
		mark.Remake()
	})
}

// sourceOfDefault returns what a default was compiled from, if that was a constant or now().
func (a *alteration) sourceOfDefault(column *syntax.ColumnDef) string {
	at := slices.IndexFunc(column.Constraints, ofKind(syntax.DefaultValue))
	typeName := spellingOf(column)
	if at < 0 || typeName == "" {
		return ""
	}
	value := syntax.Bare(column.Constraints[at].Value)
	tree, _ := a.definitionOf(a.table)
	stored := tree.Print(value)
	if isConstant(value) {
		return "(" + stored + ")::" + typeName
	}
	if check.DeclaredType(column.Type).Family.IsDatetime() &&
		stored == a.Print(syntax.Bare(a.compiledDefault(typeName, "now()")[0].Value)) {
		return "now()"
	}
	return ""
}

func isConstant(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Unary:
		return isConstant(e.X)
	case *syntax.Name:
		return e.Column.Is("true") || e.Column.Is("false")
	}
	_, isLiteral := e.(*syntax.Literal)
	return isLiteral
}

func isJSONCheck(c *syntax.Constraint) bool { return c.Name.Is(ddl.JSONCheck) }

// expectFree refuses a column on whose old type something was compiled.
func (a *alteration) expectFree(old, changed *syntax.ColumnDef) {
	a.expectNoView("changing the type of")
	name, from, to := a.Name.Name(), check.DeclaredType(old.Type), check.DeclaredType(changed.Type)
	keepsSpelling := from.Family == to.Family && from.Elem == to.Elem
	hasDefault := slices.ContainsFunc(old.Constraints, ofKind(syntax.DefaultValue))
	switch {
	case len(a.belongingTo(a.table, "trigger")) > 0:
		a.decline("changing a type in a table with triggers or materialized views", "drop them first")
	case a.isRowid(old) || a.isRowid(changed):
		a.decline("changing a primary key from or to integer", copyTheRows)
	case hasDefault && !keepsSpelling && a.sourceOfDefault(old) == "":
		a.decline("changing the type of a column whose default is computed", "drop the default first, and set it afterwards")
	}
	for _, c := range a.definition.Constraints() {
		isComputedOn := c.Value != nil && has(syntax.ColumnsIn(c.Value), name) && !isJSONCheck(c.Constraint)
		if c.IsKey() && has(c.Columns, name) && !keepsSpelling {
			a.decline("changing a key that the table was created with to another sort of type", copyTheRows)
		}
		if isComputedOn && !keepsSpelling || has(c.Columns, name) && c.Kind == syntax.Generated {
			a.decline("changing the type of a column that is generated or checked", copyTheRows)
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
