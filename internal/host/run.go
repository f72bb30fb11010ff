package host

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
	return run(t)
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
