package jsontable

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"

// Type is a SQL type, as one dialect understands it.
type Type struct {
	spec  sqltype.Type
	exact bool
}

// ParseType reads a type such as INT or DECIMAL(10,2).
func ParseType(text string, dialect Dialect) (Type, error) {
	spec, err := sqltype.Parse(text, dialect.flavor())
	return Type{spec: spec}, err
}

// flavor says whose meaning the name of a type has in d.
func (d Dialect) flavor() sqltype.Flavor {
	return [...]sqltype.Flavor{SQLite: sqltype.SQLite, Postgres: sqltype.Postgres, MySQL: sqltype.MySQL}[d]
}

// IsTypeName reports whether word is the whole name of a type, in any case.
func IsTypeName(word string) bool { return sqltype.IsName(word) }

// String returns the type as it was spelled, in upper case.
func (t Type) String() string { return t.spec.Name }

// IsJSON reports whether t is JSON or JSONB.
func (t Type) IsJSON() bool { return t.spec.Family == sqltype.JSON }

// Declared returns the type to give SQLite for a column of t. Its affinity alters no value
// of t, so it is empty, which means none, for numbers that may come as text.
func (t Type) Declared() string {
	if t.exact {
		return exactlyDeclared(t.spec)
	}
	return t.spec.Declared()
}

func (p *parser) readType() Type {
	return Type{spec: sqltype.Read(p.Reader, p.table.dialect.flavor())}
}
