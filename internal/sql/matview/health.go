package matview

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Health is what is known of a schema's views for as long as the schema stays as it is.
type Health struct {
	entries []entry
	stale   []track.Finding
	// mayStop is true if a user's trigger can stop a view's update halfway, and keep what was done.
	mayStop bool
}

// ReadHealth compares no rows.
func ReadHealth(db track.Database, schema string) (h Health, err error) {
	if h.entries, err = readEntries(db, schema); len(h.entries) == 0 {
		return h, err
	}
	triggers, err := track.Objects(db, schema, "type = 'trigger' AND instr(name, ?) <> 1", helper.NamePrefix)
	if err != nil {
		return h, err
	}
	h.mayStop = slices.ContainsFunc(triggers, mayFail)
	h.stale, err = healthOf(db, h.entries)
	return h, err
}

func mayFail(trigger track.Object) bool {
	for r := sqltoken.NewReader(trigger.SQL); r.Token.Kind != sqltoken.End; {
		if r.Take().Is("FAIL") {
			return true
		}
	}
	return false
}

// Stale returns the views that are.
func (h Health) Stale(db track.Database) ([]track.Finding, error) {
	if h.mayStop {
		return healthOf(db, h.entries)
	}
	return h.stale, nil
}

func healthOf(db track.Database, entries []entry) (stale []track.Finding, err error) {
	for _, e := range entries {
		if e.kind != kindView {
			continue
		}
		reason := e.fault.Reason()
		if e.fault == "" {
			busy, err := db.Rows("SELECT 1 FROM " + e.Qualified("state") + " WHERE busy > 0")
			if err != nil {
				return nil, err
			} else if len(busy) == 0 {
				continue
			}
			reason = "a trigger stopped its update halfway"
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
