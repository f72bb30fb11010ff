package track

import "strings"

// MaySkipHooks is true of a row of sqlite_master, if that trigger could keep a row and have the later ones skipped.
const MaySkipHooks = `type = 'trigger' AND name NOT GLOB 'jsonb$*'
		AND sql LIKE '%after%' AND (sql LIKE '%raise%ignore%' OR sql LIKE '%raise%fail%' OR sql LIKE '%or fail%')`

const temporarySkippers = `
	SELECT name FROM sqlite_temp_master WHERE ` + MaySkipHooks + `
	AND tbl_name = (SELECT tbl_name FROM {schema}.sqlite_master WHERE name = {hook}) COLLATE NOCASE`

// TemporarySkippers returns a query of the connection's temporary triggers that may skip an owner's hooks.
// SQLite runs those first, whatever their age, unless the table is temporary too.
func TemporarySkippers(schema, prefix string) string {
	if schema == "temp" {
		return "SELECT NULL WHERE 0"
	}
	return Owner{}.SQL(temporarySkippers, "schema", quote(schema), "hook", literal(prefix+"insert"))
}

// UnsealIfSkippable has a write under such a trigger break the seal first. That leaves
// the schema as it is, so whoever reads the owner must look at the seal each time.
func (t *Tracker) UnsealIfSkippable() {
	for _, event := range []string{"INSERT", "UPDATE OF " + t.watched()} {
		verb, _, _ := strings.Cut(event, " ")
		when := t.SQL("BEFORE {event} ON {table} WHEN (SELECT may_be_skipped FROM {health})",
			"event", event, "table", quote(t.Table.Name), "health", t.health())
		t.Trigger("before_"+strings.ToLower(verb), when, t.SQL("DELETE FROM {seal}"))
	}
}
