package syntax

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"

// Dialect is [dialect.Dialect].
type Dialect = dialect.Dialect

// The dialects.
const (
	SQLite     = dialect.SQLite
	MySQL      = dialect.MySQL
	Postgres   = dialect.Postgres
	Postgres18 = dialect.Postgres18
)
