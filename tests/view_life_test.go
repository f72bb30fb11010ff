package tests

import (
	"database/sql/driver"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// lifeViews have a query each, and the columns by which to compare it with its view. Of values that are equal,
// such as 'a' and 'A', SQLite may show any, so those are folded. A view's stray rows show a key that no row has.
var lifeViews = []struct{ query, compared, stray string }{
	{
		query:    `SELECT id, LABEL AS name, AMOUNT AS val, CAST(AMOUNT AS TEXT) AS words FROM TBL WHERE name IS NOT 'c'`,
		compared: `id, quote(name), quote(val), name = 'A', val = '1', val = 1, words = 1`,
	},
	{
		query:    `SELECT e.value AS item, CAST(e.value AS INT) AS n FROM TBL, jsonb_array_elements(doc) e`,
		compared: `quote(item), n = '1'`,
	},
	{
		query: `SELECT LABEL AS name, count(*) AS n, sum(AMOUNT) AS total, avg(AMOUNT) AS mean, count(DISTINCT AMOUNT) AS vals
			FROM TBL GROUP BY 1`,
		compared: `lower(rtrim(name)), n, quote(total), round(mean, 6), vals`,
		stray:    `NOT EXISTS (SELECT 1 FROM TBL AS b WHERE quote(b.LABEL) = quote(v.name))`,
	},
	{
		query:    `SELECT AMOUNT AS val, min(LABEL) AS least, count(DISTINCT LABEL) AS n FROM TBL GROUP BY AMOUNT HAVING n > 0 OR AMOUNT = '1'`,
		compared: `iif(typeof(val) = 'integer', val + 0.0, val), lower(rtrim(least)), n`,
		stray:    `NOT EXISTS (SELECT 1 FROM TBL AS b WHERE quote(b.AMOUNT) = quote(v.val))`,
	},
	{
		query:    `SELECT DISTINCT LABEL AS name, e.value AS item FROM TBL, jsonb_array_elements_text(doc) e`,
		compared: `lower(rtrim(name)), item`,
	},
	{query: `SELECT sum(DISTINCT AMOUNT) AS total, max(id) AS most FROM TBL`, compared: `total + 0.0, most`},
}

// life is a database that is written to, migrated and restored at random.
type life struct {
	*testing.T
	random *rand.Rand
	file   string
	conn   driver.Conn
	// names has those of today for TBL, LABEL, AMOUNT and each VIEWn.
	names map[string]string
	made  int
}

func (l *life) sql(template string) string {
	var pairs []string
	for placeholder, name := range l.names {
		pairs = append(pairs, placeholder, name)
	}
	return strings.NewReplacer(pairs...).Replace(template)
}

func (l *life) run(template string) string {
	l.Helper()
	return mustRun(l, l.conn, l.sql(template))
}

func (l *life) pick(choices ...string) string { return jsongen.Pick(l.random, choices) }

func (l *life) newName() string {
	l.made++
	return fmt.Sprintf(l.pick("n%d", `"it's {%d}"`), l.made)
}

func (l *life) createTable(name string) {
	columns := fmt.Sprintf("LABEL TEXT %s, AMOUNT %s, doc, note",
		l.pick("", "COLLATE NOCASE", "COLLATE RTRIM"), l.pick("", "", "TEXT", "NUMERIC", "REAL"))
	l.run("CREATE TABLE " + name + " " + fmt.Sprintf(l.pick(
		"(id INTEGER PRIMARY KEY, %s)", "(id UNIQUE, %s)", "(id, %s)", "(id INT PRIMARY KEY, %s) WITHOUT ROWID"), columns))
}

func (l *life) write() string {
	return strings.NewReplacer(
		"$id", strconv.Itoa(l.random.IntN(10)), "$other", strconv.Itoa(l.random.IntN(10)),
		"$name", l.pick("'a'", "'A'", "'a '", "'b'", "'B'", "'c'", "NULL"),
		"$val", l.pick("1", "1.0", "'1'", "2.5", "-3", "''", "'x'", "'2y'", "NULL"),
		"$doc", l.pick("'[]'", "'[1, 1, 2]'", "'[2, 1]'", `'["1", 1.5, "a"]'`, "NULL"),
	).Replace(l.pick(
		"REPLACE INTO TBL (id, LABEL, AMOUNT, doc) VALUES ($id, $name, $val, $doc)",
		"INSERT OR IGNORE INTO TBL (id, LABEL, AMOUNT, doc) VALUES ($id, $name, $val, $doc)",
		"UPDATE TBL SET LABEL = $name WHERE id = $id", "UPDATE TBL SET AMOUNT = $val, doc = $doc WHERE id = $id",
		"UPDATE OR REPLACE TBL SET id = $other WHERE id = $id", "UPDATE TBL SET note = $val", "DELETE FROM TBL WHERE id = $id",
	))
}

func (l *life) rename() {
	placeholder, name := l.pick("TBL", "LABEL", "AMOUNT", "VIEW0", "VIEW2"), l.newName()
	if placeholder == "LABEL" || placeholder == "AMOUNT" {
		l.run("ALTER TABLE TBL RENAME " + placeholder + " TO " + name)
	} else {
		l.run("ALTER TABLE " + placeholder + " RENAME TO " + name)
	}
	l.names[placeholder] = name
	if l.random.IntN(2) == 0 {
		l.refresh()
	}
}

func (l *life) refresh() {
	for i := range lifeViews {
		l.run(fmt.Sprint("REFRESH MATERIALIZED VIEW VIEW", i))
	}
}

func (l *life) rebuild() {
	const copyRows = " (id, LABEL, AMOUNT, doc) SELECT id, LABEL, AMOUNT, doc FROM "
	l.run("BEGIN")
	if l.random.IntN(2) == 0 {
		l.createTable("spare")
		l.run("REPLACE INTO spare" + copyRows + "TBL; DROP TABLE TBL; ALTER TABLE spare RENAME TO TBL")
	} else {
		l.refresh() // the name of today is about to be lost
		l.run("ALTER TABLE TBL RENAME TO spare")
		l.createTable("TBL")
		l.run("REPLACE INTO TBL" + copyRows + "spare; DROP TABLE spare")
	}
	l.run("COMMIT;" + l.write())
	l.expectStale()
}

func (l *life) restore() {
	option := l.pick("", "--preserve-rowids")
	dump := dumpOf(l.T, l.file, option)
	l.file = newFile(l.T)
	withoutLibrary(l.T, l.file, dump)
	l.open()
	if option != "" {
		return
	}
	if _, err := runOn(l.conn, l.sql("REPLACE INTO TBL (id) VALUES (1)")); err == nil || !strings.Contains(err.Error(), "REFRESH") {
		l.Fatalf("a write after a plain dump: %v", err)
	}
	l.expectStale()
}

func (l *life) open() { l.conn = openDSN(l, l.file+"?_sync=off&_journal=memory") }

func (l *life) expectStale() {
	if _, err := runOn(l.conn, l.sql("SELECT * FROM VIEW2")); err == nil || !strings.Contains(err.Error(), "REFRESH") {
		l.Fatalf("a read of a stale view: %v", err)
	}
	if statuses := l.run("SELECT DISTINCT status FROM jsonb_streams"); statuses != "stale" {
		l.Fatalf("the views are %q", statuses)
	}
	l.refresh()
}

func (l *life) expectEqual(after string) {
	for i, view := range lifeViews {
		rowsOf := func(table string) []string {
			return slices.Sorted(strings.SplitSeq(l.run("SELECT "+view.compared+" FROM "+table), "\n"))
		}
		name := fmt.Sprint("VIEW", i)
		if got, want := rowsOf(name), rowsOf("("+view.query+")"); !slices.Equal(got, want) {
			l.Fatalf("after %s\n%s holds\n%q\nbut its query gives\n%q", after, name, got, want)
		}
		if view.stray != "" && l.run("SELECT count(*) FROM "+name+" AS v WHERE "+view.stray) != "0" {
			l.Fatalf("after %s\n%s has a key that no row has", after, name)
		}
	}
}

// expectNetChange is for after a write to one row.
func (l *life) expectNetChange(after string) {
	if undone := l.run("SELECT view, row FROM feed GROUP BY 1, 2 HAVING count(DISTINCT change) > 1"); undone != "" {
		l.Fatalf("after %s\nthese rows both went and came: %s", after, undone)
	}
}

func startLife(t *testing.T, seed uint64) *life {
	l := &life{
		T: t, random: rand.New(rand.NewPCG(seed, 2)), file: newFile(t),
		names: map[string]string{"TBL": "t", "LABEL": "label", "AMOUNT": "amount"},
	}
	l.open()
	l.createTable("TBL")
	for i, view := range lifeViews {
		l.names[fmt.Sprint("VIEW", i)] = fmt.Sprint("v", i)
		l.run(fmt.Sprint("CREATE MATERIALIZED VIEW VIEW", i, " AS ", view.query))
	}
	l.run(`CREATE TABLE feed (view, row, change);
		CREATE TRIGGER went1 AFTER DELETE ON v1 BEGIN INSERT INTO feed VALUES (1, quote(old.item), '-'); END;
		CREATE TRIGGER came1 AFTER INSERT ON v1 BEGIN INSERT INTO feed VALUES (1, quote(new.item), '+'); END;
		CREATE TRIGGER went4 AFTER DELETE ON v4 BEGIN INSERT INTO feed VALUES (4, quote(old.name) || old.item, '-'); END;
		CREATE TRIGGER came4 AFTER INSERT ON v4 BEGIN INSERT INTO feed VALUES (4, quote(new.name) || new.item, '+'); END;`)
	return l
}

func TestViewsOutliveRenamesRebuildsAndDumps(t *testing.T) {
	for seed := range map[bool]uint64{false: 3, true: 1}[testing.Short()] {
		l := startLife(t, seed)
		events := []func(){l.rename, l.rename, l.rebuild, l.rebuild, l.restore, func() { l.run("VACUUM") }}
		for step := range 300 {
			after := fmt.Sprintf("step %d of seed %d: ", step, seed)
			if step%25 == 24 {
				jsongen.Pick(l.random, events)()
			} else {
				write := l.write()
				after += write
				if l.run("DELETE FROM feed; "+write+"; SELECT changes()") == "1" {
					l.expectNetChange(after)
				}
			}
			l.expectEqual(after)
			if step%10 != 9 {
				continue
			}
			if found := l.run("SELECT * FROM jsonb_check()"); found != "" {
				t.Fatalf("after %s\njsonb_check finds %s", after, found)
			}
		}
	}
}
