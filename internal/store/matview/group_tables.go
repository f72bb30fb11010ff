package matview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// This file writes the tables and triggers of a view with groups.
//
// New parts wait in the table inbox, and then go to the table parts, whose triggers update the totals in the table groups.
// A group whose totals have changed is listed in the table dirty until the hook settles. A group's id is its rowid in the view.
//
// Columns are numbered: k1 is the first key, s1 the first sample, and a1 the first aggregate. The column n counts rows.

// numbered returns stem1, stem2..., one for each item.
func numbered[T any](stem string, items []T) []string {
	return mapped(items, func(n int, _ T) string { return fmt.Sprint(stem, n) })
}

func list(lists ...[]string) string { return strings.Join(slices.Concat(lists...), ", ") }

// takesFromFirstPart reports whether a group shows values that its parts may disagree on, such as the keys 'a' and 'A' under NOCASE.
// It then shows those of its first part, and must look again when that part goes.
func (g *grouping) takesFromFirstPart() bool {
	return len(g.samples) > 0 || slices.ContainsFunc(g.keys, key.hasEqualVariants)
}

// keyIndex returns the role of an index on the group's keys, and on any further expressions.
//
// A program without the extension cannot rename any column while an index has one of our collations.
// SQLite's error quotes the index's name, so that name says what is needed.
func (v *view) keyIndex(role string, further ...syntax.Expr) string {
	collations := slices.Concat(
		mapped(v.groups.keys, func(_ int, k key) string { return k.collation }),
		mapped(further, func(_ int, e syntax.Expr) string { return v.collationOf(e) }))
	if slices.ContainsFunc(collations, isOurCollation) {
		return role + ", which needs the sqlite-jsonb extension"
	}
	return role
}

func (v *view) writeGroupTables() {
	g := v.groups
	keyNames := numbered("k", g.keys)
	shared := slices.Concat(
		mapped(g.keys, func(n int, k key) string {
			return fmt.Sprint("k", n, " ", k.affinity, " COLLATE ", quote(k.collation))
		}),
		mapped(g.samples, func(n int, e syntax.Expr) string {
			return fmt.Sprint("s", n, " ", builtin.AffinityOf(v.typeOf(e)), " COLLATE ", quote(v.ownCollation(e)))
		}))
	inParts, inGroups := numbered("a", g.aggregates), numbered("a", g.aggregates)
	var indexed []int
	for i, a := range g.aggregates {
		if a.Name.Is("count") {
			inGroups[i] += " DEFAULT 0"
		}
		if a.isMinOrMax() || a.isDistinctTotal() {
			indexed = append(indexed, i+1)
			inParts[i] += " COLLATE " + quote(v.collationOf(a.Args[0]))
		}
	}
	v.Create("TABLE", "parts", "("+list([]string{"id INTEGER, source INTEGER, arriving, earliest, n"}, shared, inParts)+
		", PRIMARY KEY (source, id)) WITHOUT ROWID")
	for _, n := range indexed {
		role := v.keyIndex(fmt.Sprint("parts_by_a", n), g.aggregates[n-1].Args[0])
		v.Create("INDEX", role, v.SQL("ON {parts} ({columns})", "columns", list(keyNames, []string{fmt.Sprint("a", n)})))
	}
	v.Create("TABLE", "groups",
		"("+list([]string{"id INTEGER PRIMARY KEY, window_end INTEGER, n DEFAULT 0"}, shared, inGroups)+")")
	if len(g.keys) > 0 {
		v.Create("INDEX", v.keyIndex("groups_by_key"), v.SQL("ON {groups} ({keys})", "keys", list(keyNames)))
	}
	if len(g.keys) > 0 && g.takesFromFirstPart() {
		v.Create("INDEX", v.keyIndex("parts_by_key"), v.SQL("ON {parts} ({keys})", "keys", list(keyNames)))
	}
	v.Create("TABLE", "dirty", "(id INTEGER PRIMARY KEY)")

	fields := slices.Concat([]string{"source", "arriving", "earliest", "n"},
		keyNames, numbered("s", g.samples), numbered("a", g.aggregates))
	v.Create("TABLE", "inbox", "("+list(fields)+")")
	v.Trigger("take_part", v.SQL("AFTER DELETE ON {inbox} WHEN {isKept}", "isKept", v.isKept()),
		v.SQL("INSERT INTO {parts} VALUES (old.rowid, old.{fields})", "fields", strings.Join(fields, ", old.")))
}

const (
	markDirty = `INSERT INTO {dirty} VALUES ({id}) ON CONFLICT DO NOTHING`
	isLate    = `new.arriving AND (SELECT window_end FROM {groups} AS g WHERE {sameGroup}) <= {watermark}`
	endOf     = `CASE WHEN {start} IS NOT NULL THEN jsonb_stream_time(jsonb_tumble_end({start}, {length})) END`
)

func (v *view) writeGroups() strategy {
	g := v.groups
	v.writeGroupTables()
	v.writeGroupOutput()

	groupOf := func(part string) string {
		if len(g.keys) == 0 {
			return "1"
		}
		return v.SQL("(SELECT id FROM {groups} AS g WHERE {sameGroup})", "sameGroup", g.sameGroup("g", part))
	}
	update := func(part string, sign int) string {
		changes := []string{fmt.Sprintf("n = n + %d * %s.n", sign, part)}
		for i, a := range g.aggregates {
			if !a.isMinOrMax() {
				changes = append(changes, fmt.Sprint("a", i+1, " = ", v.change(i+1, a, part, sign)))
			}
		}
		return v.SQL("UPDATE {groups} SET {changes} WHERE id = {id}", "changes", list(changes), "id", groupOf(part))
	}
	windowEnd := "NULL"
	if g.window >= 0 {
		windowEnd = v.endOfWindow(fmt.Sprint("new.k", g.window+1))
		v.Trigger("late",
			v.SQL("AFTER INSERT ON {parts} WHEN "+isLate, "sameGroup", g.sameGroup("g", "new"), "watermark", v.watermark()),
			v.SQL("UPDATE {state} SET late = late + new.n WHERE id = 1"))
	}
	if len(g.keys) == 0 {
		// Without GROUP BY there is one group, even of no rows.
		v.Add("INSERT INTO "+v.Qualified("groups")+" (id) VALUES (1)", "INSERT INTO "+v.Qualified("dirty")+" VALUES (1)")
	} else {
		v.Trigger("new_group", v.SQL("BEFORE INSERT ON {parts} WHEN {id} IS NULL", "id", groupOf("new")),
			v.SQL("INSERT INTO {groups} (window_end, {keys}) VALUES ({end}, {values})",
				"keys", list(numbered("k", g.keys)), "end", windowEnd, "values", list(numbered("new.k", g.keys))))
	}
	v.Trigger("add_part", v.SQL("AFTER INSERT ON {parts}"), update("new", 1))
	v.Trigger("remove_part", v.SQL("AFTER DELETE ON {parts}"), update("old", -1))

	return strategy{
		retract: []string{v.SQL("DELETE FROM {parts} WHERE " + isOfOldEntry)},
		stage:   func(row track.Row) string { return v.SQL("INSERT INTO {inbox} ") + v.partsOf(row) },
		accept:  []string{v.SQL("DELETE FROM {inbox}")},
		settle:  settleGroups(v.Part),
	}
}

func settleGroups(part func(role string) string) []string {
	return []string{"DELETE FROM " + part("dirty"), "DELETE FROM " + part("arriving")}
}

func (g *grouping) tumble() *syntax.Call { return syntax.Bare(g.keys[g.window].Expr).(*syntax.Call) }

func (v *view) endOfWindow(start string) string {
	return v.SQL(endOf, "start", start, "length", v.print(v.groups.tumble().Args[1]))
}

// partsOf returns the query whose rows are a source row's parts, as the inbox takes them.
func (v *view) partsOf(row track.Row) string {
	g := v.groups
	earliest := "NULL"
	if v.usesElementTimes() {
		earliest = v.SQL("min(CASE WHEN ({at}) IS NOT NULL THEN jsonb_stream_time({at}) END)",
			"at", v.print(g.tumble().Args[0]))
	}
	values := []string{row.Entry, map[bool]string{false: "0", true: "1"}[row.Inserted], earliest, `count(*) AS "$n"`}
	groupBy, isOnePart := []string{"1"}, true // the source, in case there is nothing else
	for _, k := range g.keys {
		values = append(values, v.print(k.Expr))
		groupBy, isOnePart = append(groupBy, strconv.Itoa(len(values))), isOnePart && v.readsOnlyTable(k.Expr)
	}
	for _, e := range g.samples {
		values = append(values, v.print(e))
	}
	for _, a := range g.aggregates {
		values = append(values, v.partOf(a))
		if a.isDistinctTotal() {
			groupBy, isOnePart = append(groupBy, strconv.Itoa(len(values))), false
		}
	}
	query := "SELECT " + list(values) + " " + v.expansion(row)
	if isOnePart { // so the rows need no sorting
		return "SELECT * FROM (" + query + `) WHERE "$n" > 0`
	}
	return query + " GROUP BY " + list(groupBy)
}

func (v *view) watermark() string { return v.SQL("(SELECT watermark FROM {state} WHERE id = 1)") }

// isClosed returns the condition that the view may show the window with this end. A row without a time is in no window, and is shown at once.
func (v *view) isClosed(end string) string {
	if !v.afterWatermark {
		return "1"
	}
	return "(" + end + " IS NULL OR " + end + " <= " + v.watermark() + ")"
}

const (
	closingGroups = `FROM {groups}
		WHERE unlikely(window_end > coalesce(old.watermark, -9e18)) AND unlikely(window_end <= new.watermark)`
	takeFirstPart = `
		UPDATE {groups} SET ({columns}) = (
			SELECT {columns} FROM {parts} AS p WHERE {sameGroup} ORDER BY p.source, p.id LIMIT 1)
		WHERE id = old.id AND n > 0`
	stageGroup = `
		INSERT INTO {arriving} SELECT g.id, NULL, {outputs} FROM {groups} AS g
		WHERE g.id = old.id AND CASE WHEN {isShown} THEN ({having}) END`
	// withdrawGroup deletes a group's row unless it equals the row that was just staged, which is the last in arriving.
	withdrawGroup = `
		DELETE FROM {view} WHERE {rowid} = (
			SELECT v.{rowid} FROM {view} AS v
			WHERE v.{rowid} = old.id AND {ownDigest} IS NOT (
				SELECT {digest} FROM {arriving} AS a WHERE a.rowid = (SELECT max(rowid) FROM {arriving}) AND a.id = old.id))`
	isWithdrawn = `NOT EXISTS (SELECT 1 FROM {view} AS v WHERE v.{rowid} = old.id)`
)

// writeGroupOutput writes the triggers that keep each group's row in the view current.
// Under EMIT AFTER WATERMARK, a group has no row until its window closes.
func (v *view) writeGroupOutput() {
	g := v.groups
	v.Trigger("soil",
		v.SQL("AFTER UPDATE OF n ON {groups} WHEN new.n = 0 OR {isClosed}", "isClosed", v.isClosed("new.window_end")),
		v.SQL(markDirty, "id", "new.id"))
	if v.afterWatermark {
		v.Create("INDEX", "groups_by_end", v.SQL("ON {groups} (window_end)"))
		v.Trigger("close", v.SQL("AFTER UPDATE OF watermark ON {state} WHEN EXISTS (SELECT 1 "+closingGroups+")"),
			append([]string{v.SQL("INSERT INTO {dirty} SELECT id " + closingGroups + " ON CONFLICT DO NOTHING")},
				settleGroups(v.Part)...)...)
	}

	isShown, takeFirst, dropEmpty := v.isClosed("g.window_end"), "", ""
	if len(g.keys) > 0 {
		isShown += " AND g.n > 0"
		dropEmpty = v.SQL("DELETE FROM {groups} WHERE id = old.id AND n = 0")
	}
	if g.takesFromFirstPart() {
		takeFirst = v.SQL(takeFirstPart, "columns", list(numbered("k", g.keys), numbered("s", g.samples)),
			"sameGroup", g.sameGroup("p", v.Part("groups")))
	}
	v.Trigger("show", v.SQL("AFTER DELETE ON {dirty}"),
		takeFirst,
		v.SQL(stageGroup, "outputs", list(g.outputs), "isShown", isShown, "having", g.having),
		v.SQL(withdrawGroup,
			"view", v.quotedName(), "rowid", v.rowid, "ownDigest", digest(v.ownCells("v")), "digest", digest(v.cells("a"))),
		dropEmpty)
	v.Trigger(track.DeliverRole, v.SQL("AFTER DELETE ON {arriving} WHEN "+isWithdrawn, "view", v.quotedName(), "rowid", v.rowid),
		v.insertArrival())
}
