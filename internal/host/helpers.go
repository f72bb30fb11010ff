package host

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

// maxSupplied is how many a connection keeps for its queries. The least recently used make way.
const maxSupplied = 256

// supply makes the helpers that a translation calls exist on the connection. It changes no
// schema. Call it each time before the statement runs, since SQLite may compile it again.
func (c *Connection) supply(helpers []namedHelper) error {
	for _, table := range helpers {
		if at := slices.Index(c.supplied, table.name); at >= 0 {
			c.supplied = slices.Delete(c.supplied, at, at+1)
		} else if err := c.Session.Register(vtab.Shape(table.Table)); err != nil {
			return err
		}
		c.supplied = append(c.supplied, table.name)
	}
	for ; len(c.supplied) > max(maxSupplied, len(helpers)); c.supplied = c.supplied[1:] {
		if err := c.SQLite.DropModule(c.supplied[0]); err != nil {
			return err
		}
	}
	return nil
}

// store runs a statement that creates or drops something, with the helper
// tables that it needs beside it, and without any that nothing needs.
func (c *Connection) store(schema string, helpers []helper.Table, statement string) error {
	if err := c.storeHelpers(schema, helpers); err != nil {
		return err
	}
	if len(helpers) > 0 {
		return c.createUser(schema, statement)
	}
	if err := c.SQLite.Exec(statement); err != nil {
		return err
	}
	return c.dropUnusedHelpers()
}

func (c *Connection) storeHelpers(schema string, helpers []helper.Table) error {
	for _, table := range helpers {
		name, definition := table.Encode()
		create := "CREATE VIRTUAL TABLE IF NOT EXISTS " + qualified(schema, name) +
			" USING " + helper.Module + "(" + sqltoken.QuoteString(definition) + ")"
		if err := c.SQLite.Exec(create); err != nil {
			return err
		}
	}
	return nil
}

func (c *Connection) execAll(statements []string) error {
	for _, statement := range statements {
		if err := c.SQLite.Exec(statement); err != nil {
			return err
		}
	}
	return nil
}

// createUser creates a view or a trigger that calls helpers. That leaves none unused, and so
// spares a reading of the whole schema, unless IF NOT EXISTS makes it do nothing.
func (c *Connection) createUser(schema, statement string) error {
	before, err := c.schemaVersion(schema)
	if err != nil {
		return err
	}
	if err := c.SQLite.Exec(statement); err != nil {
		return err
	}
	if after, err := c.schemaVersion(schema); err != nil || after != before {
		return err
	}
	return c.dropUnusedHelpers()
}

func (c *Connection) schemaVersion(schema string) (version int64, err error) {
	err = c.SQLite.Query("PRAGMA "+sqltoken.QuoteName(schema)+".schema_version", func(row []bridge.Value) error {
		version = row[0].Int()
		return nil
	})
	return version, err
}

// inEachSchema returns a column of the objects that meet a condition, by schema.
func (c *Connection) inEachSchema(column, condition string) (found map[string][]string, err error) {
	schemas, err := c.SQLite.Schemas()
	found = map[string][]string{}
	for i := 0; i < len(schemas) && err == nil; i++ {
		var texts []string
		if texts, err = c.SQLite.Texts("SELECT " + column + " FROM " + qualified(schemas[i], "sqlite_master") + " WHERE " + condition); texts != nil {
			found[schemas[i]] = texts
		}
	}
	return found, err
}

const (
	isOurs   = `type = 'table' AND name GLOB '` + helper.NamePrefix + `*'`
	isHelper = isOurs + ` AND sql GLOB 'CREATE VIRTUAL TABLE * USING ` + helper.Module + `(*'`
)

// hasHelpers reports whether a DROP could concern anything that we store.
func (c *Connection) hasHelpers() bool {
	helpers, err := c.inEachSchema("name", isOurs+" LIMIT 1")
	// A lock may be gone by the time the statement runs, so that is no reason to skip the checks.
	return len(helpers) > 0 || bridge.CodeOf(err) == bridge.Busy
}

func (c *Connection) dropUnusedHelpers() error {
	helpers, err := c.inEachSchema("name", isHelper)
	if err != nil {
		return err
	}
	users, err := c.inEachSchema("sql", `type IN ('view', 'trigger') AND instr(sql, '`+helper.NamePrefix+`')`)
	if err != nil {
		return err
	}
	for schema, names := range helpers {
		// A temporary view or trigger can reach into any schema.
		used := helpersNamedIn(slices.Concat(users[schema], users["temp"]))
		for _, name := range names {
			if used[digestAt(strings.TrimPrefix(name, helper.NamePrefix))] {
				continue
			}
			if err := c.SQLite.Exec("DROP TABLE " + qualified(schema, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// helpersNamedIn returns the digests of the helpers that some statements may call.
func helpersNamedIn(statements []string) map[string]bool {
	digests := make(map[string]bool, len(statements))
	for _, statement := range statements {
		for _, rest, found := strings.Cut(statement, helper.NamePrefix); found; {
			digests[digestAt(rest)] = true
			_, rest, found = strings.Cut(rest, helper.NamePrefix)
		}
	}
	return digests
}

func digestAt(text string) string {
	end := 0
	for end < len(text) && ('0' <= text[end] && text[end] <= '9' || 'a' <= text[end] && text[end] <= 'f') {
		end++
	}
	return text[:end]
}
