package migrate

import (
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
	for _, a := range alterations {
		if a.Kind == syntax.OtherAction {
			a.rename()
			continue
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
	case typeChange.MatchString(a.Words):
		return 1
	case a.Kind == syntax.AddColumn:
		return 2
	case a.Kind == syntax.AddConstraint && a.Constraint.Kind == syntax.ForeignKey:
		return 4
	}
	return 3
}

// expectHeld names the failure of a new constraint, of which SQLite says only that it failed.
func (a *alteration) expectHeld(err error, code sqlstate.Code) {
	if err != nil && err.Error() == "constraint failed" {
		a.fail(a.AlterAction, code, "a row of %s breaks the new constraint", excerpt.Quoted(a.table.name))
	}
	must(err)
}

func (a *alteration) apply() {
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

func (a *alteration) rename() {
	if !strings.HasPrefix(a.words, "RENAME ") || strings.HasPrefix(a.words, "RENAME CONSTRAINT ") {
		a.decline("ALTER TABLE ... "+excerpt.Plain(a.words), "leave it out")
	}
	var words []string
	for r := sqltoken.NewReader(a.Words); r.Token.Kind != sqltoken.End; {
		word := r.Take()
		if word.Kind == sqltoken.Word && a.Dialect == syntax.Postgres18 {
			word.Text = sqltoken.FoldName(word.Text)
		}
		words = append(words, word.Text)
	}
	a.exec(a.statement(strings.Join(words, " ")))
}

func (a *alteration) addConstraint(c *syntax.Constraint) {
	added := syntax.TableConstraint{Constraint: c, Columns: syntax.ColumnsIn(c)}
	if c.Name != "" && a.constraintNamed(c.Name) != nil {
		a.fail(c, codeDuplicate, "the table has a constraint %s already", excerpt.Quoted(c.Name.Name()))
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
		if len(
			a.rows("PRAGMA "+inSchema(a.table.schema, "foreign_key_check")+"("+sqltoken.QuoteString(a.table.name)+")"),
		) > 0 {
			a.fail(c, codeForeignKey, "a row of %s refers to one that is not there", excerpt.Quoted(a.table.name))
		}
	default:
		a.expectHeld(a.db.Run(a.statement("ADD "+a.Text(c))), codeCheck)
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

func (a *alteration) constraintNamed(name syntax.Ident) *syntax.TableConstraint {
	for _, c := range a.definition.Constraints() {
		if name.Is(c.NameOn(a.table.name)) {
			return &c
		}
	}
	return nil
}

func (a *alteration) dropConstraint() {
	isNamed := func(index object) bool { return a.Name.Is(index.name) }
	switch c := a.constraintNamed(a.Name); {
	case c != nil && c.IsKey():
		a.decline("dropping a key that the table was created with", copyTheRows)
	case c != nil:
		a.redefine(a.table, func(table *syntax.CreateTable) {
			removeConstraints(table, func(other syntax.TableConstraint) bool { return other.Place() == c.Place() })
		})
	case slices.ContainsFunc(a.belongingTo(a.table, "index"), isNamed):
		a.exec("DROP INDEX " + inSchema(a.table.schema, a.Name.Name()))
	case !a.Lenient:
		a.fail(a.AlterAction, sqlstate.UndefinedObject, "the table has no constraint %s", excerpt.Quoted(a.Name.Name()))
	}
}
