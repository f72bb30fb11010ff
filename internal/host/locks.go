package host

// SQLite lets a statement wait for the write lock, up to busy_timeout, only if its transaction has not read
// that database yet. A reader that waited could deadlock, so it fails at once with SQLITE_BUSY.
// We read the schema before most writes. So we take the write lock first, while waiting is still allowed.

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// isYetToLock reports whether a transaction has begun and has not touched the main database.
func (c *Connection) isYetToLock() bool { return c.isUntouched("main") }

func (c *Connection) isUntouched(schema string) bool {
	return c.SQLite.InTransaction() && c.SQLite.TransactionState(schema) == bridge.TransactionNone
}

// LockSchema takes a database's write lock for the open transaction, and waits for it as a write would.
// It does nothing outside a transaction, or once the transaction has touched that database.
func (c *Connection) LockSchema(schema string) error {
	if schema == "temp" || !c.isUntouched(schema) {
		return nil
	}
	// This changes no row and no count of changes. At most it gives one free page back.
	err := c.SQLite.Exec("PRAGMA " + sqltoken.QuoteName(schema) + ".incremental_vacuum(1)")
	if code := bridge.CodeOf(err); code == bridge.Busy || code == bridge.Interrupted {
		return err
	}
	return nil // the write itself will say what is wrong, if anything is
}

// lockForWriting takes the locks that some statements are going to need, and no others.
func (c *Connection) lockForWriting(d dialect.Dialect, statements ...string) error {
	if !c.SQLite.InTransaction() {
		return nil
	}
	var schemas []string // listed only if a statement writes
	for _, statement := range statements {
		if !mayWrite(statement) {
			continue
		}
		if schemas == nil {
			schemas = append([]string{"main"}, c.otherSchemas()...)
		}
		if !slices.ContainsFunc(schemas, c.isUntouched) {
			return nil
		}
		for _, schema := range c.schemasWrittenBy(statement, d, schemas) {
			if err := c.LockSchema(schema); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Connection) schemasWrittenBy(statement string, d dialect.Dialect, schemas []string) (written []string) {
	// IF EXISTS and IF NOT EXISTS may leave a statement nothing to write. In a transaction of the user's it
	// takes the lock all the same, since after its read the next statement of a migration could not wait.
	moreMayFollow := !c.inSavepoint && !c.implicit
	for _, t := range targetsOf(statement, d) {
		for _, schema := range c.schemasOf(t, schemas) {
			if moreMayFollow || t.unlessExists == nil || !c.holds(schema, *t.unlessExists) {
				written = append(written, schema)
			}
		}
	}
	if written == nil && moreMayFollow && sqltoken.Next(statement, 0).Is("DROP") {
		return []string{"main"}
	}
	return written
}

// schemasOf returns the databases that a write to a target locks, out of main and those attached.
// An object that is nowhere needs no lock: to name it is an error, or an earlier statement will create it.
func (c *Connection) schemasOf(t target, schemas []string) []string {
	if t.schema != "" {
		if isMain(t.schema) && !slices.Contains(schemas, t.schema) {
			return []string{"main"}
		}
		return []string{t.schema}
	}
	for _, schema := range append([]string{"temp"}, schemas...) {
		if c.holds(schema, t) {
			return []string{schema}
		}
	}
	if t.kind == reindexed { // of a collation, or of everything
		return schemas
	}
	return nil
}

// holds reports whether a database has the target. To read sqlite_master would take
// a read lock, so it compiles a statement that names the target, and does not run it.
func (c *Connection) holds(schema string, t target) bool {
	if (t.kind == tableOrView || t.kind == reindexed) && c.SQLite.IsTable(schema, t.name) {
		return true
	}
	probe := "SELECT 1 FROM "
	switch t.kind {
	case anIndex, reindexed:
		probe = "DROP INDEX "
	case aTrigger:
		probe = "DROP TRIGGER "
	case tableOrView:
	}
	_, err := c.describe(probe + qualified(schema, t.name))
	isMissing := err != nil && strings.HasPrefix(err.Error(), "no such ") && strings.HasSuffix(err.Error(), schema+"."+t.name)
	return !isMissing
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
