package host

// A translation depends on the schema: to_jsonb(t) is compiled to a list of t's columns. To translate is slow,
// so we remember translations, yet any connection may change the schema between two runs. And to look at the
// schema takes a read lock, after which SQLite no longer lets a transaction wait to write (see locks.go).
//
// Use takes these steps, in this order:
//
//  1. Find a remembered translation, or else make one. Inside a transaction, take the statement's write
//     locks before making one. Taken afterwards, they would fail at once beside another writer.
//  2. Refuse the statement if it reads a stale materialized view. Before step 1, SQLite might not yet know of
//     a view that another connection has created. After step 3, this would give up the lock that step keeps.
//     A query from a schema without views skips this, since step 3 would notice a new one.
//  3. Confirm that a remembered translation is for the current schema. If it is not, start again without it.
//     A query keeps the read lock of this check until its first step, so that no change can come between.
//     A write gives that lock up, since it could not wait for its turn under it.
//  4. Register the helper tables that the translation calls, which others may have pushed out, and run it.

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// Prepare translates a statement that is not to be run yet. Its SQL can be prepared at once.
func (c *Connection) Prepare(statement string) (t *Translation, err error) {
	statement = trimmed(statement)
	t = c.watch.translations[statement]
	if t == nil || t.dependsOnSchema() {
		why := toRun
		if c.isYetToLock() {
			why = toPrepare
		}
		t, err = c.translate(statement, c.Dialect, why)
	}
	if err != nil {
		return nil, err
	}
	return t, c.supply(t.helpers)
}

// Use hands run a statement's translation for the schema as it is now. Last is the one that the caller has
// from before, or nil. For a query, run must take the first step, and may leave the others for later.
func (c *Connection) Use(statement string, last *Translation, run func(*Translation) error) error {
	statement = trimmed(statement)
	return c.use(statement, c.remembered(statement, last), run)
}

func (c *Connection) use(statement string, remembered *Translation, run func(*Translation) error) (err error) {
	t := remembered
	if t == nil {
		if t, err = c.translateAndKeep(statement); err != nil {
			return err
		}
	}
	if !t.hadNoViews {
		if err := c.RefuseStale(statement); err != nil {
			return err
		}
	}
	if remembered != nil && t.dependsOnSchema() {
		isCurrent, err := c.confirm(t)
		if err != nil {
			return err
		}
		if !isCurrent {
			return c.use(statement, nil, run)
		}
		defer c.watch.release()
	}
	if err := c.supply(t.helpers); err != nil {
		return err
	}
	return c.warnAfter(t, run(t))
}

// warnAfter gives the warnings of a translation that has run, unless that failed. It returns the error that it is given.
func (c *Connection) warnAfter(t *Translation, err error) error {
	if err == nil {
		c.Session.Warn(t.warnings)
	}
	return err
}

// remembered returns a translation that is good unless the schema has changed, or nil.
func (c *Connection) remembered(statement string, last *Translation) *Translation {
	t := last
	if t == nil || !t.lasts {
		t = c.watch.translations[statement]
	}
	switch {
	case t == nil, t.dialect != c.Dialect, t.optimized != c.optimizing:
		return nil
	case t.readsTemp && c.isYetToLock(): // to confirm it would lock main, which the statement may not touch
		return nil
	}
	return t
}

func (c *Connection) translateAndKeep(statement string) (*Translation, error) {
	if err := c.lockForWriting(c.Dialect, statement); err != nil {
		return nil, err
	}
	t, err := c.translate(statement, c.Dialect, toRun)
	if err == nil && t.lasts && c.watch.enabled {
		t.hadNoViews = t.dependsOnSchema() && t.reads && !c.HasViews()
		c.watch.keep(t)
	}
	return t, err
}

// confirm reports whether the schema is still the one that t was made for.
// If it is, and t only reads, the database stays locked for reading until the watch's release.
func (c *Connection) confirm(t *Translation) (isCurrent bool, err error) {
	if !t.reads && c.isYetToLock() {
		if err := c.lockForWriting(t.dialect, t.source); err != nil {
			return false, err
		}
	}
	err = c.watch.check()
	isCurrent = err == nil && t.generation == c.watch.generation
	if !isCurrent || !t.reads {
		c.watch.release()
	}
	return isCurrent, err
}

func (t *Translation) dependsOnSchema() bool { return t.generation != 0 }

// Run carries out one statement of the connection's dialect. If it comes to a SQLite
// statement that may have rows, Run hands that to execute, and closes it afterwards.
func (c *Connection) Run(statement string, execute func(*bridge.Stmt) error) error {
	return c.WithState(c.Use(statement, nil, func(t *Translation) error { return c.run(t, execute) }))
}

func (c *Connection) run(t *Translation, execute func(*bridge.Stmt) error) error {
	if t.Action != nil {
		return t.Action()
	}
	stmt, _, err := c.SQLite.Prepare(t.SQL)
	if stmt == nil {
		return err
	}
	defer stmt.Close()
	return execute(stmt)
}

// SetOptimizing is how the session passes on the setting optimize.
func (c *Connection) SetOptimizing(on bool) { c.optimizing = on }

// Forget drops what is remembered of the connection, as after a function has been added to it.
func (c *Connection) Forget() { c.watch.forget() }

// Close must be called before a connection that was installed with Caches is closed.
func (c *Connection) Close() { c.watch.close() }
