package detach

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
)

// settleMaterializedViews refreshes those that are stale. Each is a table already, and only its triggers have to go.
func (j *job) settleMaterializedViews(db connection, extension *host.Connection) error {
	entries, err := matview.List(db, "main")
	if err != nil {
		return err
	}
	for _, e := range entries {
		if e.IsSource {
			j.changed("source %q is a plain table, without a watermark", e.Name)
			continue
		}
		var refreshErr error
		if e.IsStale {
			refreshErr = extension.Run("REFRESH MATERIALIZED VIEW "+quote(e.Name), func(stmt *bridge.Stmt) error { return stmt.Run(nil) })
		}
		switch {
		case bridge.CodeOf(refreshErr) != 0 && !isSQLError(refreshErr):
			return refreshErr
		case refreshErr != nil:
			j.changed("materialized view %q is a table of the rows that it last held", e.Name)
			j.warn("the materialized view %q is stale, and cannot be refreshed: %v", e.Name, refreshErr)
		case e.IsStale:
			j.changed("materialized view %q was stale, and is a table of its rows after a refresh", e.Name)
		default:
			j.changed("materialized view %q is a table of its rows", e.Name)
		}
		if err := j.warnOfLog(db, e); err != nil {
			return err
		}
	}
	return nil
}

// warnOfLog tells of rows that a view has skipped or cut, since the log that lists them is not copied.
func (j *job) warnOfLog(db connection, e matview.Entry) error {
	logged, err := db.Rows("SELECT 1 FROM " + e.Log + " LIMIT 1")
	if len(logged) > 0 {
		j.warn("the materialized view %q has skipped or cut some rows; see jsonb_stream_log in the original", e.Name)
	}
	if isSQLError(err) {
		return nil // a stale view may have lost its log
	}
	return err
}
