package dialect

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// Rules is one row of the table. Where a rule is false, SQLite's behaviour applies.
type Rules struct {
	// Name is what users call the dialect.
	Name string
	// Lexicon says which kinds of string the dialect has, such as PostgreSQL's E'...' and $$...$$.
	Lexicon sqltoken.Lexicon
	// TypeNames says whose meaning the name of a type has: INT has 32 bits in PostgreSQL, and 64 in SQLite.
	TypeNames sqltype.Flavor
	// Conversions says whose rules JSON_TABLE and jsonb_cast follow when they turn JSON into SQL values.
	Conversions jsontable.Dialect

	// Grammar.

	// PostgresGrammar accepts all of PostgreSQL's syntax, also where SQLite would read the text in another way.
	PostgresGrammar bool
	// ExplicitPrecedence prints parentheses wherever SQLite would group operators differently from the parser.
	// Without it, operators that the compiler leaves alone are grouped by SQLite.
	ExplicitPrecedence bool
	// DollarNumbers makes $2 the second argument. To SQLite it is a name, numbered where it first appears.
	DollarNumbers bool

	// Names.

	// PostgresScopes resolves names, and expands *, by PostgreSQL's rules.
	PostgresScopes bool
	// PostgresColumnNames gives every result column the name that PostgreSQL would.
	PostgresColumnNames bool

	// Types and values.

	// StrictTypes gives every expression PostgreSQL's type, and that type's casts, limits and errors.
	StrictTypes bool
	// ExactNumerics keeps every digit of a numeric, and its scale. Otherwise it is an INTEGER or a REAL where it fits one.
	ExactNumerics bool
	// TwoJSONTypes tells json, which keeps its text, from jsonb, which sorts its keys and drops duplicates.
	TwoJSONTypes bool
	// SortsJSONByValue sorts, groups and removes duplicates of JSON by its value, and not by its text.
	SortsJSONByValue bool
	// ComparesByValue does so for every type and every comparison, however a table's column spells the value.
	ComparesByValue bool
	// NullsLast sorts NULL after every other value.
	NullsLast bool

	// Statements.

	// PostgresEvaluation computes expressions when, and as often as, PostgreSQL does: a volatile value once,
	// cheap conditions before those that may fail, and an UPDATE's new values from the old rows.
	PostgresEvaluation bool
	// PostgresClauses gives PostgreSQL's meaning to the clauses that both engines have, such as LIMIT NULL.
	PostgresClauses bool
	// PostgresTables gives PostgreSQL's meaning to the definitions of tables, keys, indexes and views.
	PostgresTables bool
	// PortableText writes what a file will keep so that every supported version of SQLite reads it alike, or refuses it.
	// Without it, SQLite's newer syntax and functions are the user's own choice.
	PortableText bool
	// RefusesDifferences refuses, with 0A000, whatever SQLite would answer differently from PostgreSQL.
	RefusesDifferences bool
}

var table = [...]Rules{
	SQLite: {Name: "sqlite", Lexicon: sqltoken.SQLite, TypeNames: sqltype.SQLite, Conversions: jsontable.SQLite},
	MySQL:  {Name: "mysql", Lexicon: sqltoken.SQLite, TypeNames: sqltype.MySQL, Conversions: jsontable.MySQL},
	Postgres: {
		Name: "postgres", Lexicon: sqltoken.Postgres, TypeNames: sqltype.Postgres, Conversions: jsontable.Postgres,
		DollarNumbers:    true,
		SortsJSONByValue: true,
		PortableText:     true,
	},
	Postgres18: {
		Name: "postgres18", Lexicon: sqltoken.Postgres, TypeNames: sqltype.Postgres, Conversions: jsontable.Postgres,
		PostgresGrammar: true, ExplicitPrecedence: true, DollarNumbers: true,
		PostgresScopes: true, PostgresColumnNames: true,
		StrictTypes: true, ExactNumerics: true, TwoJSONTypes: true, SortsJSONByValue: true, ComparesByValue: true, NullsLast: true,
		PostgresEvaluation: true, PostgresClauses: true, PostgresTables: true, PortableText: true, RefusesDifferences: true,
	},
}
