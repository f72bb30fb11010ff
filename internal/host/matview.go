package host

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// runMatviewStatement builds its script when it runs, not before, since that depends on what is in the database.
func (c *Connection) runMatviewStatement(statement string, d dialect.Dialect) error {
	db := c.database()
	script, err := matview.Build(statement, d, db)
	if err := cmp.Or(db.err, err); err != nil {
		return err
	}
	// To roll back a change of schema aborts every open cursor, so a failure must come before any.
	if c.outside.mayHaveCursor && script.Trial != "" {
		if err := c.SQLite.Exec(script.Trial); err != nil {
			return err
		}
	}
	if err := c.storeHelpers("main", script.Helpers); err != nil {
		return err
	}
	c.Session.Warn(script.Warnings)
	if !script.Drops {
		return c.execAll(script.Statements)
	}
	if err := c.keepingIndexes(func() error { return c.execAll(script.Statements) }); err != nil {
		return err
	}
	return c.dropUnusedHelpers()
}

// createTrigger puts the hooks on its table ahead of it. It drops no helper, whose users a restore may have yet to create.
func (c *Connection) createTrigger(trigger *syntax.CreateTrigger, helpers []helper.Table, sql string) error {
	create := func() error { return c.SQLite.Exec(sql) }
	if len(helpers) > 0 {
		create = func() error { return c.store(trigger.Home(), helpers, sql) }
	}
	// An index is stale between the two, so what to put ahead is worked out first.
	db := c.database()
	var rehooking []string
	table := db.Table(cmp.Or(trigger.Table.Schema, trigger.Schema).Name(), trigger.Table.Name.Name())
	if table != nil && table.Schema != "" {
		if statements, err := track.Rehook(db, table.Schema, table.Name); err == nil {
			rehooking = statements
		}
	}
	if db.err != nil { // a failure is no reason to refuse the trigger, unless it may pass
		return db.err
	}
	if err := create(); err != nil {
		return err
	}
	return c.execAll(rehooking)
}

// triggerIn returns nil unless a statement creates a user's trigger that SQLite could run before a hook.
func triggerIn(sql string) *syntax.CreateTrigger {
	if !sqltoken.NewReader(sql).At("CREATE TRIGGER") {
		return nil
	}
	tree, _ := syntax.Parse(sql, syntax.Options{})
	trigger, _ := tree.Root.(*syntax.CreateTrigger)
	if trigger == nil || strings.HasPrefix(trigger.Name.Name(), helper.NamePrefix) {
		return nil
	}
	if !sqltoken.NewReader(trigger.Event).At("AFTER") {
		return nil
	}
	return trigger
}

// database is what package matview looks at.
type database struct{ *catalog }

func (c *Connection) database() database { return database{&catalog{Connection: c}} }

func (db database) Rows(sql string, args ...any) ([][]string, error) {
	rows, err := db.SQLite.Rows(sql, args...)
	db.note(err)
	return rows, err
}

func (db database) Err() error { return db.err }

func (db database) Columns(sql string, helpers []helper.Table) (columns []check.TableColumn, err error) {
	if err := db.supply(named(helpers)); err != nil {
		return nil, err
	}
	described, err := db.describeByDefaults(sql)
	for _, column := range described {
		columns = append(columns, check.TableColumn{Name: column.Name, Type: column.Type})
	}
	return columns, err
}

// describe compiles a query, which reads no data.
func (c *Connection) describe(query string) ([]bridge.Column, error) {
	stmt, _, err := c.SQLite.Prepare(query)
	if stmt == nil {
		return nil, err
	}
	defer stmt.Close()
	return stmt.Columns(), nil
}
