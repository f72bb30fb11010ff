// Package host installs our functions on a connection, for the driver and the loadable library
// alike, and runs that connection's statements through the compiler.
package host

import (
	"cmp"
	"fmt"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

// Options are the choices of the program that owns a connection.
type Options struct {
	// KeepBuiltinEach leaves the name jsonb_each to SQLite. Ours is still pg_jsonb_each.
	KeepBuiltinEach bool
	// ReadFiles adds jsonb_read, with which SQL can read any file that the process can.
	ReadFiles bool
	// Dialect is the SQL that the connection reads.
	Dialect dialect.Dialect
	// Caches has compiled statements remembered. The owner must then call [Connection.Close].
	Caches bool
	// Settings holds first values for jsonb_config, by name.
	Settings map[string]string
}

// Connection is a SQLite connection that has the functions.
type Connection struct {
	SQLite  *bridge.Conn
	Session *vtab.Session
	Dialect dialect.Dialect

	watch             watch
	hasEach, hasFiles bool
	wrapper           *wrapper // nil until ServeWrapper is called
	optimizing        bool
	executing         bool // inside jsonb_exec
	inSavepoint       bool // inside atomically
	implicit          bool // RunScript began the open transaction, and will end it
	outside           surroundings
	freshness         freshness
	supplied          []string // helper tables, least recently used first
}

// Install adds the functions to conn. A second call keeps the settings
// and adds only what its options ask for that is not there yet.
func Install(conn *bridge.Conn, options Options) (*Connection, error) {
	c, installed := conn.State.(*Connection)
	if !installed {
		defer conn.SpareLookaside()() // once, for all that is registered
		c = &Connection{SQLite: conn, Session: vtab.NewSession(conn), Dialect: options.Dialect, optimizing: true}
		c.watch = watch{conn: conn, enabled: options.Caches, generation: 1}
		conn.State = c
		if err := cmp.Or(c.Session.Register(vtab.Catalog...), c.installCompiler()); err != nil {
			conn.State = nil
			return nil, fmt.Errorf("sqlite-jsonb: %w", err)
		}
	}
	if err := c.apply(options); err != nil {
		return nil, fmt.Errorf("sqlite-jsonb: %w", err)
	}
	return c, nil
}

func (c *Connection) apply(options Options) error {
	if !options.KeepBuiltinEach && !c.hasEach {
		if err := c.Session.Register(vtab.Each); err != nil {
			return err
		}
		c.hasEach = true
	}
	if options.ReadFiles && !c.hasFiles {
		if err := c.Session.Register(vtab.Read); err != nil {
			return err
		}
		c.hasFiles = true
	}
	for _, name := range vtab.SettingNames() {
		if value, given := options.Settings[name]; given {
			if err := c.Session.Set(name, value); err != nil {
				return err
			}
		}
	}
	return nil
}
