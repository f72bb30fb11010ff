package host

import (
	"fmt"
	"regexp"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// states has PostgreSQL's code for each of SQLite's own errors that a program may want to tell apart.
var states = []struct {
	message *regexp.Regexp
	code    sqlstate.Code
}{
	{regexp.MustCompile(`^UNIQUE constraint failed`), sqlstate.UniqueViolation},
	{regexp.MustCompile(`^FOREIGN KEY constraint failed`), sqlstate.ForeignKeyViolation},
	{regexp.MustCompile(`^(NOT NULL constraint failed|Cannot add a NOT NULL column)`), sqlstate.NotNullViolation},
	{regexp.MustCompile(`^CHECK constraint failed`), sqlstate.CheckViolation},
	{regexp.MustCompile(`^no such (table|view)`), sqlstate.UndefinedTable},
	{regexp.MustCompile(`^(no such column|table .* has no column named)`), sqlstate.UndefinedColumn},
	{regexp.MustCompile(`^no such index`), sqlstate.UndefinedObject},
	{regexp.MustCompile(`^((table|view|index) .* already exists|there is already )`), sqlstate.DuplicateTable},
	{regexp.MustCompile(`^duplicate column name`), sqlstate.DuplicateColumn},
	{regexp.MustCompile(`^ambiguous column name`), sqlstate.AmbiguousColumn},
	{regexp.MustCompile(`^ON CONFLICT clause does not match`), sqlstate.InvalidColumnReference},
	{regexp.MustCompile(`^cannot (INSERT into|UPDATE) generated column`), sqlstate.GeneratedAlways},
	{regexp.MustCompile(`^near .*: syntax error$`), sqlstate.SyntaxError},
	{regexp.MustCompile(`^(.*\d+ values for \d+ columns|table .* values were supplied)$`), sqlstate.SyntaxError},
	{regexp.MustCompile(`^integer overflow`), sqlstate.NumericOutOfRange},
	{regexp.MustCompile(`^(cannot drop column|error in .* after (rename|drop column))`), sqlstate.FeatureNotSupported},
	{regexp.MustCompile(`^(Cannot add a |cannot modify .* because it is a view)`), sqlstate.FeatureNotSupported},
}

// WithState gives an error of SQLite's the code that PostgreSQL would raise, under postgres18.
func (c *Connection) WithState(err error) error {
	if err == nil || !c.Dialect.Rules().PostgresErrors || sqlstate.Of(err) != "" {
		return err
	}
	for _, state := range states {
		if state.message.MatchString(err.Error()) {
			return fmt.Errorf("%w%w", err, state.code.Errorf(""))
		}
	}
	return err
}

// EnforceKeys turns foreign keys on under postgres18, as they always are in PostgreSQL.
func (c *Connection) EnforceKeys() error {
	if !c.Dialect.Rules().EnforcesForeignKeys {
		return nil
	}
	return c.SQLite.Exec("PRAGMA foreign_keys = ON")
}
