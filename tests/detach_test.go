package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// withoutExtension runs a script in the system's sqlite3, as it comes.
func withoutExtension(t *testing.T, database, script string) ([]string, error) {
	shell := exec.Command(needs(t, "sqlite3"), "-init", os.DevNull, "-batch", "-bail", "-quote", "-noheader", database)
	return runProcess(shell, script)
}

// detached returns the path of a copy and all that the command printed. It checks what must hold of every copy.
func detached(t *testing.T, database string) (path, printed string) {
	t.Helper()
	before := mustRead(t, database)
	path = filepath.Join(t.TempDir(), "plain ?#%41.db")
	output, err := exec.Command(built(t, "sqlite-jsonb"), "detach", database, path).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	if mustRead(t, database) != before {
		t.Error("the original has changed")
	}
	if left, _ := os.ReadDir(filepath.Dir(path)); len(left) != 1 {
		t.Errorf("the copy's folder holds %v", left)
	}
	return path, string(output)
}

// checkIsPlain has the system's sqlite3 read, write, alter and vacuum a duplicate of a copy.
func checkIsPlain(t *testing.T, path string) {
	t.Helper()
	database := fileWith(t, mustRead(t, path))
	statements, err := withoutExtension(t, database, `
		SELECT printf('EXPLAIN SELECT * FROM "%w";', name) FROM sqlite_schema WHERE type IN ('table', 'view');
		SELECT printf('EXPLAIN INSERT INTO "%w" DEFAULT VALUES; EXPLAIN DELETE FROM "%w";', name, name)
		FROM pragma_table_list WHERE type = 'table' AND name NOT GLOB 'sqlite_*';`)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := withoutExtension(t, database, "PRAGMA foreign_keys = ON;"+strings.Join(statements, "\n")); err != nil {
		t.Error(err)
	}
	rows, err := withoutExtension(t, database, `CREATE TABLE "one more" (a); ALTER TABLE "one more" RENAME TO "renamed"; VACUUM;
		PRAGMA integrity_check; SELECT name FROM sqlite_schema WHERE name GLOB 'jsonb$*' AND name <> 'jsonb$mine';`)
	if !slices.Equal(rows, []string{"ok"}) {
		t.Errorf("got %q, %v", rows, err)
	}
}

// Each case of the file has three parts: what makes a database, what detach prints of it, and what then holds of the copy.
func TestDetach(t *testing.T) {
	const path = "testdata/detach.sql"
	for parts := range slices.Chunk(readCases(path, mustRead(t, path)), 3) {
		original, report, uses := parts[0], parts[1], parts[2]
		t.Run(original.name, func(t *testing.T) {
			database := fileWith(t, "")
			if _, err := commandOn(built(t, "sqlite-jsonb"), database)(original.dialect, original.sql); err != nil {
				t.Fatal(err)
			}
			plain, printed := detached(t, database)
			lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(printed, "\n  ", "\n")), "\n")
			report.check(t, lines[1:], nil)
			checkIsPlain(t, plain)
			rows, err := withoutExtension(t, plain, uses.sql)
			uses.check(t, rows, err)
		})
	}
}

func TestDetachKeepsEveryRowOfTheReleasedDatabases(t *testing.T) {
	databases := readFiles(t, "testdata/*.db")
	for _, r := range releases(t) {
		databases[r.path("stored.db")] = r.read(t, "stored.db")
	}
	for name, content := range databases {
		t.Run(name, func(t *testing.T) {
			database := fileWith(t, content)
			plain, _ := detached(t, database)
			checkIsPlain(t, plain)

			original, copied := openDSN(t, database), openDSN(t, fileWith(t, mustRead(t, plain)))
			if name == "testdata/format2.db" || name == "testdata/format3.db" {
				mustRun(t, original, "REFRESH MATERIALIZED VIEW lost")
			}
			relations := mustRun(t, original, `SELECT name FROM sqlite_schema
				WHERE name NOT GLOB 'jsonb[$_]*' AND (type = 'view' OR type = 'table' AND rootpage > 0)`)
			for relation := range strings.SplitSeq(relations, "\n") {
				query := "SELECT * FROM " + sqltoken.QuoteName(relation)
				if got, want := mustRun(t, copied, query), mustRun(t, original, query); got != want {
					t.Errorf("%s has\n%s\nwant\n%s", relation, got, want)
				}
			}
		})
	}
}

func TestDetachReadsOneMomentBesideAWriter(t *testing.T) {
	database := fileWith(t, "")
	writer := openDSN(t, database+"?_journal=WAL&_sync=OFF")
	mustRun(t, writer, `CREATE TABLE t (doc, padding); CREATE VIEW v AS SELECT value FROM t, jsonb_array_elements(doc);
		CREATE MATERIALIZED VIEW m AS SELECT count(*) AS n FROM t;
		INSERT INTO t VALUES ('[1]', zeroblob(20000000))`) // more pages than one step of the snapshot copies
	plain := filepath.Join(t.TempDir(), "plain.db")
	done := make(chan error, 1)
	process := exec.Command(built(t, "sqlite-jsonb"), "detach", database, plain)
	go func() { done <- process.Run() }()
	for len(done) == 0 {
		mustRun(t, writer, "INSERT INTO t VALUES ('[1]', NULL)")
	}
	if err := <-done; err != nil {
		t.Fatal(err)
	}
	rows, err := withoutExtension(t, plain, "SELECT count(*) FROM t; SELECT count(*) FROM v; SELECT n FROM m; PRAGMA journal_mode;")
	if err != nil || !slices.Equal(rows, []string{rows[0], rows[0], rows[0], "wal"}) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestDetachKeepsWhatNeedsAnotherExtension(t *testing.T) {
	database := fileWith(t, "")
	// The sqlite3 shell has sha3 and the collation uint, and the command has neither.
	_, err := runProcess(shellOn(t, database), `CREATE TABLE t (a CHECK (sha3(a) NOT NULL)); CREATE INDEX i ON t (a COLLATE uint);
		CREATE VIEW theirs AS SELECT length(sha3(a)) FROM t; CREATE VIEW ours AS SELECT jsonb_typeof(a) FROM t; INSERT INTO t VALUES ('1');`)
	if err != nil {
		t.Fatal(err)
	}
	plain, printed := detached(t, database)
	if !strings.Contains(printed, `Warning: the copy still needs the function "sha3"`) {
		t.Errorf("it printed %s", printed)
	}
	checkIsPlain(t, plain)
	rows, err := withoutExtension(t, plain, "INSERT INTO t VALUES ('2'); SELECT count(*) FROM theirs; SELECT * FROM ours;")
	if !slices.Equal(rows, []string{"2", "number"}) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestAFailedDetachLeavesTheFolderAsItWas(t *testing.T) {
	sound := releases(t)[0].read(t, "stored.db")
	for _, c := range []struct {
		files    map[string]string
		operands []string
		words    string
	}{
		{map[string]string{"a.db": sound, "b.db": "mine"}, []string{"a.db", "b.db"}, `"b.db" exists already`},
		{map[string]string{"a.db": sound, "b.db-wal": "old"}, []string{"a.db", "b.db"}, `"b.db-wal" exists already`},
		{map[string]string{"a.db": sound}, []string{"a.db", "a.db"}, "exists already"},
		{map[string]string{"a.db": sound}, []string{"a.db", "nowhere/b.db"}, "no copy"},
		{map[string]string{"a.db": sound}, []string{"a.db", "file:b.db"}, "plain name"},
		{map[string]string{"a.db": sound[:len(sound)/2]}, []string{"a.db", "b.db"}, "malformed"},
		{map[string]string{"a.db": strings.Repeat("[1]\n", 200)}, []string{"a.db", "b.db"}, "not a database"},
		{map[string]string{}, []string{"a.db", "b.db"}, "unable to open"},
		{map[string]string{"detach": sound}, []string{"SELECT 1"}, "takes a DATABASE"},
		{map[string]string{"detach": sound}, []string{"SELECT 1", "SELECT 2"}, "./detach"},
	} {
		folder := t.TempDir()
		for name, content := range c.files {
			writeFile(t, filepath.Join(folder, name), content)
		}
		process := exec.Command(built(t, "sqlite-jsonb"), append([]string{"detach"}, c.operands...)...)
		process.Dir = folder
		if output, err := process.CombinedOutput(); err == nil || !strings.Contains(string(output), c.words) {
			t.Errorf("%q: got %v and %s, want %s", c.operands, err, output, c.words)
		}
		left, _ := os.ReadDir(folder)
		for _, entry := range left {
			if want, wasThere := c.files[entry.Name()]; !wasThere || mustRead(t, filepath.Join(folder, entry.Name())) != want {
				t.Errorf("%q: %s is new or changed", c.operands, entry.Name())
			}
		}
	}
}
