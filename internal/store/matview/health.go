package matview

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Health says which of a schema's views are stale. It can be kept for as long as the schema does not change.
type Health struct {
	entries []entry
	stale   []track.Finding
	// mayStop is true if a user's trigger can stop a view's update halfway, and keep what was done.
	mayStop bool
}

// ReadHealth looks at the schema and at each view's state. Unlike [Check], it compares no rows.
func ReadHealth(db track.Database, schemaName string) (h Health, err error) {
	if h.entries, err = readEntries(db, schemaName); len(h.entries) == 0 {
		return h, err
	}
	suspects, err := schema.Select(db, schemaName, "instr(name, ?) <> 1", helper.NamePrefix)
	if err != nil {
		return h, err
	}
	h.mayStop = slices.ContainsFunc(suspects, mayFail)
	h.stale, err = healthOf(db, h.entries)
	return h, err
}

// mayFail finds RAISE(FAIL), OR FAIL and a table's ON CONFLICT FAIL.
func mayFail(object schema.Object) bool {
	return object.Mentions("fail") && (object.Raises(schema.Fail) || object.ResolvesConflicts(schema.Fail))
}

// Stale returns the stale views. It reads their state again if a write could have been stopped halfway since.
func (h Health) Stale(db track.Database) ([]track.Finding, error) {
	if h.mayStop {
		return healthOf(db, h.entries)
	}
	return h.stale, nil
}

// stoppedTables returns the base tables on which FAIL has stopped a write halfway, and kept what was done.
// Only the view that was being updated is left busy, but the hooks of the table's other views may not have run at all.
func stoppedTables(db track.Database, entries []entry) (map[string]bool, error) {
	stopped := map[string]bool{}
	for _, e := range entries {
		if e.kind != kindView || e.fault != "" {
			continue
		}
		busy, err := db.Rows("SELECT 1 FROM " + e.Qualified("state") + " WHERE busy > 0")
		if err != nil {
			return nil, err
		}
		stopped[e.baseKey()] = stopped[e.baseKey()] || len(busy) > 0
	}
	return stopped, nil
}

// unsealStopped returns the statements that empty the seal of each view of such a table.
// Otherwise a REFRESH of the one that is busy would make the others look current.
func (b *builder) unsealStopped() (statements []string) {
	stopped, err := stoppedTables(b.db, b.entries)
	b.Fail(err)
	for i, e := range b.entries {
		if e.isTracked() && e.fault == "" && stopped[e.baseKey()] {
			statements = append(statements, "DELETE FROM "+e.Qualified(track.SealRole), "UPDATE "+e.Qualified("state")+" SET busy = 0")
			b.entries[i].fault = track.Unsealed
		}
	}
	return statements
}

func healthOf(db track.Database, entries []entry) (stale []track.Finding, err error) {
	stopped, err := stoppedTables(db, entries)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		if e.kind != kindView || e.fault == "" && !stopped[e.baseKey()] {
			continue
		}
		reason := e.fault.Reason()
		if e.fault == "" {
			reason = "a trigger stopped a write to its table halfway"
		}
		stale = append(stale, track.Finding{
			Name: e.name, Kind: e.kind, Problem: staleness(e.name, reason), Missing: -1, Extra: -1,
		})
	}
	return stale, nil
}

func staleness(view, reason string) string {
	name := view
	if strings.Trim(view, "abcdefghijklmnopqrstuvwxyz_") != "" {
		name = quote(view)
	}
	return "the materialized view " + excerpt.Quoted(view) + " is stale, because " + reason +
		"; run REFRESH MATERIALIZED VIEW " + name
}

// Refusal is the error for a statement that reads a stale view.
func Refusal(f track.Finding) error { return sqlstate.WrongState.Errorf("%s", f.Problem) }
