package ddl

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// LowerPrimaryKeys turns a serial or an identity column into SQLite's INTEGER PRIMARY KEY AUTOINCREMENT, here called a
// counter. It adds NOT NULL to the columns of any other primary key, in which SQLite would allow NULL.
//
//	id bigserial PRIMARY KEY
//	id INTEGER PRIMARY KEY AUTOINCREMENT CONSTRAINT "$counter bigint" NOT NULL
func LowerPrimaryKeys(l *rewrite.Lowering) {
	table, ok := l.Statement.(*syntax.CreateTable)
	if !ok {
		return
	}
	key, keyColumns := primaryKeyOf(table)
	for _, definition := range table.Definitions {
		column, isColumn := definition.(*syntax.ColumnDef)
		if !isColumn {
			continue
		}
		isInKey := syntax.HasName(keyColumns, column.Name.Name())
		counter, isCounter := counterOf(l, column)
		switch {
		case isCounter && key != nil && (!isInKey || len(keyColumns) > 1):
			l.RefuseAt(column, "a serial or identity column that is not the whole primary key",
				"make it the primary key, and the other columns UNIQUE")
		case isCounter:
			key, keyColumns = makeCounter(column, counter, key), []syntax.Ident{column.Name}
		case isInKey && l.Rules.PostgresTables:
			makeKeyColumn(column)
		}
	}
}

// makeKeyColumn gives a column of a primary key that is no counter the behaviour that it has in PostgreSQL.
func makeKeyColumn(c *syntax.ColumnDef) {
	if constraintOf(c, syntax.NotNull) == nil {
		c.Constraints = append(c.Constraints, &syntax.Constraint{Kind: syntax.NotNull, Head: "NOT NULL"})
		c.Remake()
	}
	if strings.EqualFold(c.Type, "integer") && constraintOf(c, syntax.DefaultValue) != nil {
		c.Type = "int" // SQLite would take an INTEGER PRIMARY KEY for the rowid, and ignore its default
		c.Remake()
	}
}

func primaryKeyOf(table *syntax.CreateTable) (key *syntax.Constraint, columns []syntax.Ident) {
	for _, constraint := range table.Constraints() {
		if constraint.Kind == syntax.PrimaryKey {
			return constraint.Constraint, constraint.Columns
		}
	}
	return nil, nil
}

var serialTypes = map[string]builtin.Type{
	"smallserial": builtin.Smallint, "serial2": builtin.Smallint, "serial": builtin.Int, "serial4": builtin.Int,
	"bigserial": builtin.Bigint, "serial8": builtin.Bigint,
}

// defaultSequenceOptions matches the options of an identity column that only repeat the defaults, such as (START WITH 1).
var defaultSequenceOptions = regexp.MustCompile(
	`(?i)^(\((\s*((START( WITH)?|INCREMENT( BY)?|MINVALUE|CACHE)\s+1\b|NO (MINVALUE|MAXVALUE|CYCLE)))*\s*\))?$`)

// counterOf reports whether a column is a serial or an identity column, and describes it. Without the rule
// PostgresTables, serial is an ordinary name of a type, as it is to SQLite.
func counterOf(l *rewrite.Lowering, c *syntax.ColumnDef) (_ check.Counter, isCounter bool) {
	identity := constraintOf(c, syntax.Identity)
	if identity == nil {
		t, isSerial := serialTypes[syntax.Ident(c.Type).Key()]
		return check.Counter{Type: t}, isSerial && l.Rules.PostgresTables
	}
	t := check.DeclaredType(c.Type)
	if t.Family != sqltype.Integer {
		l.Fail(rewrite.PlaceOf(c), sqlstate.InvalidParameter, "an identity column must be a smallint, an integer or a bigint")
	}
	if !defaultSequenceOptions.MatchString(identity.Tail) {
		l.RefuseAt(identity, "an identity column's sequence options", "leave them out, or set its row in sqlite_sequence")
	}
	return check.Counter{Type: t, Always: strings.Contains(strings.ToUpper(identity.Head), "ALWAYS")}, true
}

// makeCounter rewrites a column as a counter. It returns the table's primary key, which it adds if key is nil.
func makeCounter(c *syntax.ColumnDef, counter check.Counter, key *syntax.Constraint) *syntax.Constraint {
	c.Constraints = slices.DeleteFunc(c.Constraints, func(constraint *syntax.Constraint) bool {
		return constraint.Kind == syntax.Identity || constraint.Kind == syntax.NotNull
	})
	if key == nil {
		key = &syntax.Constraint{Kind: syntax.PrimaryKey, Head: "PRIMARY KEY"}
		c.Constraints = append(c.Constraints, key)
	}
	key.Autoincrement = true
	key.Remake()
	c.Type = "INTEGER"
	// The type must be spelled INTEGER, so the name of this constraint records the one that the user wrote.
	c.Constraints = append(c.Constraints, &syntax.Constraint{Name: counter.Name(), Kind: syntax.NotNull, Head: "NOT NULL"})
	c.Remake()
	return key
}
