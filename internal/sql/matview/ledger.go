package matview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// This file writes what every view has. Its ledger has an entry for each row of the table, and
// deleting an entry retracts what that row produced. The procedure sync takes a row's key,
// deletes any entry, and expands the row again if it is still there. Sync reads the table, not
// NEW, so it does no harm to call it twice, or after a user's trigger has changed the row again.
//
// No statement here can meet a constraint, so the OR IGNORE or OR REPLACE
// of the user's statement, which SQLite imposes on them, changes nothing.

func (v *view) write(watermark string) {
	v.add("CREATE TABLE main.%s (%s)", quote(v.entry.name), joined(v.outputs, ", ", func(_ int, c check.TableColumn) string {
		return strings.TrimSpace(quote(c.Name) + " " + c.Type)
	}))
	v.addState(v.entry, watermark)
	v.add("CREATE INDEX main.%s ON %s (source)", v.part("log_by_source"), v.part("log"))
	// VACUUM renumbers the rows of a table only if it has no index.
	v.add("CREATE INDEX main.%s ON %s (0 + 0) WHERE 0", v.part("pin"), quote(v.entry.name))
	if v.table.hasRowid {
		v.add("CREATE INDEX main.%s ON %s (0 + 0) WHERE 0", v.part("pin_base"), quote(v.table.name))
	}
	v.writeLedger()

	maintenance := v.rowMaintenance
	if v.groups != nil {
		maintenance = v.writeGroups
	}
	retract, expand := maintenance()
	v.addTrigger(v.entry, "retract", "AFTER DELETE ON "+v.part("ledger"), retract, "DELETE FROM "+v.part("log")+" WHERE source = old.id")
	v.writeSync(expand)
	v.writeHooks()

	v.add("INSERT INTO main.%s SELECT 0, %s FROM main.%s AS b", v.part("sync"), v.keyOf("b"), quote(v.table.name))
	if e, isSource := v.find(v.table.name); isSource && !v.followsElements() {
		v.addWhileBusy(v.entry, advance("main."+v.part("state"), "(SELECT watermark FROM main."+e.part("state")+")"))
	}
	for _, write := range []string{"INSERT", "UPDATE", "DELETE"} {
		refusal := fmt.Sprintf("%s is a materialized view; write to %s instead (SQLSTATE %s)", v.entry.name, v.table.name, codeWrongKind)
		v.addTrigger(v.entry, "no_"+strings.ToLower(write),
			fmt.Sprintf("BEFORE %s ON %s WHEN (SELECT busy = 0 FROM %s)", write, quote(v.entry.name), v.part("state")),
			"SELECT RAISE(ABORT, "+literal(refusal)+")")
	}
}

// keyOf lists a row's key. For sync and the ledger, its columns are k1, k2...
func (v *view) keyOf(row string) string {
	return joined(v.table.key, ", ", func(_ int, c keyColumn) string { return row + "." + quote(c.name) })
}

// ledgerKey is where the ledger keeps the key's nth column. A rowid is its own id.
func (v *view) ledgerKey(n int) string {
	if v.table.hasRowid {
		return "id"
	}
	return fmt.Sprint("k", n)
}

// hasKey is true of the table's row whose key is the ledger's or sync's.
func (v *view) hasKey(row string, key func(n int) string) string {
	return joined(v.table.key, " AND ", func(n int, c keyColumn) string {
		return fmt.Sprintf("%s.%s = %s COLLATE %s", row, quote(c.name), key(n), quote(c.collation))
	})
}

func syncedKey(n int) string { return fmt.Sprint("new.k", n) }

func (v *view) isSyncedEntry() string {
	return joined(v.table.key, " AND ", func(n int, _ keyColumn) string { return v.ledgerKey(n) + " = " + syncedKey(n) })
}

// syncedID is the id of the ledger's entry for the row that sync was given.
func (v *view) syncedID() string {
	if v.table.hasRowid {
		return syncedKey(1)
	}
	return "(SELECT id FROM " + v.part("ledger") + " WHERE " + v.isSyncedEntry() + ")"
}

// keptKeys are the keys that the ledger copies, by the prefix of their columns there.
func (v *view) keptKeys() (prefixes []string, keys [][]keyColumn) {
	if !v.table.hasRowid {
		prefixes, keys = []string{"k"}, [][]keyColumn{v.table.key}
	}
	for i, unique := range v.table.uniques {
		prefixes, keys = append(prefixes, uniquePrefix(i)), append(keys, unique)
	}
	return prefixes, keys
}

func uniquePrefix(i int) string { return fmt.Sprintf("u%d_", i+1) }

func (v *view) writeLedger() {
	prefixes, keys := v.keptKeys()
	columns := "id INTEGER PRIMARY KEY, first INTEGER, last INTEGER"
	for i, key := range keys {
		columns += joined(key, "", func(n int, c keyColumn) string {
			return fmt.Sprintf(", %s%d COLLATE %s", prefixes[i], n, quote(c.collation))
		})
	}
	v.add("CREATE TABLE main.%s (%s)", v.part("ledger"), columns)
	for i, key := range keys {
		v.add("CREATE INDEX main.%s ON %s (%s)", v.part("ledger_"+prefixes[i]), v.part("ledger"),
			joined(key, ", ", func(n int, _ keyColumn) string { return fmt.Sprint(prefixes[i], n) }))
	}
}

// expansion is the FROM and WHERE of the view's query, for the row that sync was given.
func (v *view) expansion() string {
	guard := fmt.Sprintf(`jsonb_stream_guard(%s, %s, '%s', '%s') AS "$guard"`,
		literal(v.entry.name), v.options["max_expansion"], v.options["on_limit"], v.options["on_malformed"])
	where := v.hasKey(quote(v.alias), syncedKey)
	if v.query.Where != nil {
		where += " AND (" + v.print(v.query.Where) + ")"
	}
	return "FROM " + guard + " CROSS JOIN " + v.print(v.query.From) + " WHERE " + where
}

// rowMaintenance is for a query without groups. A row's results get a run of rowids, which its entry records.
func (v *view) rowMaintenance() (retract string, expand []string) {
	retract = fmt.Sprintf("DELETE FROM %s WHERE %s BETWEEN old.first AND old.last", quote(v.entry.name), v.rowid)
	lastRowid := fmt.Sprintf("coalesce((SELECT max(%s) FROM %s), 0)", v.rowid, quote(v.entry.name))
	return retract, []string{
		fmt.Sprintf("UPDATE %s SET first = %s + 1 WHERE %s", v.part("ledger"), lastRowid, v.isSyncedEntry()),
		fmt.Sprintf("INSERT INTO %s SELECT %s %s", quote(v.entry.name),
			joined(v.query.Items, ", ", func(_ int, item *syntax.Item) string { return v.print(item) }), v.expansion()),
		fmt.Sprintf("UPDATE %s SET last = %s WHERE %s", v.part("ledger"), lastRowid, v.isSyncedEntry()),
	}
}

// addProcedure makes a view that holds nothing: inserting a row into it runs the body.
func (v *view) addProcedure(role, when string, body ...string) {
	keys := joined(v.table.key, ", ", func(n int, _ keyColumn) string { return fmt.Sprint("NULL AS k", n) })
	v.add("CREATE VIEW main.%s AS SELECT NULL AS arriving, %s WHERE 0", v.part(role), keys)
	v.addTrigger(v.entry, role+"_body", "INSTEAD OF INSERT ON "+v.part(role)+when, body...)
}

func (v *view) writeSync(expand []string) {
	row := "FROM " + quote(v.table.name) + " AS b WHERE " + v.hasKey("b", syncedKey)
	keys := joined(v.table.key, ", ", func(n int, _ keyColumn) string { return syncedKey(n) })

	// The check has a procedure to itself, so that SQLite cannot put any of the query before it.
	wellFormed, skipping := "1", v.options["on_malformed"] == "skip"
	if skipping && v.documents != nil {
		wellFormed = joined(v.documents, " AND ", func(_ int, name string) string {
			return fmt.Sprintf("jsonb_stream_valid(b.%s, %s)", quote(name), literal(v.entry.name))
		})
	}
	v.addProcedure("expand", " WHEN (SELECT "+wellFormed+" "+row+")", expand...)

	_, kept := v.keptKeys()
	id, sourceRow := syncedKey(1), syncedKey(1)
	if !v.table.hasRowid {
		id = "NULL"
	}
	if len(v.table.key) > 1 {
		sourceRow = joined(v.table.key, " || ', ' || ", func(n int, _ keyColumn) string { return "quote(" + syncedKey(n) + ")" })
	}
	v.addProcedure("sync", "", whileBusy(v.part("state"),
		"DELETE FROM "+v.part("ledger")+" WHERE "+v.isSyncedEntry(),
		fmt.Sprintf("INSERT INTO %s SELECT %s, NULL, NULL%s %s", v.part("ledger"), id,
			joined(slices.Concat(kept...), "", func(_ int, c keyColumn) string { return ", b." + quote(c.name) }), row),
		fmt.Sprintf("INSERT INTO %s VALUES (new.arriving, %s)", v.part("expand"), keys),
		fmt.Sprintf("INSERT INTO %s SELECT %s, %s, sqlstate, function || ': ' || message FROM jsonb_stream_warnings(%s)",
			v.part("log"), v.syncedID(), sourceRow, literal(v.entry.name)),
		v.moveWatermark(row))...)
}

// followsElements reports whether the watermark goes by the times inside the elements.
func (v *view) followsElements() bool {
	return v.source != nil && v.groups != nil && v.groups.window >= 0 &&
		cmp.Or(v.options["watermark_mode"], v.source.options["watermark_mode"]) == "minimum"
}

func (v *view) moveWatermark(row string) string {
	if v.source == nil {
		return ""
	}
	at := "(SELECT " + v.source.timeOf("b") + " " + row + ")"
	if v.followsElements() {
		at = fmt.Sprintf("coalesce((SELECT min(earliest) FROM %s WHERE source = %s), %s)", v.part("parts"), v.syncedID(), at)
	}
	return advance(v.part("state"), v.source.offer(at))
}
