package host

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// isYetToLock reports whether a transaction has begun and has not touched the database. To read
// the schema then would make it a reader, and SQLite lets no reader wait to become a writer.
func (c *Connection) isYetToLock() bool {
	return c.SQLite.InTransaction() && c.SQLite.TransactionState("main") == bridge.TransactionNone
}

// lockForWriting takes the lock that a statement is about to take, and waits for it as the statement would.
func (c *Connection) lockForWriting(statement string) error {
	if !c.writesMain(statement) {
		return nil
	}
	// This changes no row and no count of changes. At most it gives one free page back.
	err := c.SQLite.Exec("PRAGMA main.incremental_vacuum(1)")
	if code := bridge.CodeOf(err); code == bridge.Busy || code == bridge.Interrupted {
		return err
	}
	return nil // the statement itself will say what is wrong, if anything is
}

func (c *Connection) writesMain(statement string) bool {
	verb := sqltoken.Next(statement, 0)
	if slices.ContainsFunc([]string{"CREATE", "ALTER", "DROP", "TRUNCATE"}, verb.Is) {
		return c.definesInMain(statement, verb)
	}
	tree, err := syntax.Parse(statement, syntax.Options{Dialect: c.Dialect})
	q, isQuery := tree.Root.(*syntax.Query)
	if err != nil || !isQuery || syntax.TargetOf(q) == nil {
		return false
	}
	target := syntax.TargetOf(q)
	return c.isInMain(target.Schema.Name(), target.Name.Name())
}

// definesInMain looks at the names before a definition's body.
func (c *Connection) definesInMain(statement string, verb sqltoken.Token) bool {
	ends := []string{"(", "AS", "BEGIN", "ADD", "RENAME"}
	for t := verb; t.Kind != sqltoken.End && !slices.ContainsFunc(ends, t.Is); {
		next := sqltoken.Next(statement, t.End())
		switch {
		case next.Is("."):
			return isMain(t.Value())
		case t.Is("TEMP"), t.Is("TEMPORARY"), t.IsName() && !c.isInMain("", t.Value()):
			return false
		}
		t = next
	}
	return true
}

// isInMain is true unless a table is known to be in another schema. It takes no lock.
func (c *Connection) isInMain(schema, name string) bool {
	if schema != "" {
		return isMain(schema)
	}
	return !c.SQLite.IsTable("temp", name) && (c.SQLite.IsTable("main", name) || !c.SQLite.IsTable("", name))
}

func isMain(schema string) bool {
	return strings.EqualFold(schema, "main") || check.IsPostgresSchema(schema)
}
