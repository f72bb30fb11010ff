package syntax

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Dialect says whose meaning a statement has where the engines differ. The grammar is the same in all.
type Dialect uint8

// The dialects. Each of the last two takes more of PostgreSQL's meaning than the one before it.
const (
	SQLite Dialect = iota
	MySQL
	Postgres
	Postgres18
)

var dialectNames = [...]string{SQLite: "sqlite", MySQL: "mysql", Postgres: "postgres", Postgres18: "postgres18"}

// String returns the name that [ParseDialect] reads.
func (d Dialect) String() string { return dialectNames[d] }

// ParseDialect reads a dialect's name, in any case.
func ParseDialect(name string) (Dialect, error) {
	for d, known := range dialectNames {
		if strings.EqualFold(name, known) {
			return Dialect(d), nil
		}
	}
	return 0, sqlstate.InvalidParameter.Errorf(
		"there is no dialect %s; use %s", excerpt.Quoted(name), strings.Join(dialectNames[:], ", "))
}

// IsPostgres reports whether d is one of PostgreSQL's.
func (d Dialect) IsPostgres() bool { return d >= Postgres }

// Conversions returns the dialect that JSON_TABLE and casts follow under d.
func (d Dialect) Conversions() jsontable.Dialect {
	switch d {
	case SQLite:
		return jsontable.SQLite
	case MySQL:
		return jsontable.MySQL
	}
	return jsontable.Postgres
}

// Lexicon returns whose strings d has.
func (d Dialect) Lexicon() sqltoken.Lexicon {
	if d.IsPostgres() {
		return sqltoken.Postgres
	}
	return sqltoken.SQLite
}

// Flavor returns whose meaning the name of a type has under d.
func (d Dialect) Flavor() sqltype.Flavor { return sqltype.Flavor(d.Conversions()) }
