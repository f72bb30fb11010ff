package matview

import (
	"fmt"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// writeHooks puts the triggers on the table. REPLACE deletes rows without firing
// any, so after a write they look for the entries of rows that it pushed out.
func (v *view) writeHooks() {
	ledger, table := v.part("ledger"), quote(v.table.name)
	isGone := fmt.Sprintf("NOT EXISTS (SELECT 1 FROM %s AS b WHERE %s)", table, v.hasKey("b", func(n int) string { return ledger + "." + v.ledgerKey(n) }))
	sync := func(arriving int, row string) string {
		return fmt.Sprintf("INSERT INTO %s VALUES (%d, %s)", v.part("sync"), arriving, v.keyOf(row))
	}

	var displaced []string
	unknownIndex := fmt.Sprintf(`type = 'index' AND sql LIKE 'CREATE UNIQUE %%' AND tbl_name = `+
		`(SELECT tbl_name FROM sqlite_master WHERE name = %s) COLLATE NOCASE`, literal(v.prefix()+"insert"))
	for i, unique := range v.table.uniques {
		collides := joined(unique, " AND ", func(n int, c keyColumn) string {
			return fmt.Sprintf("%s%d = +new.%s", uniquePrefix(i), n, quote(c.name))
		})
		displaced = append(displaced, "DELETE FROM "+ledger+" WHERE "+collides+" AND "+isGone)
		if v.table.indexes[i] != "" {
			unknownIndex += " AND sql <> " + literal(v.table.indexes[i])
		}
	}
	moved := joined(v.table.key, " OR ", func(_ int, c keyColumn) string { return fmt.Sprintf("old.%s IS NOT new.%[1]s", quote(c.name)) })
	v.addTrigger(v.entry, "insert", "AFTER INSERT ON "+table, append(whileBusy(v.part("state"), displaced...), sync(1, "new"))...)
	v.addTrigger(v.entry, "update", "AFTER UPDATE ON "+table, append(whileBusy(v.part("state"), displaced...), sync(0, "new"))...)
	v.addTrigger(v.entry, "move", "AFTER UPDATE ON "+table+" WHEN "+moved, sync(0, "old"))
	v.addTrigger(v.entry, "delete", "AFTER DELETE ON "+table, sync(0, "old"))

	// SQLite does not run a trigger inside itself, so a write from a user's trigger on the view would be missed.
	isBusy := "(SELECT busy > 0 FROM " + v.part("state") + " WHERE id = 1)"
	refuseNested := fmt.Sprintf("SELECT RAISE(ABORT, %s) WHERE %s", literal(fmt.Sprintf(
		"%s cannot be written while %s is being updated; if no trigger does that, REFRESH the view (SQLSTATE %s)",
		v.table.name, v.entry.name, sqlstate.WrongState)), isBusy)
	v.addTrigger(v.entry, "check_delete", "AFTER DELETE ON "+table, refuseNested)

	// A unique index that is on an expression, or newer than the view, leaves only the slow way.
	for _, write := range []string{"INSERT", "UPDATE"} {
		v.addTrigger(v.entry, "check_"+strings.ToLower(write),
			fmt.Sprintf("AFTER %s ON %s WHEN %s OR EXISTS (SELECT 1 FROM sqlite_master WHERE %s)", write, table, isBusy, unknownIndex),
			append([]string{refuseNested}, whileBusy(v.part("state"), "DELETE FROM "+ledger+" WHERE "+isGone)...)...)
	}
}
