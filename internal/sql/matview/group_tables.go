package matview

import (
	"fmt"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// This file writes the tables and triggers of a grouping. A group's id is its rowid in the view.

// collationOf tells SQLite's three collations apart by what they take for equal.
func (v *view) collationOf(e syntax.Expr) string {
	probe := fmt.Sprintf("SELECT CASE WHEN x = 'A' THEN 'NOCASE' WHEN x = 'a ' THEN 'RTRIM' ELSE 'BINARY' END "+
		"FROM (SELECT %s AS x FROM %s WHERE 0 UNION ALL SELECT 'a' LIMIT 9)", v.print(e), v.print(v.query.From))
	return "COLLATE " + append(v.rows(probe), []string{"BINARY"})[0][0]
}

func (v *view) writeGroupTables() {
	g := v.groups
	keys := joined(g.keys, "", func(n int, key syntax.Expr) string {
		declared := append(v.describe("SELECT "+v.print(key)+" FROM "+v.print(v.query.From)), check.TableColumn{})[0].Type
		return fmt.Sprintf(", k%d %s %s", n, declared, v.collationOf(key))
	})
	keyNames := joined(g.keys, "", func(n int, _ syntax.Expr) string { return fmt.Sprintf("k%d, ", n) })
	var inParts, inGroups string
	var indexed []int
	for i, e := range g.aggregates {
		inParts, inGroups = inParts+fmt.Sprint(", a", i+1), inGroups+fmt.Sprint(", a", i+1)
		if e.Name.Is("count") {
			inGroups += " DEFAULT 0"
		}
		if isExtreme(e) || countsValuesOnce(e) {
			inParts, indexed = inParts+" "+v.collationOf(e.Args[0]), append(indexed, i+1)
		}
	}
	v.add("CREATE TABLE main.%s (id INTEGER, source INTEGER, arriving, earliest, n%s%s, PRIMARY KEY (source, id)) WITHOUT ROWID", v.part("parts"), keys, inParts)
	// INSERT ... SELECT into a table with insert triggers makes a temporary table each time, which
	// costs more than all the rest. So new parts land in the inbox, and deleting them moves them on.
	fields := "source, arriving, earliest, n" + g.keyList(", k") + joined(g.aggregates, "", func(n int, _ *syntax.Call) string { return fmt.Sprint(", a", n) })
	v.add("CREATE TABLE main.%s (%s)", v.part("inbox"), fields)
	v.addTrigger(v.entry, "deliver", "AFTER DELETE ON "+v.part("inbox"),
		fmt.Sprintf("INSERT INTO %s VALUES (old.rowid, old.%s)", v.part("parts"), strings.ReplaceAll(fields, ", ", ", old.")))
	for _, n := range indexed {
		v.add("CREATE INDEX main.%s ON %s (%sa%d)", v.part(fmt.Sprint("parts_by_a", n)), v.part("parts"), keyNames, n)
	}
	v.add("CREATE TABLE main.%s (id INTEGER PRIMARY KEY, window_end INTEGER, n DEFAULT 0%s%s)", v.part("groups"), keys, inGroups)
	if len(g.keys) > 0 {
		v.add("CREATE INDEX main.%s ON %s (%s)", v.part("groups_by_key"), v.part("groups"), strings.TrimSuffix(keyNames, ", "))
	}
}

// writeGroups returns the statements that retract a ledger's entry and that expand a row.
func (v *view) writeGroups() (retract string, expand []string) {
	g, parts, groups := v.groups, v.part("parts"), v.part("groups")
	v.writeGroupTables()
	v.writeShowing()

	groupOf := func(part string) string {
		return fmt.Sprintf("(SELECT id FROM %s AS g WHERE %s)", groups, g.sameGroup("g", part))
	}
	update := func(part string, sign int) string {
		changes := joined(g.aggregates, "", func(n int, e *syntax.Call) string { return v.change(n, e, part, sign) })
		return fmt.Sprintf("UPDATE %s SET n = n + %d * %s.n%s WHERE id = %s", groups, sign, part, changes, groupOf(part))
	}
	windowEnd, earliest, dropEmpty := "NULL", "NULL", ""
	if g.window >= 0 {
		window := syntax.Bare(g.keys[g.window]).(*syntax.Call)
		windowEnd = fmt.Sprintf("CASE WHEN new.k%d IS NOT NULL THEN jsonb_stream_time(jsonb_tumble_end(new.k%[1]d, %s)) END", g.window+1, v.print(window.Args[1]))
		if v.followsElements() {
			earliest = fmt.Sprintf("min(CASE WHEN (%s) IS NOT NULL THEN jsonb_stream_time(%[1]s) END)", v.print(window.Args[0]))
		}
		v.addTrigger(v.entry, "late", fmt.Sprintf("AFTER INSERT ON %s WHEN new.arriving AND (SELECT window_end FROM %s AS g WHERE %s) <= %s",
			parts, groups, g.sameGroup("g", "new"), v.watermark()), "UPDATE "+v.part("state")+" SET late = late + new.n WHERE id = 1")
	}
	if len(g.keys) == 0 {
		// Without GROUP BY there is one group, even of no rows.
		v.add("INSERT INTO main.%s DEFAULT VALUES; UPDATE main.%[1]s SET n = 0", groups)
	} else {
		dropEmpty = "DELETE FROM " + groups + " WHERE n = 0 AND id = " + groupOf("old")
		v.addTrigger(v.entry, "new_group", "BEFORE INSERT ON "+parts+" WHEN "+groupOf("new")+" IS NULL",
			fmt.Sprintf("INSERT INTO %s (window_end%s) VALUES (%s%s)", groups, g.keyList(", k"), windowEnd, g.keyList(", new.k")))
	}
	v.addTrigger(v.entry, "add_part", "AFTER INSERT ON "+parts, update("new", 1))
	v.addTrigger(v.entry, "remove_part", "AFTER DELETE ON "+parts, update("old", -1), dropEmpty)

	const columnsBeforeKeys = 4
	values, groupBy, onePart := "", "1", true // the 1 is the source, in case there is nothing else
	for i, key := range g.keys {
		values += ", " + v.print(key)
		groupBy += fmt.Sprint(", ", columnsBeforeKeys+i+1)
		onePart = onePart && v.readsOnlyTable(key)
	}
	for i, e := range g.aggregates {
		values += ", " + v.partOf(e)
		if countsValuesOnce(e) {
			groupBy += fmt.Sprint(", ", columnsBeforeKeys+len(g.keys)+i+1)
			onePart = false
		}
	}
	query := fmt.Sprintf("SELECT %s, new.arriving, %s, count(*) AS \"$n\"%s %s", v.syncedID(), earliest, values, v.expansion())
	if onePart { // so the rows need no sorting
		query = "SELECT * FROM (" + query + `) WHERE "$n" > 0`
	} else {
		query += " GROUP BY " + groupBy
	}
	return "DELETE FROM " + parts + " WHERE source = old.id", []string{"INSERT INTO " + v.part("inbox") + " " + query, "DELETE FROM " + v.part("inbox")}
}

func (g *grouping) keyList(before string) string {
	return joined(g.keys, "", func(n int, _ syntax.Expr) string { return fmt.Sprint(before, n) })
}

func (v *view) watermark() string {
	return "(SELECT watermark FROM " + v.part("state") + " WHERE id = 1)"
}

// writeShowing keeps a group's row in the view current, from when its window closes if the view waits for that.
func (v *view) writeShowing() {
	g := v.groups
	insert := fmt.Sprintf("INSERT INTO %s (%s, %s)", quote(v.entry.name), v.rowid,
		joined(v.outputs, ", ", func(_ int, c check.TableColumn) string { return quote(c.Name) }))
	from, shown := " FROM "+v.part("groups")+" AS g WHERE ", " AND ("+g.having+")"
	if len(g.keys) > 0 {
		shown += " AND g.n > 0"
	}
	isClosed := "1"
	if v.afterWatermark {
		// A row with no time is in no window, and waits for nothing.
		isClosed = "(new.window_end IS NULL OR new.window_end <= " + v.watermark() + ")"
		closing := from + "g.window_end > coalesce(old.watermark, -9e18) AND g.window_end <= new.watermark"
		v.add("CREATE INDEX main.%s ON %s (window_end)", v.part("groups_by_end"), v.part("groups"))
		v.addTrigger(v.entry, "close", "AFTER UPDATE OF watermark ON "+v.part("state")+" WHEN EXISTS (SELECT 1"+closing+")",
			insert+" SELECT g.id, "+strings.Join(g.outputs, ", ")+closing+shown)
	}
	v.addTrigger(v.entry, "hide", "BEFORE UPDATE ON "+v.part("groups"), fmt.Sprintf("DELETE FROM %s WHERE %s = old.id", quote(v.entry.name), v.rowid))
	// VALUES, for the same reason as the inbox.
	from += "g.id = new.id"
	v.addTrigger(v.entry, "show", "AFTER UPDATE ON "+v.part("groups")+" WHEN "+isClosed+" AND EXISTS (SELECT 1"+from+shown+")",
		insert+" VALUES (new.id"+joined(g.outputs, "", func(_ int, output string) string { return ", (SELECT " + output + from + ")" })+")")
}
