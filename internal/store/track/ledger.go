package track

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Tracker writes the ledger and the hooks that follow one table for one owner.
type Tracker struct {
	Script
	Table *Table
	// Reads are the columns that the owner depends on. An UPDATE of others costs it nothing.
	Reads []string
	// ToleratesOrphans says that data of a row that is gone does the owner no harm.
	// That spares the slow search for rows that REPLACE has pushed out by a newer unique index.
	ToleratesOrphans bool
}

// Row is a row of the table, as SQL inside a trigger refers to it. A user's trigger may have deleted it already.
type Row struct {
	// Key is the SQL of each term of the table's key.
	Key []string
	// Entry is the SQL of the id of its entry in the ledger. That is its rowid, if it has one.
	Entry string
	// Inserted is true if an INSERT has just made it.
	Inserted bool
}

// Alias is the name that [Tracker.From] gives the table.
const Alias = `"$row"`

// Is returns the condition that the table, under an alias, is at this row.
func (t *Tracker) Is(alias string, row Row) string {
	return Joined(t.Table.Key, " AND ", func(n int, term Term) string {
		isEqual := alias + "." + quote(term.Name) + " = " + row.Key[n-1] + " COLLATE " + quote(term.Collation)
		if t.Table.HasRowid {
			return isEqual
		}
		return ByIndex(isEqual)
	})
}

// From returns the FROM and WHERE that find a row as it is now.
func (t *Tracker) From(row Row) string {
	return "FROM " + quote(t.Table.Name) + " AS " + Alias + " WHERE " + t.Is(Alias, row)
}

// RowAt returns the row that a name such as new, or an alias of the table, stands for.
func (t *Tracker) RowAt(name string) Row {
	return t.rowWith(func(_ int, term Term) string { return name + "." + quote(term.Name) })
}

func (t *Tracker) rowWith(key func(n int, term Term) string) (row Row) {
	for i, term := range t.Table.Key {
		row.Key = append(row.Key, key(i+1, term))
	}
	row.Entry = row.Key[0]
	if !t.Table.HasRowid {
		row.Entry = t.SQL("(SELECT id FROM {ledger} WHERE {isEntry})", "isEntry", t.isEntryOf(row))
	}
	return row
}

// LedgerKey returns the ledger's column for the nth term of the table's key, from 1.
func (t *Tracker) LedgerKey(n int) string {
	if t.Table.HasRowid {
		return "id"
	}
	return fmt.Sprint("k", n)
}

// isEntryOf returns the condition that finds a row's entry in the ledger.
// The unary + takes away the value's affinity, which could keep SQLite from using the ledger's index.
func (t *Tracker) isEntryOf(row Row) string {
	return Joined(row.Key, " AND ", func(n int, value string) string { return ByIndex(t.LedgerKey(n) + " = +" + value) })
}

// copiedKey is a key of the table whose values the ledger keeps. Its columns there are stem1, stem2 and so on.
type copiedKey struct {
	uniqueKey
	stem string
}

func (k copiedKey) column(n int) string { return fmt.Sprint(k.stem, n) }

func (k copiedKey) list() string {
	return Joined(k.terms, ", ", func(n int, _ Term) string { return k.column(n) })
}

func (t *Tracker) uniques() (keys []copiedKey) {
	for i, key := range t.Table.uniques {
		keys = append(keys, copiedKey{key, fmt.Sprintf("u%d_", i+1)})
	}
	return keys
}

func (t *Tracker) copiedKeys() []copiedKey {
	if t.Table.HasRowid {
		return t.uniques()
	}
	return append(t.uniques(), copiedKey{uniqueKey{terms: t.Table.Key}, "k"})
}

// CreateLedger makes the ledger, with any further columns of the owner's, and an entry for each row that the table has.
func (t *Tracker) CreateLedger(ownColumns ...string) {
	columns := []string{"id INTEGER PRIMARY KEY"}
	for _, key := range t.copiedKeys() {
		for i, term := range key.terms {
			columns = append(columns, key.column(i+1)+" "+term.Affinity+" COLLATE "+quote(term.Collation))
		}
	}
	t.Create("TABLE", "ledger", "("+strings.Join(append(columns, ownColumns...), ", ")+")")
	t.Add(t.insertEntries(t.Qualified("ledger"), "FROM "+t.qualifiedTable()+" AS "+Alias))
	for _, key := range t.copiedKeys() {
		t.Create("INDEX", "ledger_"+key.stem, t.SQL("ON {ledger} ({columns})", "columns", key.list()))
	}
	if t.hasUnstableRowids() {
		t.Pin(tablePinRole, t.Table.Name)
	}
}

func (t *Tracker) qualifiedTable() string { return quote(t.Schema) + "." + quote(t.Table.Name) }

// hasUnstableRowids reports whether VACUUM and .dump may renumber the table's rows, as they may without an INTEGER PRIMARY KEY.
func (t *Tracker) hasUnstableRowids() bool { return t.Table.HasRowid && t.Table.rowidColumn == "" }

// insertEntries returns the statement that gives an entry to each row that a FROM clause finds.
func (t *Tracker) insertEntries(ledger, from string) string {
	columns, values := []string{"id"}, []string{"NULL"}
	if t.Table.HasRowid {
		values[0] = t.RowAt(Alias).Entry
	}
	for _, key := range t.copiedKeys() {
		columns = append(columns, key.list())
		for _, term := range key.terms {
			values = append(values, t.Table.valueIn(Alias, key.uniqueKey, term))
		}
	}
	return t.SQL("INSERT INTO {ledger} ({columns}) SELECT {values} {from}",
		"ledger", ledger, "columns", strings.Join(columns, ", "), "values", strings.Join(values, ", "), "from", from)
}

// ForEachRow runs a trigger's body once for each row that the table has.
// It does so by inserting the rows' keys into a view with an INSTEAD OF trigger, which it then drops.
func (t *Tracker) ForEachRow(body func(Row) []string) {
	row := t.rowWith(func(n int, _ Term) string { return fmt.Sprint("new.k", n) })
	keys := Joined(row.Key, ", ", func(n int, _ string) string { return fmt.Sprint("NULL AS k", n) })
	fill := t.Qualified("fill")
	t.Add("CREATE VIEW "+fill+" AS SELECT "+keys+" WHERE 0",
		"CREATE TRIGGER "+t.Qualified("fill_row")+" "+triggerText(t.SQL("INSTEAD OF INSERT ON {fill}"), body(row)),
		"INSERT INTO "+fill+" SELECT "+strings.Join(t.RowAt(Alias).Key, ", ")+" FROM "+t.qualifiedTable()+" AS "+Alias,
		"DROP VIEW "+fill)
}

// retractGone returns the statement that deletes the orphans among the entries that meet a condition.
func (t *Tracker) retractGone(condition string) string {
	return t.SQL("DELETE FROM {ledger} WHERE {condition} AND {isGone}", "condition", condition, "isGone", t.isGone(quote(t.Table.Name)))
}

// isGone returns the condition that the table, under a quoted name, has no row for an entry of the ledger.
func (t *Tracker) isGone(table string) string {
	entry := t.rowWith(func(n int, _ Term) string { return t.Part("ledger") + "." + t.LedgerKey(n) })
	return "NOT EXISTS (SELECT 1 FROM " + table + " AS " + Alias + " WHERE " + t.Is(Alias, entry) + ")"
}

// Orphans returns a query, for use outside a trigger, of the ids of the entries whose rows are gone.
func (t *Tracker) Orphans() string {
	return "SELECT id FROM " + t.Qualified("ledger") + " WHERE " + t.isGone(t.qualifiedTable())
}

// retractDisplaced deletes the entries of rows that REPLACE has pushed out to make room for this one.
// SQLite fires no trigger for those, so they are found by the unique keys that they share with it.
func (t *Tracker) retractDisplaced(row Row) (statements []string) {
	for _, key := range t.uniques() {
		collides := func(value func(Term) string) string {
			return t.retractGone(Joined(key.terms, " AND ", func(n int, term Term) string {
				return ByIndex(key.column(n) + " = +" + value(term) + " COLLATE " + quote(term.Collation))
			}))
		}
		statements = append(statements, collides(func(term Term) string { return t.Table.valueIn("new", key.uniqueKey, term) }))
		if key.tree != nil { // the columns of new have no affinity, so an expression may come out otherwise there
			statements = append(statements, collides(func(term Term) string {
				return "(SELECT " + t.Table.valueIn(Alias, key.uniqueKey, term) + " " + t.From(row) + ")"
			}))
		}
	}
	return statements
}

// retractParents is for a table with ON DELETE CASCADE to itself. UPDATE OR REPLACE may push out a parent, whose cascade
// deletes the very row being updated. SQLite then gives up the update, so only the delete hook can retract the parent.
func (t *Tracker) retractParents() (statements []string) {
	keys := t.copiedKeys()
	if t.Table.rowidColumn != "" {
		keys = append(keys, copiedKey{uniqueKey: uniqueKey{terms: t.Table.Key}})
	}
	for _, c := range t.Table.cascades {
		at := slices.IndexFunc(keys, func(key copiedKey) bool {
			isOther := func(term Term) bool { return !sqltoken.HasName(c.parent, term.Name) }
			return len(key.terms) == len(c.parent) && !slices.ContainsFunc(key.terms, isOther)
		})
		if at < 0 {
			continue // SQLite refuses every write under such a key
		}
		statements = append(statements, t.retractGone(Joined(keys[at].terms, " AND ", func(n int, term Term) string {
			column := keys[at].column(n)
			if keys[at].stem == "" {
				column = "id"
			}
			isTerm := func(name string) bool { return sqltoken.SameName(name, term.Name) }
			return ByIndex(column + " = +old." + quote(c.child[slices.IndexFunc(c.parent, isTerm)]))
		})))
	}
	return statements
}

// REPLACE can push a row out by a unique index that is newer than the ledger. The ledger lacks that index's values,
// so the only way to find the entry is to check them all. The LIMIT is 0 unless that is needed.
// A condition in WHERE would not do, since SQLite may test it once for each entry.
const queueOrphans = `
	INSERT INTO {orphans} SELECT id FROM {ledger} WHERE {isGone}
	LIMIT (
		SELECT CASE WHEN NOT has_newer_key THEN 0 WHEN (SELECT count(*) FROM {ledger}) = (SELECT count(*) FROM {table}) THEN 0 ELSE -1 END
		FROM {health})`

func (t *Tracker) createOrphanQueue() {
	if !t.ToleratesOrphans {
		t.Create("TABLE", "orphans", "(id INTEGER PRIMARY KEY)")
		t.Trigger("drop_orphan", t.SQL("AFTER DELETE ON {orphans}"), t.SQL("DELETE FROM {ledger} WHERE id = old.id"))
	}
}

// sweep returns the statements that delete the entries of rows that REPLACE has pushed out by a newer unique index.
func (t *Tracker) sweep() []string {
	if t.ToleratesOrphans {
		return []string{"SELECT 1"} // the body of a trigger cannot be empty
	}
	return []string{
		t.SQL(queueOrphans, "isGone", t.isGone(quote(t.Table.Name)), "health", t.healthCall(), "table", quote(t.Table.Name)),
		t.SQL("DELETE FROM {orphans}"),
	}
}
