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
	// NameInDefinitions follows "dialect=" in the definitions that the compiler writes for package jsontable.
	// Views store those definitions, so it never changes.
	NameInDefinitions string
	// AlwaysCompiled sends every statement through the compiler. Otherwise SQLite's own SQL goes to SQLite as it is.
	AlwaysCompiled bool

	// Grammar.

	// PrefersPostgresSyntax reads an expression as PostgreSQL does where SQLite has another reading:
	// a[1] is a subscript and not an alias, date '2024-01-31' is a constant, and -> binds less tightly than +.
	PrefersPostgresSyntax bool
	// PostgresGrammar goes further, to all of PostgreSQL's keywords, clauses and precedence.
	PostgresGrammar bool
	// ExplicitPrecedence prints parentheses wherever SQLite would group operators differently from the parser.
	// Without it, operators that the compiler leaves alone are grouped by SQLite.
	ExplicitPrecedence bool
	// DollarNumbers makes $2 the second argument. To SQLite it is a name, numbered where it first appears.
	DollarNumbers bool

	// Names.

	// FoldsNames puts a name without quotes in lower case where its case shows, as in the keys of to_jsonb(t).
	FoldsNames bool
	// PrefersPostgresNames gives PostgreSQL's meaning to the alias and the columns of every table function, and lets
	// a subquery's count(*) be called count. Otherwise that is so only in syntax that SQLite lacks.
	PrefersPostgresNames bool
	// PostgresScopes resolves all names, and expands *, by PostgreSQL's rules.
	PostgresScopes bool
	// PostgresColumnNames gives every result column the name that PostgreSQL would.
	PostgresColumnNames bool

	// Functions.

	// CastParsesJSON makes CAST(x AS JSON) give JSON. SQLite's own CAST makes a number of the text.
	CastParsesJSON bool
	// PrefersPostgresFunctions gives PostgreSQL's meaning to CAST, -> and ->>, and to a few functions that SQLite has too.
	PrefersPostgresFunctions bool
	// OverridesFunctions does so for LIKE and for every function, even if the program has registered one of that name.
	OverridesFunctions bool

	// Types and values.

	// UsesDeclaredTypes lets the type of any column or expression decide a meaning: = on a JSON column compares
	// documents. Otherwise a type counts only if the value was made with syntax that SQLite lacks.
	UsesDeclaredTypes bool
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
	// PortableText writes what a file will keep so that every supported version of SQLite reads it alike, or warns that it cannot.
	// Without it, SQLite's newer syntax and functions are the user's own choice.
	PortableText bool
	// RefusesDifferences refuses, with 0A000, whatever SQLite would answer differently from PostgreSQL.
	RefusesDifferences bool

	// Connections.

	// EnforcesForeignKeys turns foreign keys on when a connection opens.
	EnforcesForeignKeys bool
	// ImplicitTransactions runs the statements of one script in one transaction, unless the script says otherwise.
	ImplicitTransactions bool
	// PostgresErrors gives SQLite's own errors the SQLSTATE that PostgreSQL would raise.
	PostgresErrors bool
	// PostgresDriver has the Go driver act as lib/pq does: in the Go types of results, and in RowsAffected.
	PostgresDriver bool
}

var table = [...]Rules{
	SQLite: {
		Name: "sqlite", NameInDefinitions: "sqlite",
		Lexicon: sqltoken.SQLite, TypeNames: sqltype.SQLite, Conversions: jsontable.SQLite,
	},
	MySQL: {
		Name: "mysql", NameInDefinitions: "mysql",
		Lexicon: sqltoken.SQLite, TypeNames: sqltype.MySQL, Conversions: jsontable.MySQL,
		CastParsesJSON: true,
	},
	Postgres: {
		Name: "postgres", NameInDefinitions: "postgres",
		Lexicon: sqltoken.Postgres, TypeNames: sqltype.Postgres, Conversions: jsontable.Postgres,
		PrefersPostgresSyntax: true, DollarNumbers: true,
		FoldsNames: true, PrefersPostgresNames: true,
		CastParsesJSON: true, PrefersPostgresFunctions: true,
		UsesDeclaredTypes: true, SortsJSONByValue: true,
		PortableText: true,
	},
	Postgres18: {
		Name: "postgres18", NameInDefinitions: "postgres18", AlwaysCompiled: true,
		Lexicon: sqltoken.Postgres, TypeNames: sqltype.Postgres, Conversions: jsontable.Postgres,
		PrefersPostgresSyntax: true, PostgresGrammar: true, ExplicitPrecedence: true, DollarNumbers: true,
		FoldsNames: true, PrefersPostgresNames: true, PostgresScopes: true, PostgresColumnNames: true,
		CastParsesJSON: true, PrefersPostgresFunctions: true, OverridesFunctions: true,
		UsesDeclaredTypes: true, StrictTypes: true, ExactNumerics: true, TwoJSONTypes: true,
		SortsJSONByValue: true, ComparesByValue: true, NullsLast: true,
		PostgresEvaluation: true, PostgresClauses: true, PostgresTables: true, PortableText: true, RefusesDifferences: true,
		EnforcesForeignKeys: true, ImplicitTransactions: true, PostgresErrors: true, PostgresDriver: true,
	},
}
