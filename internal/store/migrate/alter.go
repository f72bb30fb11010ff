package migrate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// alteration is one action of an ALTER TABLE.
type alteration struct {
	*migration
	*syntax.AlterAction
	table      schema.Object
	definition *syntax.CreateTable // as it was before the action
	// words is [syntax.AlterAction.Words] in upper case, with one space between words.
	words string
	// foreignKey has the columns of the foreign key that the action has added, if it has added one.
	foreignKey []string
}

func (m *migration) alterTable(s *syntax.AlterTable) {
	if _, exists := m.find(s.Table.Schema, s.Table.Name); !exists && s.IfExists {
		return
	}
	table := m.require(s.Table)
	_, err := m.db.Check(m.Source)
	must(err)
	var alterations []*alteration
	for _, action := range s.Actions {
		words := strings.ToUpper(strings.Join(strings.Fields(action.Words), " "))
		alterations = append(alterations, &alteration{migration: m, AlterAction: action, table: table, words: words})
	}
	slices.SortStableFunc(alterations, func(a, b *alteration) int { return a.phase(s) - b.phase(s) })
	apply := func() { m.applyAll(table, alterations) }
	if slices.ContainsFunc(alterations, (*alteration).disturbsGinIndexes) {
		apply = func() { m.withoutGinIndexes(table, func() { m.applyAll(table, alterations) }) }
	}
	m.keepingUsable(s, table, apply)
}

func (m *migration) applyAll(table schema.Object, alterations []*alteration) {
	typeChanges := slices.DeleteFunc(slices.Clone(alterations), func(a *alteration) bool { return !a.changesType() })
	for _, a := range alterations {
		switch {
		case a.Kind == syntax.OtherAction:
			a.applyOther()
		case !a.changesType():
			a.apply()
		case a == typeChanges[0]:
			m.changeTypes(table, typeChanges)
		}
	}
	// A foreign key may refer to a key that a later action of the same statement adds.
	for _, a := range alterations {
		a.verifyForeignKey()
	}
}

// verifyForeignKey checks the foreign key that the action has added, if any, against its parent and against the rows.
func (a *alteration) verifyForeignKey() {
	if a.foreignKey == nil {
		return
	}
	isNew := func(key schema.ForeignKey) bool { return sameColumns(key.Columns, a.foreignKey) }
	if a.Dialect.Rules().PostgresTables {
		a.bindForeignKeys(a.AlterAction, a.table, isNew)
	}
	// A new column without a default is NULL in every row.
	mayHaveValues := a.Kind == syntax.AddConstraint ||
		slices.ContainsFunc(a.Column.Constraints, ofKind(syntax.DefaultValue, syntax.Generated)) && a.db.EnforcesForeignKeys()
	if mayHaveValues && a.hasOrphan(a.table, isNew) {
		a.failOnRow(sqlstate.ForeignKeyViolation)
	}
}

// phase orders the actions as PostgreSQL does, however they are written.
func (a *alteration) phase(s *syntax.AlterTable) int {
	usesColumn := func(other *syntax.AlterAction) bool {
		return other.Kind == syntax.AlterColumn && other.Value != nil && syntax.HasName(syntax.ColumnsIn(other.Value), a.Name.Name())
	}
	switch {
	case a.Kind == syntax.DropColumn && slices.ContainsFunc(s.Actions, usesColumn):
		return 2 // USING sees the row as it was
	case a.Kind == syntax.DropColumn, a.Kind == syntax.DropConstraint, strings.HasPrefix(a.words, "DROP "):
		return 0
	case a.changesType():
		return 1
	case a.Kind == syntax.AddColumn:
		return 3
	case a.Kind == syntax.AddConstraint && a.Constraint.Kind == syntax.ForeignKey:
		return 5
	case strings.HasPrefix(a.words, "VALIDATE "):
		return 6
	}
	return 4
}

// expectRowsPass takes the result of adding a constraint. SQLite says only "constraint failed", so it gives that a code and a message.
func (a *alteration) expectRowsPass(err error, code sqlstate.Code) {
	if err != nil && err.Error() == "constraint failed" {
		a.failOnRow(code)
	}
	must(err)
}

func (a *alteration) failOnRow(code sqlstate.Code) {
	if a.words == notValid {
		a.decline("NOT VALID on a constraint that a row breaks", "mend the rows first")
	}
	a.fail(a.AlterAction, code, "a row of %s breaks the new constraint", excerpt.Quoted(a.table.Name))
}

const notValid = "NOT VALID"

func (a *alteration) apply() {
	if a.Kind == syntax.DropColumn || a.Kind == syntax.DropConstraint {
		a.keepNames()
	}
	_, a.definition = a.definitionOf(a.table)
	adds := a.Kind == syntax.AddColumn || a.Kind == syntax.AddConstraint
	if adds && a.words != "" && a.words != notValid {
		a.decline("ALTER TABLE ... ADD ... "+excerpt.Plain(a.words), "leave it out")
	}
	switch a.Kind {
	case syntax.AddColumn:
		a.addColumn()
	case syntax.AddConstraint:
		a.addConstraint(a.Constraint)
	case syntax.DropColumn:
		a.dropColumn()
	case syntax.DropConstraint:
		a.dropConstraint()
	case syntax.AlterColumn:
		a.alterColumn()
	}
}

// statement returns an ALTER TABLE with one action.
func (a *alteration) statement(action string) string {
	return "ALTER TABLE " + a.table.QualifiedName() + " " + action
}

func (a *alteration) decline(what, instead string) { a.refuse(a.AlterAction, what, instead) }

const copyTheRows = "create a new table, copy the rows, and rename it"

// tuning matches the actions that say how PostgreSQL is to store or plan, and change no answer.
var tuning = regexp.MustCompile(`^((RE)?SET ?\(|SET (STORAGE|STATISTICS|COMPRESSION) |SET (UN)?LOGGED$)`)

func (a *alteration) applyOther() {
	r := sqltoken.NewReader(a.Words)
	switch {
	case r.Accept("RENAME"):
		a.rename()
	case r.Accept("VALIDATE CONSTRAINT"): // each was checked as it was added
		_, a.definition = a.definitionOf(a.table)
		a.expectConstraint(syntax.Ident(r.Token.Text))
	case !tuning.MatchString(a.words):
		a.decline("ALTER TABLE ... "+excerpt.Plain(a.words), "leave it out")
	}
}

func (a *alteration) addConstraint(c *syntax.Constraint) {
	added := syntax.TableConstraint{Constraint: c, Columns: syntax.ColumnsIn(c)}
	if c.Name != "" {
		a.expectUnused(c.Name)
	}
	for _, column := range added.Columns {
		if c.Kind != syntax.Check {
			a.columnNamed(column)
		}
	}
	switch c.Kind {
	case syntax.PrimaryKey, syntax.Unique:
		a.addKey(added)
	case syntax.ForeignKey:
		key := a.compiled(a.statement("ADD " + a.Text(c))).(*syntax.AlterTable).Actions[0].Constraint
		a.redefine(a.table, func(table *syntax.CreateTable) { table.Definitions = append(table.Definitions, key) })
		a.foreignKey = namesOf(added.Columns)
	default:
		a.expectRowsPass(a.db.Run(a.statement("ADD "+a.Text(c))), sqlstate.CheckViolation)
	}
}

// addKey makes an index, since SQLite cannot add a key to a table. ON CONFLICT and foreign keys take either.
func (a *alteration) addKey(key syntax.TableConstraint) {
	var columns []string
	for _, column := range key.Columns {
		if key.Kind == syntax.PrimaryKey {
			a.setNotNull(column)
		}
		columns = append(columns, string(column))
	}
	name := schema.Qualify(a.table.Schema, key.NameOn(a.table.Name))
	if key.Kind == syntax.PrimaryKey {
		name += " " + primaryKeyMark
	}
	must(a.db.Run("CREATE UNIQUE INDEX " + name + " ON " + sqltoken.QuoteName(a.table.Name) + " (" + strings.Join(columns, ", ") + ")"))
	if a.Dialect.Rules().PostgresTables {
		a.fitForeignKeysTo(a.table) // they may have been declared while foreign keys were off
	}
}

func (a *alteration) cascades() bool { return a.words == "CASCADE" }

func (a *alteration) dropOwnIndex(index schema.Object) {
	a.dropIndex(a.AlterAction, index, a.cascades(), func() { a.exec(index.Drop()) })
}

func (a *alteration) dropConstraint() {
	switch c := a.constraintNamed(a.Name); {
	case c != nil && c.IsKey():
		a.decline("dropping a key that the table was created with", copyTheRows)
	case c != nil:
		a.redefine(a.table, func(table *syntax.CreateTable) {
			removeConstraints(table, func(other syntax.TableConstraint) bool { return other.Place() == c.Place() })
		})
	case a.hasAddedKey(a.Name):
		index, _ := a.named(a.table.Schema, a.Name.Name())
		a.dropOwnIndex(index)
	case !a.Lenient:
		a.expectConstraint(a.Name)
	}
}
