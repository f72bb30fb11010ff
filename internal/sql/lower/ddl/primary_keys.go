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

// LowerPrimaryKeys makes a serial or an identity column SQLite's own counter, and keeps NULL out of a primary key.
//
//	id bigserial PRIMARY KEY
//	id INTEGER PRIMARY KEY AUTOINCREMENT CONSTRAINT "$counter bigint" NOT NULL
func LowerPrimaryKeys(l *rewrite.Lowering) {
	table, ok := l.Statement.(*syntax.CreateTable)
	if !ok {
		return
	}
	key, keyed := primaryKeyOf(table)
	for _, definition := range table.Definitions {
		column, isColumn := definition.(*syntax.ColumnDef)
		if !isColumn {
			continue
		}
		isKeyed := slices.ContainsFunc(keyed, func(name syntax.Ident) bool { return name.Is(column.Name.Name()) })
		counter, counts := counterOf(l, column)
		switch {
		case counts && key != nil && (!isKeyed || len(keyed) > 1):
			l.RefuseAt(column, "a serial or identity column that is not the whole primary key",
				"make it the primary key, and the other columns UNIQUE")
		case counts:
			key, keyed = makeCounter(column, counter, key), []syntax.Ident{column.Name}
		case isKeyed && l.Rules.PostgresTables:
			makeKey(column)
		}
	}
}

func makeKey(c *syntax.ColumnDef) {
	if constraintOf(c, syntax.NotNull) == nil {
		c.Constraints = append(c.Constraints, &syntax.Constraint{Kind: syntax.NotNull, Head: "NOT NULL"})
		c.Remake()
	}
	if strings.EqualFold(c.Type, "integer") && constraintOf(c, syntax.DefaultValue) != nil {
		c.Type = "int" // SQLite would make a counter of it, and pass over the default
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

// usualSequence matches the options that say what is so without them.
var usualSequence = regexp.MustCompile(
	`(?i)^(\((\s*((START( WITH)?|INCREMENT( BY)?|MINVALUE|CACHE)\s+1\b|NO (MINVALUE|MAXVALUE|CYCLE)))*\s*\))?$`)

// counterOf leaves serial to the other dialects, in which it has always been just a name.
func counterOf(l *rewrite.Lowering, c *syntax.ColumnDef) (_ check.Counter, counts bool) {
	identity := constraintOf(c, syntax.Identity)
	if identity == nil {
		t, isSerial := serialTypes[syntax.Ident(c.Type).Key()]
		return check.Counter{Type: t}, isSerial && l.Rules.PostgresTables
	}
	t := check.DeclaredType(c.Type)
	if t.Family != sqltype.Integer {
		l.Fail(rewrite.PlaceOf(c), sqlstate.InvalidParameter, "an identity column must be a smallint, an integer or a bigint")
	}
	if !usualSequence.MatchString(identity.Tail) {
		l.RefuseAt(identity, "an identity column's sequence options", "leave them out, or set its row in sqlite_sequence")
	}
	return check.Counter{Type: t, Always: strings.Contains(strings.ToUpper(identity.Head), "ALWAYS")}, true
}

// makeCounter returns the table's primary key, which it adds if there is none.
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
	c.Constraints = append(
		c.Constraints,
		&syntax.Constraint{Name: counter.Name(), Kind: syntax.NotNull, Head: "NOT NULL"},
	)
	c.Remake()
	return key
}
