package sqlitejsonb

// Most SQL is one statement with nothing foreign in it. It takes the short way in this file, so that it costs
// what it does in go-sqlite3. To scan a small statement takes about half as long as to run it, so texts are remembered.

import (
	"context"
	"database/sql/driver"
	"hash/maphash"
)

// plainStatement is a text that holds one statement, which SQLite is given as it was written.
type plainStatement struct {
	sql string
	shape
	// readsNoView spares it the search for stale materialized views.
	readsNoView bool
	isRepeated  bool
}

// plainCache has one slot for each hash, and a new text replaces the old. So a text that never comes again costs no allocation.
type plainCache [128]plainStatement

const longestCachedText = 2048

var plainSeed = maphash.MakeSeed()

// read returns a text as a plain statement, or else as a script.
func (c *Conn) read(text string, args []driver.NamedValue) (plainStatement, *script) {
	slot := new(plainStatement)
	if text != "" && len(text) <= longestCachedText {
		slot = &c.plain[maphash.String(plainSeed, text)%uint64(len(c.plain))]
		if slot.sql == text {
			if !slot.isRepeated { // this takes another scan, which pays only for a text that repeats
				slot.isRepeated, slot.readsNoView = true, !c.installed.NeedsStaleCheck(text)
			}
			return *slot, nil
		}
	}
	if s := c.readScript(text, args); s != nil {
		return plainStatement{}, s
	}
	*slot = plainStatement{sql: text, shape: c.shapeOf(text)}
	return *slot, nil
}

func (c *Conn) execPlain(ctx context.Context, p plainStatement, args []driver.NamedValue) (driver.Result, error) {
	if err := c.refuseStale(p); err != nil {
		return nil, err
	}
	return c.exec(ctx, call{sql: p.sql, shape: p.shape, args: args})
}

func (c *Conn) queryPlain(ctx context.Context, p plainStatement, args []driver.NamedValue) (driver.Rows, error) {
	k := call{sql: p.sql, shape: p.shape, args: args}
	if p.changesRows {
		if err := c.refuseStale(p); err != nil {
			return nil, err
		}
		return c.query(ctx, k)
	}
	// Once SQLite has started a query, it knows of every view that other connections have created.
	rows, err := c.query(ctx, k)
	if err != nil {
		return nil, err
	}
	if err := c.refuseStale(p); err != nil {
		rows.Close()
		return nil, err
	}
	return rows, nil
}

func (c *Conn) refuseStale(p plainStatement) error {
	if p.readsNoView {
		return nil
	}
	return c.installed.RefuseStale(p.sql)
}
