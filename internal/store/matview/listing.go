package matview

import (
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// This file writes the registry, and the views that list it. They need no extension.

// writeRegistry writes all entries again, or drops the registry if none is left.
// It empties the table and does not drop it, since SQLite drops no table while a cursor is open.
func (b *builder) writeRegistry() {
	table := "main." + quote(Registry)
	b.add("DROP VIEW IF EXISTS main.jsonb_streams", "DROP VIEW IF EXISTS main.jsonb_stream_log")
	if len(b.entries) == 0 {
		b.add("DROP TABLE IF EXISTS " + table)
		return
	}
	b.add("CREATE TABLE IF NOT EXISTS "+table+
		" (version INTEGER, name TEXT, kind TEXT, base TEXT, dialect TEXT, definition TEXT)", "DELETE FROM "+table)
	for _, e := range b.entries {
		b.add(e.SQL("INSERT INTO {table} VALUES ({version}, {stem}, {kind}, nullif({base}, ''), {dialect}, {definition})",
			"table", table, "version", strconv.Itoa(e.version), "stem", literal(e.Stem), "kind", literal(e.kind),
			"base", literal(e.lastTable()), "dialect", literal(e.dialect), "definition", literal(e.definition)))
	}
	b.add(track.Owner{}.SQL(streams,
		"listings", track.Joined(b.entries, " UNION ALL ", func(_ int, e entry) string { return b.listing(e) }),
		"stopped", track.Joined(b.entries, " UNION ALL ", func(_ int, e entry) string {
			return e.SQL("SELECT {family} FROM {state} WHERE busy > 0", "family", e.baseKey())
		})))
	b.add("CREATE VIEW main.jsonb_stream_log (name, source_row, sqlstate, message) AS " +
		track.Joined(b.entries, " UNION ALL ", func(_ int, e entry) string {
			return e.SQL("SELECT {name}, source_row, sqlstate, message FROM {log}", "name", e.nameToday())
		}))
}

const streams = `
	CREATE VIEW main.jsonb_streams (name, kind, base, watermark, row_count, late_rows, warnings, version, definition, status) AS
	SELECT name, kind, base, watermark, row_count, late_rows, warnings, version, definition,
		iif(is_sound AND family NOT IN ({stopped}), 'current', 'stale')
	FROM ({listings})`

// baseKey returns a SQL literal that is the same for all views of one table.
func (e entry) baseKey() string { return literal(sqltoken.FoldName(e.base)) }

const listing = `
	SELECT {name} AS name, kind, {base} AS base,
		rtrim(rtrim(strftime('%Y-%m-%d %H:%M:%f', watermark / 1e6, 'unixepoch'), '0'), '.') AS watermark,
		{rowCount} AS row_count, late AS late_rows, (SELECT count(*) FROM {log}) AS warnings, version, definition,
		{isCurrent} AS is_sound, {family} AS family
	FROM {registry} AS r, {state} WHERE r.name = {stem}`

func (b *builder) listing(e entry) string {
	base := "NULL"
	if e.kind == kindView {
		base = e.tableOfTrigger("insert", e.base)
	}
	return e.SQL(listing, "name", e.nameToday(), "base", base, "rowCount", b.rowCount(e),
		"isCurrent", e.isCurrent(), "family", e.baseKey(), "registry", quote(Registry), "stem", literal(e.Stem))
}

func (e entry) nameToday() string { return e.tableOfTrigger(e.ownTableTrigger(), e.name) }

// tableOfTrigger is the SQL of the name of the table that a trigger is on.
func (e entry) tableOfTrigger(role, otherwise string) string {
	return e.SQL("coalesce((SELECT tbl_name FROM sqlite_master AS m WHERE m.name = {trigger}), {otherwise})",
		"trigger", literal(e.Prefix()+role), "otherwise", literal(otherwise))
}

func (e entry) isCurrent() string {
	if e.isTracked() {
		return e.SQL("(SELECT fault IS NULL FROM {about})")
	}
	return e.hasRequiredTriggers("")
}

// rowCount returns the SQL of an entry's number of rows. For a source it counts a view's ledger if there is one,
// since a listing that named the source's table would keep tools from rebuilding that table.
func (b *builder) rowCount(e entry) string {
	for _, view := range b.dependents(e.name) {
		if e.kind == kindSource && view.isTracked() && view.fault == "" {
			return view.SQL("(SELECT count(*) FROM {ledger})")
		}
	}
	if !e.hasTable {
		return "NULL"
	}
	return "(SELECT count(*) FROM " + quote(e.name) + ")"
}
