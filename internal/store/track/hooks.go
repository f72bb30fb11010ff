package track

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Maintenance is the owner's part of the hooks. A hook runs Begin, deletes the ledger's
// outdated entries, gives the row a new entry, and runs Expand and End.
//
// SQLite imposes the OR IGNORE or OR REPLACE of the user's statement on these statements, but not on the triggers
// of a DELETE. So a statement that can break a constraint belongs in such a trigger, as those of Retract are.
type Maintenance struct {
	Begin, End []string
	// Expand adds what a row produces. It must read the table, since a user's trigger may have changed the row again.
	Expand func(Row) []string
	// Retract takes back what was produced for old, an entry of the ledger. It must not name the table.
	Retract []string

	// Busy, if set, is a condition under which a write fails with the message WhenBusy.
	Busy, WhenBusy string
	// WhenRenumbered, if set, is the message with which a write fails once a dump has lost the rowids.
	// Under any other fault a write succeeds, and the owner is not updated.
	WhenRenumbered string
}

// hookRoles are in the order in which the hooks are made. SQLite runs the newest first.
var hookRoles = []string{"sweep", "insert", "update", "delete", "check_insert", "check_update", "check_delete"}

// Install adds the hooks, the seal and the view "about". No object may be created after it.
func (t *Tracker) Install(d Description, m Maintenance) {
	t.Trigger("retract", t.SQL("AFTER DELETE ON {ledger}"), m.Retract...)
	t.createOrphanQueue()
	t.RecordNames(t.Table.Name, t.Reads)

	table := quote(t.Table.Name)
	hook := func(role, event, condition string, body ...[]string) {
		when := t.SQL("AFTER {event} ON {table} WHEN (SELECT {condition} FROM {health})",
			"event", event, "table", table, "condition", condition, "health", t.healthCall())
		t.Trigger(role, when, slices.Concat(m.Begin, slices.Concat(body...), m.End)...)
	}
	written, inserted := t.RowAt("new"), t.RowAt("new")
	inserted.Inserted = true
	// An update may have changed the row's key. The entry under the old key goes only if no row has that key.
	left := []string{t.retractGone(t.isEntryOf(t.RowAt("old")))}

	hook("sweep", "UPDATE", "fault IS NULL AND has_newer_key", t.sweep())
	hook("insert", "INSERT", "fault IS NULL", t.renewEntry(inserted), m.Expand(inserted))
	hook("update", "UPDATE OF "+t.watchedColumns(), "fault IS NULL", left, t.renewEntry(written), m.Expand(written))
	hook("delete", "DELETE", "fault IS NULL", left, t.retractParents())
	for _, event := range []string{"INSERT", "UPDATE", "DELETE"} {
		t.addCheck(event, m)
	}
	t.createSeal()
	t.createAbout(d)
}

// renewEntry returns the statements that replace the entry of a row that has been written, and delete the orphans that it made.
func (t *Tracker) renewEntry(row Row) []string {
	return slices.Concat(
		[]string{t.SQL("DELETE FROM {ledger} WHERE {isEntry}", "isEntry", t.isEntryOf(row))},
		t.retractDisplaced(row),
		[]string{t.insertEntries(t.Part("ledger"), t.From(row))},
		t.sweep())
}

// watchedColumns lists the columns after UPDATE OF: those that the owner reads, those of the keys, and those that
// either are generated from. Reads come first and in order, so that [List] can find their new names after a rename.
func (t *Tracker) watchedColumns() string {
	names := slices.Clone(t.Reads)
	add := func(more ...string) {
		for _, name := range more {
			if !sqltoken.HasName(names, name) {
				names = append(names, name)
			}
		}
	}
	add(uniqueKey{terms: t.Table.Key}.columns()...)
	for _, key := range t.Table.uniques {
		add(key.columns()...)
	}
	// The list grows while it is read, since a generated column may be computed from another.
	for i := 0; i < len(names); i++ {
		if column := t.Table.Column(names[i]); column != nil {
			for _, source := range column.sources {
				add(source.Name())
			}
		}
	}
	for _, name := range rowidNames {
		if t.Table.HasRowid && t.Table.Column(name) == nil {
			add(name)
		}
	}
	return Joined(names, ", ", func(_ int, name string) string { return quote(name) })
}

// addCheck adds the hook that refuses a write, or empties the seal if the owner is stale and will miss the write.
// It is a trigger of its own because SQLite does not run a trigger inside itself: a write from
// within a running hook would skip that hook, and a check that was part of it.
func (t *Tracker) addCheck(event string, m Maintenance) {
	when := t.SQL("(SELECT fault FROM {health}) IS NOT NULL", "health", t.healthCall())
	var body []string
	if m.Busy != "" {
		when += " OR " + m.Busy
		body = append(body, "SELECT RAISE(ABORT, "+literal(m.WhenBusy)+") WHERE "+m.Busy)
	}
	if m.WhenRenumbered != "" {
		body = append(body, t.SQL("SELECT RAISE(ABORT, {message}) FROM {health} WHERE fault = {fault}",
			"message", literal(m.WhenRenumbered), "health", t.healthCall(), "fault", literal(string(Renumbered))))
	}
	t.Trigger("check_"+strings.ToLower(event), "AFTER "+event+" ON "+quote(t.Table.Name)+" WHEN "+when,
		append(body, t.SQL("DELETE FROM {seal}"))...)
}

// Rehook returns the statements that put the hooks on a table ahead of a user's newer trigger,
// which could otherwise keep them from running with RAISE(IGNORE) or RAISE(FAIL).
func Rehook(db Database, schema, table string) (statements []string, err error) {
	owners, err := List(db, schema)
	for _, o := range owners {
		if o.Fault != "" || !sqltoken.HasName([]string{o.Table}, table) {
			continue
		}
		objects, err := o.Objects(db)
		if err != nil {
			return nil, err
		}
		for _, object := range objects {
			role := strings.TrimPrefix(object.Name, o.Prefix())
			if role == sealTrigger || slices.Contains(hookRoles, role) {
				statements = append(statements, object.Drop(), object.Create())
			}
		}
	}
	return statements, err
}
