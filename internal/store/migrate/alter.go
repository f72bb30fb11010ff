package migrate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// alteration is one action of an ALTER TABLE.
type alteration struct {
	*migration
	*syntax.AlterAction
	table      object
	definition *syntax.CreateTable // as it was before the action
	// words are the action's, in upper case and with one space between.
	words string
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
	slices.SortStableFunc(alterations, func(a, b *alteration) int { return a.turn() - b.turn() })
	if slices.ContainsFunc(alterations, (*alteration).isStoppedByHooks) {
		m.withoutGinIndexes(table, func() { m.applyAll(table, alterations) })
	} else {
		m.applyAll(table, alterations)
	}
}

func (m *migration) applyAll(table object, alterations []*alteration) {
	for i, a := range alterations {
		if a.Kind == syntax.OtherAction {
			a.applyOther()
			continue
		}
		if a.Kind == syntax.DropColumn || a.Kind == syntax.DropConstraint {
			a.keepNames()
		}
		if a.changesType() && (i == 0 || !alterations[i-1].changesType()) {
			convertAll(alterations[i:])
		}
		_, a.definition = m.definitionOf(table)
		a.apply()
	}
}

// turn orders the actions as PostgreSQL does, however they are written.
func (a *alteration) turn() int {
	switch {
	case a.Kind == syntax.DropColumn, a.Kind == syntax.DropConstraint, strings.HasPrefix(a.words, "DROP "):
		return 0
	case a.changesType():
		return 1
	case a.Kind == syntax.AddColumn:
		return 2
	case a.Kind == syntax.AddConstraint && a.Constraint.Kind == syntax.ForeignKey:
		return 4
	case strings.HasPrefix(a.words, "VALIDATE "):
		return 5
	}
	return 3
}

// expectHeld names the failure of a new constraint, of which SQLite says only that it failed.
func (a *alteration) expectHeld(err error, code sqlstate.Code) {
	if err != nil && err.Error() == "constraint failed" {
		a.failOnRow(code)
	}
	must(err)
}

func (a *alteration) failOnRow(code sqlstate.Code) {
	if a.words == notValid {
		a.decline("NOT VALID on a constraint that a row breaks", "mend the rows first")
	}
	a.fail(a.AlterAction, code, "a row of %s breaks the new constraint", excerpt.Quoted(a.table.name))
}

const notValid = "NOT VALID"

func (a *alteration) apply() {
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
	return "ALTER TABLE " + a.table.String() + " " + action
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
		if a.breaksForeignKeys(a.table) {
			a.failOnRow(sqlstate.ForeignKeyViolation)
		}
	default:
		a.expectHeld(a.db.Run(a.statement("ADD "+a.Text(c))), sqlstate.CheckViolation)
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
	must(a.db.Run("CREATE UNIQUE INDEX " + inSchema(a.table.schema, key.NameOn(a.table.name)) +
		" ON " + sqltoken.QuoteName(a.table.name) + " (" + strings.Join(columns, ", ") + ")"))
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
		a.exec("DROP INDEX " + inSchema(a.table.schema, a.Name.Name()))
	case !a.Lenient:
		a.expectConstraint(a.Name)
	}
}
