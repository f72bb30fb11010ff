package ddl

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// JSONCheck names the constraint that keeps other programs from storing what is not JSON.
const JSONCheck = "holds JSON"

// DeclareColumn gives a new column a declared type that SQLite can parse, and whose affinity does not change its
// values. It also folds the column's name to lower case, and adds a check to a column of JSON.
//
//	Doc jsonb, total numeric, tags varchar(9)[]
//	doc jsonb TEXT CONSTRAINT "holds JSON" CHECK (...), total numeric TEXT, tags "varchar(9)[]"
func DeclareColumn(l *rewrite.Lowering, c *syntax.ColumnDef) {
	if isSQLiteTable(l) {
		return
	}
	if !c.Name.IsQuoted() {
		c.Name = syntax.Ident(c.Name.Key())
	}
	c.Type = storedType(l, c)
	// On a column, the parser gives DEFERRABLE as a constraint of its own, after the key that it belongs to.
	for i, next := range c.Constraints[min(1, len(c.Constraints)):] {
		isKey := syntax.TableConstraint{Constraint: c.Constraints[i]}.IsKey()
		if isKey && next.Kind == syntax.Deferrable && deferred.MatchString(next.Tail) {
			refuseDeferredKey(l, next)
		}
	}
	c.Constraints = slices.DeleteFunc(c.Constraints, isByteCollation)
	if check.DeclaredType(c.Type).IsJSON() && constraintOf(c, syntax.Generated) == nil {
		isJSON := l.Fill("typeof($1) <> 'text' OR json_valid($1)", &syntax.Name{Column: syntax.Quote(c.Name.Name())})
		c.Constraints = append(c.Constraints,
			&syntax.Constraint{Name: syntax.Quote(JSONCheck), Kind: syntax.Check, Head: "CHECK", Value: isJSON})
	}
	c.Remake()
}

// constraintOf returns a column's first constraint of some kind, or nil.
func constraintOf(c *syntax.ColumnDef, kind syntax.ConstraintKind) *syntax.Constraint {
	for _, constraint := range c.Constraints {
		if constraint.Kind == kind {
			return constraint
		}
	}
	return nil
}

var (
	// arraySuffix matches the [], [3] or ARRAY at the end of a type.
	arraySuffix = regexp.MustCompile(`(?i)(\s*\[[\d ]*\]|\s+array\b)+$`)
	// typePrefix captures the first word of a type, without any schema or quotes.
	typePrefix = regexp.MustCompile(`(?i)^(?:"?pg_catalog"?\.)?(?:"(\w+)"|(\w+))`)
	// sqliteParses matches the types that SQLite's grammar accepts: words, and then perhaps numbers in parentheses.
	sqliteParses = regexp.MustCompile(`^[\w\s]*(\([\d\s,+-]+\))?$`)

	unsupportedTypes = strings.Fields(`bit box cidr circle citext cube datemultirange daterange geography geometry hstore
		inet int4multirange int4range int8multirange int8range line lseg ltree macaddr macaddr8 money name
		nummultirange numrange oid path pg_lsn point polygon regclass tsmultirange tsquery tsrange
		tstzmultirange tstzrange tsvector varbit vector xml`)
)

// storedType returns the type to declare to SQLite for a column.
func storedType(l *rewrite.Lowering, c *syntax.ColumnDef) string {
	element := arraySuffix.ReplaceAllString(c.Type, "")
	isArray := element != c.Type
	element = typePrefix.ReplaceAllString(element, "$1$2")
	if first := sqltoken.Next(element, 0); slices.ContainsFunc(unsupportedTypes, first.Is) {
		l.RefuseAt(c, "the type "+excerpt.Plain(element), "use text, or jsonb")
	}
	parsed, err := l.ParseType(element)
	if sqlstate.Of(err) == sqlstate.InvalidParameter {
		l.Check(rewrite.PlaceOf(c), err)
	}
	switch t := builtin.TypeNamed(element, sqltype.Postgres); {
	case t == builtin.Any:
		return c.Type
	case isArray:
		return sqltoken.QuoteName(element + "[]")
	case t.IsJSON():
		// Without the affinity TEXT, SQLite would store the document 1.0 as the number 1.
		return check.KeepingText(t.String(), "")
	case t == builtin.Numeric && parsed.Length == 0:
		// A numeric is stored as text unless a REAL is sure to hold all of its digits.
		return check.KeepingText("numeric", "")
	case t == builtin.Numeric && (parsed.Length > casts.MostRealDigits || parsed.Scale < 0):
		return check.KeepingText("numeric", fmt.Sprintf("(%d,%d)", parsed.Length, parsed.Scale))
	case !sqliteParses.MatchString(element) || t == builtin.Interval && strings.Contains(element, " "):
		return sqltoken.QuoteName(element)
	}
	return element
}

// isSQLiteTable reports whether the statement creates a table that is STRICT or WITHOUT ROWID. Such a table was written
// for SQLite, so its columns are left as they are.
func isSQLiteTable(l *rewrite.Lowering) bool {
	table, ok := l.Statement.(*syntax.CreateTable)
	return ok && table.Options != ""
}
