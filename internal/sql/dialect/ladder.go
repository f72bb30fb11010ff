package dialect

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// IsPostgres reports whether d is one of PostgreSQL's.
func (d Dialect) IsPostgres() bool { return d >= Postgres }

// Conversions returns [Rules.Conversions].
func (d Dialect) Conversions() jsontable.Dialect { return d.Rules().Conversions }

// Lexicon returns [Rules.Lexicon].
func (d Dialect) Lexicon() sqltoken.Lexicon { return d.Rules().Lexicon }

// Flavor returns [Rules.TypeNames].
func (d Dialect) Flavor() sqltype.Flavor { return d.Rules().TypeNames }
