package host

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

// maxSupplied is how many helpers a connection keeps for its queries. Beyond that, the least recently used is dropped.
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

// store runs a CREATE or a DROP. It first stores the helpers that the statement
// calls, and afterwards drops those that nothing calls any longer.
func (c *Connection) store(schema string, helpers []helper.Table, statement string) error {
	if err := c.storeHelpers(schema, helpers); err != nil {
		return err
	}
	if len(helpers) > 0 {
		return c.createWithHelpers(schema, statement)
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

// createWithHelpers creates a view or a trigger whose helpers have just been stored. Those can be unused only
// if IF NOT EXISTS made the statement do nothing, so only then is the whole schema searched for unused helpers.
func (c *Connection) createWithHelpers(schema, statement string) error {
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

// ourTables returns the tables that we keep, for helpers, indexes and materialized views, in every schema that has any.
func (c *Connection) ourTables() (bySchema map[string][]schema.Object, err error) {
	schemas, err := c.SQLite.Schemas()
	bySchema = map[string][]schema.Object{}
	for i := 0; i < len(schemas) && err == nil; i++ {
		var tables []schema.Object
		tables, err = schema.Select(c.database(), schemas[i], "type = 'table' AND name GLOB ?", helper.NamePrefix+"*")
		if tables != nil {
			bySchema[schemas[i]] = tables
		}
	}
	return bySchema, err
}

// hasHelpers reports whether a DROP could concern anything that we store.
func (c *Connection) hasHelpers() bool {
	tables, err := c.ourTables()
	// A lock may be gone by the time the statement runs, so that is no reason to skip the checks.
	return len(tables) > 0 || bridge.CodeOf(err) == bridge.Busy
}

// dropUnusedHelpers drops each stored helper that no view and no trigger names.
func (c *Connection) dropUnusedHelpers() error {
	bySchema, err := c.ourTables()
	if err != nil {
		return err
	}
	for home, tables := range bySchema {
		helpers := slices.DeleteFunc(tables, func(table schema.Object) bool { return table.Module() != helper.Module })
		if len(helpers) == 0 {
			continue
		}
		used, err := c.helpersNamedIn(home, "temp") // a temporary view or trigger can reach into any schema
		if err != nil {
			return err
		}
		for _, table := range helpers {
			if used[table.Name] {
				continue
			}
			if err := c.SQLite.Exec(table.Drop()); err != nil {
				return err
			}
		}
	}
	return nil
}

// helpersNamedIn returns the names of the helpers that the views and triggers of some schemas may call.
func (c *Connection) helpersNamedIn(schemas ...string) (map[string]bool, error) {
	names := map[string]bool{}
	for _, home := range schemas {
		users, err := schema.Select(c.database(), home, "type IN ('view', 'trigger')")
		if err != nil {
			return nil, err
		}
		for _, user := range users {
			for word := range user.Words() {
				if strings.HasPrefix(word, helper.NamePrefix) {
					names[word] = true
				}
			}
		}
	}
	return names, nil
}
