package host

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var _ track.Auditor = (*Connection)(nil)

// Check is jsonb_check.
func (c *Connection) Check(name string) ([]track.Finding, error) {
	findings, found, err := matview.Check(c.database(), name)
	if err != nil {
		return nil, err
	}
	ofIndexes, isIndex, err := c.checkIndexes(name)
	findings = append(findings, ofIndexes...)
	if err == nil && !found && !isIndex && name != "" {
		err = sqlstate.UndefinedObject.Errorf("the main database has no materialized view or gin index %s", excerpt.Quoted(name))
	}
	return findings, err
}

// Unrefused is for a host whose statements we never see.
// It must not keep the library from loading, nor take a lock that would last.
func (c *Connection) Unrefused() []track.Finding {
	if c.watch.enabled || c.isYetToLock() {
		return nil
	}
	// SQLite fails to open a database if an automatic extension leaves an error behind.
	defer c.SQLite.Exec("SELECT 1") //nolint:errcheck // it is only to clear that
	if !c.HasViews() {
		return nil
	}
	health, _ := matview.ReadHealth(c.database(), "main")
	stale, _ := health.Stale(c.database())
	return stale
}
