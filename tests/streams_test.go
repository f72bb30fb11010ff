package tests

import (
	"database/sql/driver"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// Each kind of table has the columns id, name, doc and at, and its own ways, if any, for rows to collide.
var bases = map[string]string{
	"source":        `CREATE SOURCE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE, doc JSONB, at TIMESTAMP, WATERMARK FOR at AS at - INTERVAL '5' SECOND)`,
	"hidden rowid":  `CREATE TABLE t (id, name TEXT, doc, at); CREATE UNIQUE INDEX by_name ON t (name COLLATE NOCASE) WHERE id > 3`,
	"no index":      `CREATE TABLE t (id, name, doc, at)`,
	"expression":    `CREATE TABLE t (id INT PRIMARY KEY ON CONFLICT REPLACE, name, doc, at); CREATE UNIQUE INDEX by_name ON t (lower(name))`,
	"without rowid": `CREATE TABLE t (id, name TEXT COLLATE NOCASE, doc, at UNIQUE, PRIMARY KEY (name, id)) WITHOUT ROWID`,
}

var maintained = []string{
	`SELECT id, e.ordinality AS n, e.value -> 'k' AS k FROM t LEFT JOIN jsonb_array_elements(doc -> 'l') e`,
	`SELECT name, m.key, j.* FROM t, jsonb_path_query(doc, '$.l[*] ? (@.v > 0)') p, jsonb_each(p.value) m, JSON_TABLE(p.value, '$' COLUMNS (v REAL)) j WHERE id % 2`,
	`SELECT e ->> 'k' AS k, count(*) AS n, sum(e ->> 'v') AS total, min(e ->> 'v') AS least, max(id) AS most, count(DISTINCT id) AS ids,
	  avg(e ->> 'v') FILTER (WHERE id > 5) AS mean FROM t, jsonb_array_elements(doc -> 'l') e GROUP BY 1 HAVING count(*) > 1`,
	`SELECT id % 2 AS odd, max(e ->> 'v') AS most, count(*) AS n FROM t, jsonb_array_elements(doc -> 'l') e WHERE e ->> 'v' > 0 GROUP BY id % 2`,
	`SELECT count(*) AS n, total(id) AS ids FROM t WHERE doc @? '$.l[1]'`,
	`SELECT DISTINCT jsonb_array_elements(doc -> 'l') ->> 'k' AS k FROM t`,
}

const windowed = `SELECT TUMBLE_END(at, INTERVAL '10' SECOND) AS ends, count(*) AS n, avg(e ->> 'v') AS mean
	FROM t, jsonb_array_elements(doc -> 'l') e GROUP BY TUMBLE(at, INTERVAL '10' SECOND)`

func createViews(base string) (script string) {
	for i, query := range maintained {
		script += fmt.Sprintf("CREATE MATERIALIZED VIEW v%d AS %s;", i, query)
	}
	if base == "source" {
		script += "CREATE MATERIALIZED VIEW windows AS " + windowed + " EMIT AFTER WATERMARK;"
	}
	return script
}

// checkViews takes the watermark in Unix seconds.
func checkViews(t *testing.T, conn driver.Conn, base string, watermark int, after string) {
	t.Helper()
	sorted := func(query string) []string { return slices.Sorted(strings.SplitSeq(mustRun(t, conn, query), "\n")) }
	check := func(view, query string) {
		if got, want := sorted("SELECT * FROM "+view), sorted(query); !slices.Equal(got, want) {
			t.Fatalf("after %s\n%s holds\n%q\nbut its query gives\n%q", after, view, got, want)
		}
	}
	for i, query := range maintained {
		check(fmt.Sprint("v", i), query)
	}
	if base == "source" {
		check("windows", fmt.Sprintf("SELECT * FROM (%s) WHERE unixepoch(ends) <= %d", windowed, watermark))
	}
}

// randomWrite changes the table at about the given time, often late. Some writes break a constraint.
func randomWrite(random *rand.Rand, now int) string {
	var elements []string
	for range random.IntN(4) {
		elements = append(elements, fmt.Sprintf(`{"k": %s, "v": %s}`,
			jsongen.Pick(random, []string{`"a"`, `"b"`, `"A"`, "null"}), jsongen.Pick(random, []string{"1", "-2", "0.5", "2.25", "null"})))
	}
	return strings.NewReplacer(
		"ID", strconv.Itoa(random.IntN(12)), "OTHER", strconv.Itoa(random.IntN(12)), "AT", strconv.Itoa(100+now-random.IntN(30)),
		"NAME", jsongen.Pick(random, strings.Fields("'a' 'A' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' NULL")),
		"DOC", jsongen.Pick(random, []string{"", "jsonb"})+`('{"l": [`+strings.Join(elements, ",")+`]}')`,
		"CLASH", jsongen.Pick(random, []string{"", "OR REPLACE", "OR REPLACE", "OR IGNORE", "OR FAIL"}),
	).Replace(jsongen.Pick(random, []string{
		"INSERT CLASH INTO t VALUES (ID, NAME, DOC, AT)", "INSERT CLASH INTO t VALUES (ID, NAME, DOC, AT)", "REPLACE INTO t VALUES (ID, NAME, DOC, AT)",
		"INSERT INTO t VALUES (ID, NAME, DOC, AT) ON CONFLICT DO update SET doc = excluded.doc",
		"update CLASH t SET doc = DOC WHERE id % 3 = ID % 3", "update CLASH t SET id = OTHER, at = AT WHERE id = ID",
		"update CLASH t SET name = NAME WHERE id IN (ID, OTHER)", "update CLASH t SET id = id + 1 WHERE id BETWEEN ID AND 11", "DELETE FROM t WHERE id = ID",
	}))
}

func TestViewsEqualTheirQueriesAfterEveryStatement(t *testing.T) {
	for base, create := range bases {
		t.Run(base, func(t *testing.T) {
			random, dsn := rand.New(rand.NewPCG(1, uint64(len(base)))), filepath.Join(t.TempDir(), "db")+"?_sync=off&_journal=memory"
			conn := openDSN(t, dsn)
			mustRun(t, conn, create+`; INSERT INTO t VALUES (1, 'a', '{"l": [{"k": "a", "v": 1}]}', 100);`+createViews(base))
			latest, saved, steps := 100, []int{}, map[bool]int{false: 1200, true: 150}[testing.Short()]
			for step := range steps {
				statement := randomWrite(random, step/4)
				switch choice := random.IntN(60); {
				case choice < 3:
					statement, saved = "SAVEPOINT s", append(saved, latest)
				case choice < 6 && len(saved) > 0:
					statement, latest, saved = "ROLLBACK TO s; RELEASE s", saved[len(saved)-1], saved[:len(saved)-1]
				case choice < 9 && len(saved) > 0:
					statement, saved = "RELEASE s", saved[:len(saved)-1]
				case choice == 9 && len(saved) == 0:
					statement = jsongen.Pick(random, []string{"VACUUM", "VACUUM", "DELETE FROM t", "REFRESH MATERIALIZED VIEW v2"})
				case choice == 10:
					conn.Close()
					conn, latest, saved = openDSN(t, dsn), append(saved, latest)[0], nil
					statement = fmt.Sprint("PRAGMA recursive_triggers = ", random.IntN(2))
				}
				if _, err := runOn(conn, statement); err != nil && !strings.Contains(err.Error(), "constraint failed") {
					t.Fatalf("%s: %v", statement, err)
				}
				present, _ := strconv.Atoi(mustRun(t, conn, "SELECT max(at) FROM t"))
				latest = max(latest, present)
				checkViews(t, conn, base, latest-5, statement)
			}
		})
	}
}

func TestAKilledWriterLeavesViewsEqual(t *testing.T) {
	random, file := rand.New(rand.NewPCG(1, 2)), filepath.Join(t.TempDir(), "db")
	conn := openDSN(t, file)
	mustRun(t, conn, bases["source"]+";"+createViews("source"))
	for round := range 12 {
		writer := exec.Command(built(t, "sqlite-jsonb"), file)
		input, _ := writer.StdinPipe()
		output, _ := writer.StdoutPipe()
		if err := writer.Start(); err != nil {
			t.Fatal(err)
		}
		// With so small a cache, a transaction writes to the file long before it commits.
		script := "PRAGMA synchronous = OFF; PRAGMA cache_size = 2; REPLACE INTO t VALUES (1, 'a', '{}', 0); SELECT 1;\n"
		for step := range 2000 {
			if write := randomWrite(random, round*100+step/4); strings.Contains(write, "REPLACE") || strings.HasPrefix(write, "DELETE") {
				script += jsongen.Pick(random, []string{write, "BEGIN;" + write + ";" + write + "; COMMIT"}) + ";\n"
			}
		}
		go io.WriteString(input, script) //nolint:errcheck // it ends in a broken pipe
		if _, err := output.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(random.IntN(40_000)) * time.Microsecond)
		if _ = writer.Process.Kill(); writer.Wait() == nil || writer.ProcessState.Exited() {
			t.Fatal("the writer ended by itself")
		}
		watermark, _ := strconv.Atoi(mustRun(t, conn, "SELECT unixepoch(watermark) FROM jsonb_streams WHERE name = 't'"))
		checkViews(t, conn, "source", watermark, "a kill")
	}
}

func TestOnlyAHostWithTheExtensionCanWrite(t *testing.T) {
	file := filepath.Join(t.TempDir(), "db")
	conn := openDSN(t, file)
	mustRun(t, conn, bases["source"]+";"+createViews("source"))
	const write = `REPLACE INTO t VALUES (1, 'a', '{"l": [{"k": "a", "v": 1}, {"k": "a", "v": 2}]}', 100), (2, 'b', '{}', 200);`

	if _, err := runProcess(exec.Command(needs(t, "sqlite3"), file), write); err == nil || mustRun(t, conn, "SELECT count(*) FROM t") != "0" {
		t.Errorf("a write without the extension: %v", err)
	}
	if _, err := runProcess(shellOn(t, file), write+write); err != nil || mustRun(t, conn, "SELECT n FROM windows") != "2" {
		t.Errorf("a write with it: %v", err)
	}
	checkViews(t, conn, "source", 195, write)
}
