package track

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// maySkipHooks reports whether an object is a user's trigger that can keep the written row, and stop the triggers after it.
func maySkipHooks(trigger schema.Object) bool {
	return !IsOurs(trigger) && trigger.Firing().Timing == schema.After &&
		(trigger.Raises(schema.Ignore) || trigger.Raises(schema.Fail) || trigger.ResolvesConflicts(schema.Fail))
}

// HasSkippingTempTrigger reports whether the connection has a temporary trigger that may skip an owner's hooks.
// SQLite runs those first, whatever their age, unless the table is temporary too.
func HasSkippingTempTrigger(db Database, schemaName, prefix string) (bool, error) {
	if schemaName == "temp" {
		return false, nil
	}
	objects, err := schema.Select(db, "temp", isOnHookedTable(schemaName), prefix+"insert")
	isHidden := false // by a temporary table of the same name, which is what a later trigger means by that name
	for _, object := range objects {
		isHidden = isHidden || object.Kind == schema.Table
		written := object.Firing().Schema
		if (written == "" && !isHidden || sqltoken.SameName(written, schemaName)) && maySkipHooks(object) {
			return true, nil
		}
	}
	return false, err
}

// UnsealIfSkippable adds BEFORE triggers that empty the seal if a user's trigger may skip the hooks.
// The owner then goes stale with no change of schema, so whoever reads it must look at the seal each time.
func (t *Tracker) UnsealIfSkippable() {
	for _, event := range []string{"INSERT", "UPDATE OF " + t.watchedColumns()} {
		verb, _, _ := strings.Cut(event, " ")
		when := t.SQL("BEFORE {event} ON {table} WHEN (SELECT may_be_skipped FROM {health})",
			"event", event, "table", quote(t.Table.Name), "health", t.healthCall())
		t.Trigger("before_"+strings.ToLower(verb), when, t.SQL("DELETE FROM {seal}"))
	}
}
