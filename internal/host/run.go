package host

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// Prepare translates a statement that is not to be run yet. Its SQL can be prepared at once.
func (c *Connection) Prepare(statement string) (t *Translation, err error) {
	statement = trimmed(statement)
	t = c.watch.translations[statement]
	if t == nil || t.generation != 0 {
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

// Use hands run a statement's translation for the schema as it is now. Last is the
// one that the caller has from before, or nil. For a query, run should take only its first step.
func (c *Connection) Use(statement string, last *Translation, run func(*Translation) error) error {
	statement = trimmed(statement)
	t := last
	if t == nil || !t.lasts {
		t = c.watch.translations[statement]
	}
	if t != nil && t.readsTemp && c.isYetToLock() {
		t = nil // to check it would lock main
	}
	hadNoViews := t != nil && t.hadNoViews
	if !hadNoViews {
		if err := c.RefuseStale(statement); err != nil {
			return err
		}
	}
	if t == nil || t.generation != 0 && !t.reads && c.isYetToLock() {
		if err := c.lockForWriting(c.Dialect, statement); err != nil {
			return err
		}
	}
	if t != nil && t.generation != 0 {
		err := c.watch.check()
		if err == nil && t.reads && t.generation == c.watch.generation {
			defer c.watch.release()
		} else {
			c.watch.release() // a write that starts under a read lock would not wait for its turn
		}
		if err != nil {
			return err
		}
	}
	if t == nil || !c.isCurrent(t) {
		var err error
		if t, err = c.translateAndKeep(statement, hadNoViews); err != nil {
			return err
		}
	}
	if err := c.supply(t.helpers); err != nil {
		return err
	}
	return run(t)
}

func (c *Connection) translateAndKeep(statement string, mayBeStale bool) (*Translation, error) {
	if mayBeStale {
		if err := c.RefuseStale(statement); err != nil {
			return nil, err
		}
	}
	t, err := c.translate(statement, c.Dialect, toRun)
	if err == nil && t.lasts && c.watch.enabled {
		t.hadNoViews = t.generation != 0 && t.reads && !c.HasViews()
		c.watch.keep(t)
	}
	return t, err
}

func (c *Connection) isCurrent(t *Translation) bool {
	hasSettings := t.dialect == c.Dialect && t.optimized == c.optimizing
	return hasSettings && (t.generation == 0 || t.generation == c.watch.generation)
}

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
