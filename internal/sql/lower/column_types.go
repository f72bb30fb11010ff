package lower

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// declareColumns gives a new column a type that SQLite can parse, and whose affinity leaves its values alone.
//
//	Doc jsonb, total numeric, tags varchar(9)[]
//	doc jsonb TEXT CONSTRAINT "holds JSON" CHECK (...), total numeric TEXT, tags "varchar(9)[]"
func (l *lowering) declareColumns() {
	if table, ok := l.root.(*syntax.CreateTable); ok && table.Options != "" {
		return // with STRICT or WITHOUT ROWID, it is SQLite's own statement
	}
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.ColumnDef:
			l.declareColumn(n)
		case *syntax.Constraint:
			l.mendConstraint(n)
		}
	})
}

// JSONCheck names the constraint that keeps other programs from storing what is not JSON.
const JSONCheck = "holds JSON"

func (l *lowering) declareColumn(c *syntax.ColumnDef) {
	if !c.Name.IsQuoted() {
		c.Name = syntax.Ident(c.Name.Key())
	}
	c.Type = l.storedType(c)
	for i, next := range c.Constraints[min(1, len(c.Constraints)):] {
		if (syntax.TableConstraint{Constraint: c.Constraints[i]}).IsKey() && deferred.MatchString(next.Tail) &&
			next.Kind == syntax.Deferrable {
			l.refuseDeferredKey(next)
		}
	}
	c.Constraints = slices.DeleteFunc(c.Constraints, isByteCollation)
	if check.DeclaredType(c.Type).IsJSON() && constraintOf(c, syntax.Generated) == nil {
		isJSON := l.fill("typeof($1) <> 'text' OR json_valid($1)", &syntax.Name{Column: syntax.Quote(c.Name.Name())})
		c.Constraints = append(c.Constraints,
			&syntax.Constraint{Name: syntax.Quote(JSONCheck), Kind: syntax.Check, Head: "CHECK", Value: isJSON})
	}
	c.Remake()
}

func constraintOf(c *syntax.ColumnDef, kind syntax.ConstraintKind) *syntax.Constraint {
	for _, constraint := range c.Constraints {
		if constraint.Kind == kind {
			return constraint
		}
	}
	return nil
}

var (
	arraySuffix  = regexp.MustCompile(`(?i)(\s*\[[\d ]*\]|\s+array\b)+$`)
	typePrefix   = regexp.MustCompile(`(?i)^(?:"?pg_catalog"?\.)?(?:"(\w+)"|(\w+))`)
	sqliteParses = regexp.MustCompile(`^[\w\s]*(\([\d\s,+-]+\))?$`)

	lackedTypes = strings.Fields(`bit box cidr circle citext cube datemultirange daterange geography geometry hstore
		inet int4multirange int4range int8multirange int8range line lseg ltree macaddr macaddr8 money name
		nummultirange numrange oid path pg_lsn point polygon regclass tsmultirange tsquery tsrange
		tstzmultirange tstzrange tsvector varbit vector xml`)
)

// mostRealDigits is how many a REAL is sure to keep.
const mostRealDigits = 15

func (l *lowering) storedType(c *syntax.ColumnDef) string {
	element := arraySuffix.ReplaceAllString(c.Type, "")
	isArray := element != c.Type
	element = typePrefix.ReplaceAllString(element, "$1$2")
	if first := sqltoken.Next(element, 0); slices.ContainsFunc(lackedTypes, first.Is) {
		l.refuse(c, "the type "+excerpt.Plain(element), "use text, or jsonb")
	}
	spelled, err := l.parseType(element)
	if sqlstate.Of(err) == sqlstate.InvalidParameter {
		l.Check(placeOf(c), err)
	}
	switch t := builtin.TypeNamed(element, sqltype.Postgres); {
	case t == builtin.Any:
		return c.Type
	case isArray:
		return sqltoken.QuoteName(element + "[]")
	case t.IsJSON():
		return check.KeepingText(t.String(), "")
	case t == builtin.Numeric && spelled.Length == 0:
		return check.KeepingText("numeric", "")
	case t == builtin.Numeric && (spelled.Length > mostRealDigits || spelled.Scale < 0):
		return check.KeepingText("numeric", fmt.Sprintf("(%d,%d)", spelled.Length, spelled.Scale))
	case !sqliteParses.MatchString(element) || t == builtin.Interval && strings.Contains(element, " "):
		return sqltoken.QuoteName(element)
	}
	return element
}

var (
	collationName = regexp.MustCompile(`(?i)^COLLATE\s+(?:pg_catalog\.)?(.*)`)
	deferred      = regexp.MustCompile(`(?i)\bDEFERRED\b`)
	publicTable   = regexp.MustCompile(`(?i)^REFERENCES\s+"?public"?\s*\.`)
)

func isByteCollation(c *syntax.Constraint) bool {
	name := syntax.Ident(collationName.ReplaceAllString(c.Head, "$1"))
	return c.Kind == syntax.Collation && slices.ContainsFunc(byteCollations, name.Is)
}

func (l *lowering) mendConstraint(c *syntax.Constraint) {
	switch {
	case c.Kind == syntax.ForeignKey && publicTable.MatchString(c.Tail):
		c.Tail = publicTable.ReplaceAllString(c.Tail, "REFERENCES ")
		c.Remake()
	case c.Kind == syntax.Collation && strings.HasSuffix(c.Head, `"`) && !isByteCollation(c):
		l.refuse(c, excerpt.Plain(c.Head), `text sorts by its bytes, as under COLLATE "C"`)
	case c.Kind != syntax.ForeignKey && c.Terms != nil && deferred.MatchString(c.Tail):
		l.refuseDeferredKey(c)
	case c.Kind == syntax.Check:
		l.compareNumbersPlainly(c.Value)
	}
}

func (l *lowering) refuseDeferredKey(c *syntax.Constraint) {
	l.refuse(c, "INITIALLY DEFERRED on a primary key or a unique constraint", "leave it out; each row is checked at once")
}
