package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// compiledColumn returns a column's definition as SQLite must have it.
func (a *alteration) compiledColumn(definition string) *syntax.ColumnDef {
	return a.compiled(a.statement("ADD COLUMN " + definition)).(*syntax.AlterTable).Actions[0].Column
}

func (a *alteration) addColumn() {
	name := a.Column.Name
	if a.Lenient && columnOf(a.definition, name) != nil {
		return
	}
	isSerial := strings.Contains(strings.ToLower(a.Column.Type), "serial")
	if isSerial || slices.ContainsFunc(a.Column.Constraints, ofKind(syntax.Identity, syntax.PrimaryKey)) {
		a.decline("adding a serial or identity column, or a primary key,", copyTheRows)
	}
	column := a.compiledColumn(a.Text(a.Column))
	unique := slices.IndexFunc(column.Constraints, ofKind(syntax.Unique))
	key := syntax.TableConstraint{Columns: []syntax.Ident{name}}
	if unique >= 0 {
		key.Constraint = column.Constraints[unique]
		column.Constraints = slices.Delete(column.Constraints, unique, unique+1)
	}
	if at := slices.IndexFunc(column.Constraints, ofKind(syntax.Generated)); at >= 0 {
		column.Constraints[at].Tail = "" // SQLite cannot add one that is STORED, and the values are the same
	}
	if value := computedDefault(column); value != nil {
		a.addFilled(column, value)
	} else {
		a.exec(a.statement("ADD COLUMN " + a.Print(column)))
	}
	if unique >= 0 {
		a.addKey(key)
	}
	if slices.ContainsFunc(column.Constraints, ofKind(syntax.ForeignKey)) {
		a.foreignKey = []string{name.Name()}
	}
}

// computedDefault returns a column's default if SQLite's ADD COLUMN cannot give that to the existing rows, or else nil.
func computedDefault(column *syntax.ColumnDef) syntax.Expr {
	at := slices.IndexFunc(column.Constraints, ofKind(syntax.DefaultValue))
	if at < 0 {
		return nil
	}
	value := column.Constraints[at].Value
	switch syntax.Bare(value).(type) {
	case *syntax.Name:
		return nil
	case *syntax.Literal:
		if !slices.ContainsFunc(column.Constraints, ofKind(syntax.ForeignKey)) {
			return nil
		}
	}
	return value
}

// addFilled adds a column without its constraints, writes those into the definition, and then computes its default for each row.
func (a *alteration) addFilled(column *syntax.ColumnDef, value syntax.Expr) {
	a.exec(a.statement("ADD COLUMN " + string(column.Name) + " " + column.Type))
	a.redefine(a.table, func(table *syntax.CreateTable) {
		added := columnOf(table, column.Name)
		added.Constraints = column.Constraints
		added.Remake()
	})
	a.setAll(column.Name, a.Print(value))
}

// setAll stores a value, in SQLite's syntax, in a column that is new or that has the value already.
func (a *alteration) setAll(column syntax.Ident, value string) {
	// OR ABORT overrides a constraint's own ON CONFLICT IGNORE or REPLACE.
	update := "UPDATE OR ABORT " + a.table.QualifiedName() + " SET " + string(column) + " = " + value
	a.unobserved(a.table, func() { a.exec(update) })
}

func (a *alteration) columnNamed(name syntax.Ident) *syntax.ColumnDef {
	column := columnOf(a.definition, name)
	if column == nil {
		a.fail(a.AlterAction, sqlstate.UndefinedColumn, "there is no column %s", excerpt.Quoted(name.Name()))
	}
	return column
}

// dropColumn drops the column's indexes and constraints too, as PostgreSQL does.
func (a *alteration) dropColumn() {
	if a.Lenient && columnOf(a.definition, a.Name) == nil {
		return
	}
	column := a.columnNamed(a.Name)
	isOnIt := func(c syntax.TableConstraint) bool {
		return syntax.HasName(c.Columns, a.Name.Name()) && !slices.Contains(column.Constraints, c.Constraint)
	}
	for _, c := range a.definition.Constraints() {
		if c.IsKey() && syntax.HasName(c.Columns, a.Name.Name()) {
			a.decline("dropping a column of a key that the table was created with", copyTheRows)
		}
		if c.Kind == syntax.Generated && syntax.HasName(syntax.ColumnsIn(c.Value), a.Name.Name()) {
			a.decline("dropping a column that another is generated from", "drop that one first")
		}
	}
	if slices.ContainsFunc(a.definition.Constraints(), isOnIt) {
		a.redefine(a.table, func(table *syntax.CreateTable) {
			column = columnOf(table, a.Name)
			removeConstraints(table, isOnIt)
		})
	}
	a.dropUsersOfColumn()
	for _, index := range a.indexesOn(a.table) {
		if index.References().HasColumn(a.Name.Name()) {
			a.dropOwnIndex(index)
		}
	}
	a.refreshViewsWatching(a.table, a.Name.Name())
	a.exec(a.statement("DROP COLUMN " + string(a.Name)))
}

// dropUsersOfColumn drops the views and materialized views that read the column. Without CASCADE, to find one is an error.
func (a *alteration) dropUsersOfColumn() {
	name := a.Name.Name()
	column := "the column " + excerpt.Quoted(name)
	for _, stream := range a.streamsReading(a.table, name) {
		if stream.Reads == nil {
			a.decline("dropping a column that "+stream.described()+" may read", "drop that first")
		}
		a.expectCascade(a.AlterAction, a.cascades(), stream.described(), column)
		a.dropMaterializedView(a.AlterAction, stream)
	}
	var views []schema.Object
	for _, user := range a.usersOfColumnsOf(a.table) {
		switch usage := a.usageOf(user, a.table, name); {
		case usage == used && user.Kind == schema.View:
			a.expectCascade(a.AlterAction, a.cascades(), described(user), column)
			views = append(views, user)
		case usage != unused:
			a.decline("dropping a column that "+described(user)+" may use", "drop that first")
		}
	}
	a.dropRelations(a.AlterAction, views, true)
}

func (a *alteration) alterColumn() {
	if a.Name.Is("constraint") && !a.Name.IsQuoted() {
		a.decline("ALTER CONSTRAINT", "drop it, and add it again")
	}
	column := a.columnNamed(a.Name)
	switch {
	case tuning.MatchString(a.words):
	case strings.HasSuffix(a.words, " DEFAULT") && slices.ContainsFunc(column.Constraints, marksCounter):
		a.decline("changing the default of a serial or identity column", copyTheRows)
	case a.words == "SET NOT NULL":
		a.setNotNull(a.Name)
	case strings.HasPrefix(a.words, "SET NOT NULL ON CONFLICT"), a.words == "DROP NOT NULL":
		a.exec(a.statement("ALTER COLUMN " + string(a.Name) + " " + a.Words))
	case a.words == "SET DEFAULT" && a.isRowid(column):
		a.decline("a default for an integer key that was created without one", copyTheRows)
	case a.words == "DROP DEFAULT":
		a.setDefault(nil)
	case a.words == "SET DEFAULT":
		a.setDefault(a.compiledDefault(spellingOf(column), a.Text(a.Value)))
	default:
		a.decline("ALTER COLUMN ... "+excerpt.Plain(a.words), copyTheRows)
	}
}

// isRowid reports whether a column, with the type that is given for it here, is the table's INTEGER PRIMARY KEY.
func (a *alteration) isRowid(column *syntax.ColumnDef) bool {
	isItsOwnKey := func(c syntax.TableConstraint) bool {
		return c.Kind == syntax.PrimaryKey && len(c.Columns) == 1 && syntax.HasName(c.Columns, column.Name.Name())
	}
	return strings.EqualFold(column.Type, "integer") && slices.ContainsFunc(a.definition.Constraints(), isItsOwnKey)
}

// spellingOf returns a stored column's type as a statement would have it, or nothing if it is not PostgreSQL's.
func spellingOf(column *syntax.ColumnDef) string {
	if t := check.DeclaredType(column.Type); t != builtin.Any {
		return check.Spelling(t, column.Type)
	}
	return ""
}

func (a *alteration) compiledDefault(typeName, value string) []*syntax.Constraint {
	return a.compiledColumn(string(a.Name) + " " + typeName + " DEFAULT (" + value + ")").Constraints[:1]
}

func (a *alteration) setNotNull(column syntax.Ident) {
	_, err := a.db.Rows(a.statement("ALTER COLUMN " + string(column) + " SET NOT NULL"))
	a.expectRowsPass(err, sqlstate.NotNullViolation)
}

// setDefault first stores each row's value: one from before ADD COLUMN has none, and would read as the new default.
func (a *alteration) setDefault(constraints []*syntax.Constraint) {
	a.setAll(a.Name, string(a.Name))
	a.redefine(a.table, func(table *syntax.CreateTable) {
		column := columnOf(table, a.Name)
		column.Constraints = append(slices.DeleteFunc(column.Constraints, ofKind(syntax.DefaultValue)), constraints...)
		column.Remake()
	})
}
