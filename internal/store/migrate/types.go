package migrate

// This file is ALTER COLUMN ... TYPE. All such actions of one statement are carried out together:
//
//  1. Refuse a column that a view, a trigger or a generated column uses, as PostgreSQL does.
//  2. Recover the source of each check and index that reads one of the columns. That needs the old types.
//  3. Compute the new values, also under the old types, and move all rows out to a scratch table.
//  4. Change the types, and compile the checks, keys, defaults and indexes again. The table is empty
//     meanwhile, so no index can disagree with its definition.
//  5. Move the rows back, with their rowids. That tests each against the new constraints.
//  6. Check the foreign keys, which were off from step 3, as were all triggers.
//
// An UPDATE in place would not do. It tests a unique key after each row, and so would refuse USING n + 1.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/ddl"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var typeChange = regexp.MustCompile(`(?is)^(?:SET\s+DATA\s+)?TYPE\s+(.*?)(?:\s+USING)?$`)

func (a *alteration) changesType() bool {
	return a.Kind == syntax.AlterColumn && typeChange.MatchString(a.Words)
}

// newType returns the type as the statement spells it.
func (a *alteration) newType() string { return typeChange.FindStringSubmatch(a.Words)[1] }

// retyping is the change of one column's type.
type retyping struct {
	*alteration
	// old is the column as it is stored. changed has the new type, and the constraints that come with that.
	old, changed *syntax.ColumnDef
}

// columnType is a column's type with its limits.
type columnType struct {
	builtin.Type
	// length is the most characters or digits, or 0 for no limit. scale is the number of digits after the point.
	length, scale int
	affinity      string
}

func typeOf(column *syntax.ColumnDef) columnType {
	limits, _ := sqltype.Parse(strings.TrimSuffix(spellingOf(column), "[]"), sqltype.Postgres) // a type of SQLite's own has none
	return columnType{check.DeclaredType(column.Type), limits.Length, limits.Scale, builtin.AffinityOf(column.Type)}
}

// compilesAlike reports whether an expression that reads the column has the same compiled text under both types.
func (r retyping) compilesAlike() bool {
	from, to := typeOf(r.old), typeOf(r.changed)
	return from == to || from.Type == to.Type && from.Type != builtin.Numeric && from.affinity == to.affinity
}

// storesAlike reports whether SQLite itself sees the same sort of value under both types.
func (r retyping) storesAlike() bool {
	from, to := typeOf(r.old), typeOf(r.changed)
	return from.Family == to.Family && from.Elem == to.Elem && from.affinity == to.affinity
}

// widens reports whether every value of the old type is a value of the new one as it stands.
func (r retyping) widens() bool {
	from, to := typeOf(r.old), typeOf(r.changed)
	isLongEnough := to.length == 0 || 0 < from.length && from.length <= to.length
	keepsScale := from.scale == to.scale || to.Type == builtin.Numeric && to.length == 0
	return from.Family == to.Family && from.Elem == to.Elem && from.Bits <= to.Bits && isLongEnough && keepsScale
}

// changeTypes carries out all of a statement's changes of type.
func (m *migration) changeTypes(table schema.Object, alterations []*alteration) {
	var changes []retyping
	var columns []string
	for _, a := range alterations {
		_, a.definition = m.definitionOf(table)
		r := retyping{a, a.columnNamed(a.Name), a.compiledColumn(string(a.Name) + " " + a.newType())}
		if sqltoken.HasName(columns, a.Name.Name()) {
			a.decline("changing the type of a column twice in one statement", "use two statements")
		}
		r.expectChangeable()
		if r.widensCounter() {
			r.widenCounter()
			continue
		}
		r.completeColumn()
		changes, columns = append(changes, r), append(columns, a.Name.Name())
	}
	if len(changes) == 0 {
		return
	}
	m.expectRedefinable(table)
	expressions := m.newRecompiler(table, changes)
	m.unobserved(table, func() {
		m.withRowsSetAside(table, changes, func() {
			m.redefine(table, func(definition *syntax.CreateTable) {
				for _, r := range changes {
					r.replaceColumn(columnOf(definition, r.Name))
				}
			})
			expressions.compileAgain()
		})
	})
	m.fitForeignKeysTo(table)
	m.fitForeignKeys(table, func(schema.ForeignKey) bool { return true })
	m.expectForeignKeysHold(changes[0].AlterAction, table, columns)
	m.refreshViewsWatching(table, columns...)
}

// expectChangeable refuses a column that is used by something which cannot be compiled again.
func (r retyping) expectChangeable() {
	name := r.Name.Name()
	if r.isMaterializedView(r.table) {
		r.fail(r.AlterAction, sqlstate.WrongObjectType, "%s is a materialized view", excerpt.Quoted(r.table.Name))
	}
	for _, user := range r.usersOfColumnsOf(r.table) {
		if r.usageOf(user, r.table, name) != unused {
			r.decline("changing the type of a column that "+described(user)+" uses", "drop that first, and create it again afterwards")
		}
	}
	for _, stream := range r.streamsReading(r.table, name) {
		r.decline("changing the type of a column that "+stream.described()+" reads", "drop that first, and create it again afterwards")
	}
	if r.readsWholeRow() {
		r.decline("a whole row in USING", "name its columns")
	}
	if r.isRowid(r.old) && !r.widensCounter() {
		r.decline("changing the type of an integer primary key", copyTheRows)
	}
	for _, c := range r.definition.Constraints() {
		if c.Kind == syntax.Generated && (syntax.HasName(c.Columns, name) || syntax.HasName(syntax.ColumnsIn(c.Value), name)) {
			r.decline("changing the type of a generated column, or of one that it reads,", "drop the generated column first")
		}
	}
}

// readsWholeRow reports whether USING does, as in to_jsonb(t). It would see the spare columns of [migration.withRowsSetAside].
func (r retyping) readsWholeRow() bool {
	isStarOfTable := func(star *syntax.Star) bool { return star.Table.Is(r.table.Name) }
	isTable := func(name *syntax.Name) bool {
		return name.Column.Is(r.table.Name) && columnOf(r.definition, name.Column) == nil
	}
	return syntax.Contains(r.Value, isStarOfTable) || syntax.Contains(r.Value, isTable)
}

// completeColumn gives the changed column its default and, if it is in a key, the collation that the new type needs there.
func (r retyping) completeColumn() {
	if r.isRowid(r.changed) {
		r.changed.Type = "int" // as INTEGER PRIMARY KEY it would be the rowid, and the table would be stored differently
	}
	if source := r.sourceOfDefault(); source != "" {
		r.changed.Constraints = append(r.compiledDefault(r.newType(), source), r.changed.Constraints...)
	} else if slices.ContainsFunc(r.old.Constraints, ofKind(syntax.DefaultValue)) && !r.widens() {
		r.decline("changing the type of a column whose default is computed", "drop the default first, and set it afterwards")
	}
	isKeyOfColumn := func(c syntax.TableConstraint) bool { return c.IsKey() && syntax.HasName(c.Columns, r.Name.Name()) }
	if slices.ContainsFunc(r.definition.Constraints(), isKeyOfColumn) {
		keyed := r.compiled("CREATE TABLE t (c " + r.newType() + " UNIQUE)").(*syntax.CreateTable).Definitions[0].(*syntax.ColumnDef)
		if at := slices.IndexFunc(keyed.Constraints, isOurCollation); at >= 0 {
			r.changed.Constraints = append(r.changed.Constraints, keyed.Constraints[at])
		}
	}
}

// replaceColumn gives a column its new type, and takes from it the constraints that came with the old one.
func (r retyping) replaceColumn(column *syntax.ColumnDef) {
	hasNewDefault := slices.ContainsFunc(r.changed.Constraints, ofKind(syntax.DefaultValue))
	kept := slices.DeleteFunc(column.Constraints, func(c *syntax.Constraint) bool {
		return isJSONCheck(c) || isOurCollation(c) || hasNewDefault && c.Kind == syntax.DefaultValue
	})
	column.Type, column.Constraints = r.changed.Type, append(kept, r.changed.Constraints...)
	column.Remake()
}

func isJSONCheck(c *syntax.Constraint) bool { return c.Name.Is(ddl.JSONCheck) }

func isOurCollation(c *syntax.Constraint) bool {
	return c.Kind == syntax.Collation && isCompilersName(c.CollationName())
}

// withRowsSetAside empties a table while work runs. The rows then come back, with the new values in the changed columns.
func (m *migration) withRowsSetAside(table schema.Object, changes []retyping, work func()) {
	columns := m.storedColumns(table)
	sources := slices.Clone(columns)
	// The new values go into spare columns first, so that the compiler casts each as it would for an assignment.
	var spares, assignments []string
	for _, r := range changes {
		spare := "$converted " + r.Name.Name()
		value := string(r.Name)
		if r.Value != nil {
			value = r.Text(r.Value)
		}
		m.exec(r.statement("ADD COLUMN " + sqltoken.QuoteName(spare) + " " + r.changed.Type))
		spares, assignments = append(spares, spare), append(assignments, sqltoken.QuoteName(spare)+" = "+value)
		sources[slices.IndexFunc(columns, r.Name.Is)] = spare
	}
	must(m.db.Run("UPDATE " + table.QualifiedName() + " SET " + strings.Join(assignments, ", ")))

	scratch := m.createScratchTable(columns)
	m.exec("INSERT INTO " + scratch + " SELECT " + quotedList(sources) + " FROM " + table.QualifiedName())
	m.exec("DELETE FROM " + table.QualifiedName())
	m.redefine(table, func(definition *syntax.CreateTable) { // with no rows, even a column can go this way
		definition.Definitions = slices.DeleteFunc(definition.Definitions, func(n syntax.Node) bool {
			column, isColumn := n.(*syntax.ColumnDef)
			return isColumn && sqltoken.HasName(spares, column.Name.Name())
		})
	})
	work()
	// OR ABORT overrides a constraint's own ON CONFLICT IGNORE or REPLACE, which would lose rows.
	m.exec("INSERT OR ABORT INTO " + table.QualifiedName() + " (" + quotedList(columns) + ") SELECT " + quotedList(columns) + " FROM " + scratch)
	m.dropScratchTable(scratch)
}

// createScratchTable returns the name of a new temporary table. Its columns have no type, so SQLite converts no value.
func (m *migration) createScratchTable(columns []string) string {
	for n := 1; ; n++ {
		name := helper.NamePrefix + "retyping" + strconv.Itoa(n)
		if _, isTaken := m.named("temp", name); !isTaken {
			m.exec("CREATE TEMP TABLE " + sqltoken.QuoteName(name) + " (" + quotedList(columns) + ")")
			return schema.Qualify("temp", name)
		}
	}
}

// dropScratchTable only empties it while a query is running, as in SELECT jsonb_exec(step) FROM steps.
// SQLite drops no table then, so this one stays until the connection is closed.
func (m *migration) dropScratchTable(scratch string) {
	_, err := m.db.Rows("DROP TABLE " + scratch)
	if err != nil && strings.Contains(err.Error(), "table is locked") {
		_, err = m.db.Rows("DELETE FROM " + scratch)
	}
	must(err)
}

// storedColumns returns what an INSERT must give to restore a row: the rowid, and each column that is not generated.
func (m *migration) storedColumns(table schema.Object) []string {
	columns := m.writableColumns(table)
	inspected, err := track.Inspect(m.db, table.Schema, table.Name)
	must(err)
	if rowid := inspected.Key[0].Name; inspected.HasRowid && !sqltoken.HasName(columns, rowid) {
		columns = append(columns, rowid)
	}
	return columns
}

// expectForeignKeysHold checks each foreign key that has one of some columns, on either side.
func (m *migration) expectForeignKeysHold(at syntax.Node, table schema.Object, columns []string) {
	isChanged := func(name string) bool { return sqltoken.HasName(columns, name) }
	primary := m.declaredPrimaryKey(table)
	for _, child := range including(m.childrenOf(table), table) {
		hasChangedColumn := func(key schema.ForeignKey) bool {
			if key.ParentColumns == nil {
				key.ParentColumns = primary
			}
			return child.Is(table) && slices.ContainsFunc(key.Columns, isChanged) ||
				key.RefersTo(table.Name) && slices.ContainsFunc(key.ParentColumns, isChanged)
		}
		// A mismatch is left for keepingUsable, which knows whether it is new.
		if !m.hasMismatch(child) && m.hasOrphan(child, hasChangedColumn) {
			m.fail(at, sqlstate.ForeignKeyViolation, "a row of %s would break its foreign key", excerpt.Quoted(child.Name))
		}
	}
}

func marksCounter(c *syntax.Constraint) bool { return strings.HasPrefix(c.Name.Name(), "$counter ") }

// widensCounter reports whether the change only makes a serial or identity column a bigint.
func (r retyping) widensCounter() bool {
	isCast := r.Value == nil || strings.EqualFold(r.Text(r.Value), string(r.Name)+"::"+r.newType())
	return isCast && slices.ContainsFunc(r.old.Constraints, marksCounter) && typeOf(r.changed).Type == builtin.Bigint
}

// widenCounter leaves the rows alone, since SQLite's counter has 64 bits whatever its mark says.
func (r retyping) widenCounter() {
	expressions := r.newRecompiler(r.table, []retyping{r})
	r.redefine(r.table, func(table *syntax.CreateTable) {
		constraints := columnOf(table, r.Name).Constraints
		mark := constraints[slices.IndexFunc(constraints, marksCounter)]
		mark.Name = check.Counter{Type: builtin.Bigint, Always: strings.HasSuffix(mark.Name.Name(), " always")}.Name()
		mark.Remake()
	})
	expressions.compileAgain()
}

// sourceOfDefault returns what the column's default was compiled from, if that was a constant or one of [usualDefaults].
func (r retyping) sourceOfDefault() string {
	at := slices.IndexFunc(r.old.Constraints, ofKind(syntax.DefaultValue))
	if at < 0 {
		return ""
	}
	value, typeName := syntax.Bare(r.old.Constraints[at].Value), spellingOf(r.old)
	tree, _ := r.definitionOf(r.table)
	stored, usual := tree.Print(value), usualDefaults[typeOf(r.old).Family]
	switch {
	case typeName == "":
	case isConstant(value):
		return "(" + stored + ")::" + typeName
	case usual != "" && stored == r.Print(syntax.Bare(r.compiledDefault(typeName, usual)[0].Value)):
		return usual
	}
	return ""
}

// usualDefaults has the computed default that a column of each sort is likely to have.
// For a date, now() compiles to the same text as CURRENT_DATE, which still means midnight in a timestamp.
var usualDefaults = map[sqltype.Family]string{
	sqltype.Date:        "CURRENT_DATE",
	sqltype.Time:        "now()",
	sqltype.TimeTZ:      "now()",
	sqltype.Timestamp:   "now()",
	sqltype.TimestampTZ: "now()",
	sqltype.Text:        "gen_random_uuid()",
	sqltype.UUID:        "gen_random_uuid()",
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
