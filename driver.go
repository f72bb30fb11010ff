// Package sqlitejsonb is a database/sql driver for SQLite with PostgreSQL's JSON table
// functions, the SQL/JSON path language and JSON_TABLE.
//
//	db, err := sql.Open("sqlite3_jsonb", "shop.db")
//	rows, err := db.Query(`SELECT o.id, t.value FROM orders o, jsonb_array_elements_text(o.doc->'tags') t`)
//
// It is github.com/mattn/go-sqlite3 underneath, and takes all of that driver's DSN options.
// Importing it changes the connections of no other driver; to add the functions to one
// of your own, see [Register].
package sqlitejsonb

import (
	"database/sql"
	"database/sql/driver"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge/linked"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
)

// DriverName is the name to give [sql.Open].
const DriverName = "sqlite3_jsonb"

func init() { sql.Register(DriverName, &Driver{}) }

// Driver is the driver behind [DriverName]. To give it extensions or a ConnectHook,
// register one of your own with [sql.Register].
type Driver struct {
	// SQLite opens the connections. The functions are there by the time its ConnectHook runs.
	SQLite sqlite3.SQLiteDriver
}

// Open implements [driver.Driver].
func (d *Driver) Open(dsn string) (driver.Conn, error) {
	options, err := parseDSN(dsn)
	if err != nil {
		return nil, err
	}
	options.Caches = true
	conn := &Conn{}
	inner := d.SQLite
	inner.ConnectHook = func(opened *sqlite3.SQLiteConn) (err error) {
		conn.SQLiteConn = opened
		conn.installed, err = installOn(opened, options)
		if err == nil && !setsForeignKeys(dsn) {
			err = conn.installed.EnforceKeys()
		}
		if err != nil || d.SQLite.ConnectHook == nil {
			return err
		}
		if err := d.SQLite.ConnectHook(opened); err != nil {
			return err
		}
		setting, err := conn.installed.SQLite.Rows("PRAGMA count_changes") // the hook's statements do not pass through conn
		conn.writesMayGiveRows = err != nil || len(setting) > 0 && setting[0][0] != "0"
		return nil
	}
	if _, err := inner.Open(dsn); err != nil {
		return nil, err
	}
	return conn, nil
}

// Register adds the functions to a connection of go-sqlite3. It fits a driver's ConnectHook:
//
//	sql.Register("mine", &sqlite3.SQLiteDriver{ConnectHook: sqlitejsonb.Register})
//
// Such a connection reads SQLite's own syntax only, as the loadable extension does.
func Register(conn *sqlite3.SQLiteConn) error {
	_, err := installOn(conn, host.Options{})
	return err
}

func installOn(conn *sqlite3.SQLiteConn, options host.Options) (*host.Connection, error) {
	attached, err := linked.Attach(conn)
	if err != nil {
		return nil, err
	}
	installed, err := host.Install(attached, options)
	return installed, withCodes(err)
}
