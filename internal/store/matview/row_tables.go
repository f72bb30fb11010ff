package matview

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// This file writes the tables and triggers of a view without groups.
//
// The table parts says which entry of the ledger each row of the view came from. When an entry is retracted, its rows are listed
// in the table leaving, and the new rows wait in the table arriving. An arriving row that equals a leaving one takes over
// its rowid, and the view's table is not touched for either.

const (
	markLeaving = `
		INSERT INTO {leaving} SELECT p.id, (SELECT {digest} FROM {view} AS v WHERE v.{rowid} = p.id)
		FROM {parts} AS p WHERE {isOfEntry}`
	reuseEqualRow = `
		UPDATE {arriving} SET id = (SELECT id FROM {leaving} WHERE {isTwin} LIMIT 1)
		WHERE rowid = new.rowid`
	// A row of leaving that has no digest is left in the view.
	keepEqualRow = `UPDATE {leaving} SET digest = NULL WHERE id = (SELECT id FROM {arriving} WHERE rowid = new.rowid)`
	// The subquery keeps a view that is called "old" from hiding the trigger's row.
	deleteLeaving = `DELETE FROM {view} WHERE {rowid} = (SELECT old.id)`
)

func (v *view) writeRows() strategy {
	v.Create("TABLE", "parts", "(source INTEGER, id INTEGER, PRIMARY KEY (source, id)) WITHOUT ROWID")
	v.Create("TABLE", "leaving", "(id INTEGER PRIMARY KEY, digest BLOB)")
	v.Create("INDEX", "leaving_by_digest", v.SQL("ON {leaving} (digest)"))

	v.Trigger("match", v.SQL("AFTER UPDATE OF source ON {arriving}"),
		v.SQL(reuseEqualRow, "isTwin", track.ByIndex("digest = "+digest(v.cells("new")))), v.SQL(keepEqualRow))
	// An insert into this view runs its trigger only if some row is leaving. That spares a plain INSERT the cost of these statements.
	v.Create("VIEW", "withdraw", "AS SELECT NULL WHERE 0")
	v.Trigger("withdraw_body", v.SQL("INSTEAD OF INSERT ON {withdraw} WHEN EXISTS (SELECT 1 FROM {leaving})"),
		v.SQL("UPDATE {arriving} SET source = source WHERE {isKept}", "isKept", v.isKept()),
		v.SQL("DELETE FROM {leaving}"))
	v.Trigger("leave", v.SQL("AFTER DELETE ON {leaving} WHEN old.digest IS NOT NULL"),
		v.SQL(deleteLeaving, "view", v.quotedName(), "rowid", v.rowid))

	// An arriving row has an id if it has taken over a row of the view. Otherwise it is inserted there.
	v.Trigger("keep", v.SQL("AFTER DELETE ON {arriving} WHEN old.id IS NOT NULL"),
		v.SQL("INSERT INTO {parts} VALUES (old.source, old.id)"))
	v.Trigger(track.DeliverRole, v.SQL("AFTER DELETE ON {arriving} WHEN old.id IS NULL AND {isKept}", "isKept", v.isKept()),
		v.insertArrival(), v.SQL("INSERT INTO {parts} SELECT old.source, last_insert_rowid() WHERE changes()"))

	return strategy{
		retract: []string{
			v.SQL(markLeaving, "digest", digest(v.ownCells("v")), "view", v.quotedName(), "rowid", v.rowid, "isOfEntry", isOfOldEntry),
			v.SQL("DELETE FROM {parts} WHERE " + isOfOldEntry),
		},
		stage: func(row track.Row) string {
			return v.SQL("INSERT INTO {arriving} SELECT NULL, {entry}, {items} {expansion}",
				"entry", row.Entry, "items", v.items(), "expansion", v.expansion(row))
		},
		settle: []string{v.SQL("INSERT INTO {withdraw} VALUES (NULL)"), v.SQL("DELETE FROM {arriving}")},
	}
}

func (v *view) items() string {
	return strings.Join(mapped(v.query.Items, func(n int, item *syntax.Item) string { return v.stored(n, item.X) }), ", ")
}

// stored returns the SQL of the value to store in the nth column.
func (v *view) stored(n int, e syntax.Expr) string {
	if v.outputs[n-1].declared == exactNumeric {
		return "pg_numeric_text(" + v.print(e) + ")" // SQLite would keep only 15 digits of a REAL
	}
	return v.print(e)
}
