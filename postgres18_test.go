package sqlitejsonb_test

import (
	"database/sql"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const exact = "?_dialect=postgres18"

func TestValuesAreThoseOfLibPQ(t *testing.T) {
	db := open(t, ":memory:"+exact)
	noon := time.Date(2024, 3, 1, 12, 0, 0, 5000, time.FixedZone("", 7200))
	for _, c := range []struct {
		expression string
		arg        any
		want       string
	}{
		{"$1::int", []byte("12"), "INT4 int64 12"},
		{"$1::float8", math.NaN(), "FLOAT8 float64 NaN"},
		{"$1::float8", 2, "FLOAT8 float64 2"},
		{"$1::numeric(4, 2)", 1.5, "NUMERIC []uint8 1.50"},
		{"$1::numeric", 7, "NUMERIC []uint8 7"},
		{"$1::text", true, "TEXT string true"},
		{"upper($1)", []byte("a"), "TEXT string A"},
		{`'{"7": 1}'::jsonb ->> $1`, 7, "TEXT string 1"},
		{"$1::numeric + $1 / 2", 5, "NUMERIC []uint8 7.5000000000000000"},
		{"least($1::date + 2, $1 + 1)", "2024-03-01", "DATE time.Time 2024-03-02 00:00:00 +0000 UTC"},
		{"jsonb_build_array($1::int, $1)", "5", "JSONB []uint8 [5, 5]"},
		{"NOT $1", "f", "BOOL bool true"},
		{"$1::jsonb", true, "JSONB []uint8 true"},
		{"$1::jsonb", []byte(`{"bb":1,"a":[1,2]}`), `JSONB []uint8 {"a": [1, 2], "bb": 1}`},
		{"$1::json", `{"bb":1}`, `JSON []uint8 {"bb":1}`},
		{"$1::int[]", []byte("{1,2}"), "_INT4 []uint8 {1,2}"},
		{"$1::bytea", "ab", "BYTEA []uint8 ab"},
		{"$1::interval", "36h", "INTERVAL []uint8 36:00:00"},
		{"$1::timestamptz", noon, "TIMESTAMPTZ time.Time 2024-03-01 10:00:00.000005 +0000 UTC"},
		{"$1::timestamp", noon, "TIMESTAMP time.Time 2024-03-01 12:00:00.000005 +0000 UTC"},
		{"$1::date", noon, "DATE time.Time 2024-03-01 00:00:00 +0000 UTC"},
		{"$1::timetz", noon, "TIMETZ time.Time 0000-01-01 12:00:00.000005 +0200 +0200"},
		{"$1::date", nil, "DATE <nil> <nil>"},
	} {
		rows, err := db.Query("SELECT "+c.expression, c.arg)
		if err != nil {
			t.Fatalf("%s: %v", c.expression, err)
		}
		var value any
		types, _ := rows.ColumnTypes()
		rows.Next()
		err = errors.Join(rows.Scan(&value), rows.Close())
		shown := value
		if bytes, isBytes := value.([]byte); isBytes {
			shown = string(bytes)
		}
		if got := fmt.Sprintf("%s %T %v", types[0].DatabaseTypeName(), value, shown); err != nil || got != c.want {
			t.Errorf("%s of %v: got %s, %v; want %s", c.expression, c.arg, got, err, c.want)
		}
	}
}

func TestConstraintsHaveBothCodes(t *testing.T) {
	db := open(
		t,
		":memory:"+exact,
		`CREATE TABLE t (id int PRIMARY KEY, up int REFERENCES t DEFERRABLE INITIALLY DEFERRED)`,
	)
	_, atOnce := db.Exec(`INSERT INTO t VALUES (1), (1)`)
	inRows := db.QueryRow(`INSERT INTO t VALUES (NULL) RETURNING id`).Scan(new(int))
	tx, _ := db.Begin()
	if _, err := tx.Exec(`INSERT INTO t VALUES (1, 2)`); err != nil {
		t.Fatal(err)
	}
	for code, err := range map[sqlstate.Code]error{"23505": atOnce, "23502": inRows, "23503": tx.Commit()} {
		var own sqlite3.Error
		if sqlstate.Of(err) != code || !errors.As(err, &own) || own.Code != sqlite3.ErrConstraint {
			t.Errorf("got %v, want %s and SQLite's code", err, code)
		}
	}
	expect(t, open(t, ":memory:"+exact+"&_fk=0").QueryRow(`PRAGMA foreign_keys`), "0")
}

// withPlainDriver returns a database under postgres18, and the same one without the extension.
func withPlainDriver(t *testing.T, setup ...string) (ours, plain *sql.DB) {
	path := filepath.Join(t.TempDir(), "shared.db")
	ours = open(t, path+exact, setup...)
	plain, err := sql.Open("sqlite3", path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { plain.Close() })
	return ours, plain
}

func TestPlainTablesNeedNoExtension(t *testing.T) {
	ours, plain := withPlainDriver(t, `
		CREATE TABLE t (
			id bigserial PRIMARY KEY, uid uuid DEFAULT gen_random_uuid(), doc jsonb NOT NULL DEFAULT '{}'::jsonb,
			state varchar(9) DEFAULT 'new'::character varying CHECK (state IN ('new', 'old')), n int CHECK (n > 0),
			price numeric(6, 2) DEFAULT 1.5 CHECK (price BETWEEN 0.5 AND 100), total numeric DEFAULT 0 CHECK (total >= 0),
			tags text[] DEFAULT ARRAY[]::text[], live boolean DEFAULT true, span interval DEFAULT '36h',
			at timestamptz DEFAULT now() CHECK (at > '2000-01-01'), made timestamp(3) DEFAULT CURRENT_TIMESTAMP);
		CREATE UNIQUE INDEX ON t (at, price) WHERE live AND n IS NULL;
		ALTER TABLE t ADD day date DEFAULT current_date, ALTER n SET DEFAULT '4'`)
	if _, err := plain.Exec(`INSERT INTO t DEFAULT VALUES`); err != nil {
		t.Fatal(err)
	}
	expect(
		t,
		ours.QueryRow(`SELECT concat_ws(' ', id, doc, state, n, price, total, tags, live, span, day = at::date) FROM t`),
		"1 {} new 4 1.50 0 {} t 36:00:00 t",
	)
	for _, change := range []string{"doc = '{not json'", "total = -0.5", "price = 100.01"} {
		if _, err := plain.Exec(`UPDATE t SET ` + change); err == nil || !strings.Contains(err.Error(), "CHECK") {
			t.Errorf("%s: got %v", change, err)
		}
	}
	expect(t, plain.QueryRow(`PRAGMA integrity_check`), "ok")
}

func TestColumnsAreReadByValue(t *testing.T) {
	ours, plain := withPlainDriver(
		t,
		`CREATE TABLE t (id int, at timestamptz, live boolean); CREATE INDEX by_time ON t (at)`,
	)
	late := time.Date(2024, 3, 2, 8, 0, 0, 0, time.FixedZone("", 9*3600))
	_, err := plain.Exec(`INSERT INTO t VALUES
		(1, '2024-03-01T22:00:00Z', 'true'), (2, ?, 1), (3, '2024-03-01 23:00:00', 'f'), (4, '2024-02-29 23:59-15:00', 0)`, late)
	if err != nil {
		t.Fatal(err)
	}
	const ids = `SELECT array_agg(id ORDER BY at, id) FROM t WHERE `
	expect(t, ours.QueryRow(ids+`at = $1`, late), "{2,3}")
	expect(t, ours.QueryRow(ids+`at BETWEEN '2024-03-01' AND $1`, late), "{4,1,2,3}")
	expect(t, ours.QueryRow(ids+`live`), "{1,2}")
	expect(t, ours.QueryRow(`SELECT count(DISTINCT at) FROM (SELECT * FROM t) s`), "3")

	expectPlan(t, ours, `SELECT id FROM t WHERE at > now() - interval '1 day'`, "SEARCH t USING INDEX by_time (at>?)")
	if _, err := ours.Exec(`CREATE INDEX in_order ON t ((at::timestamptz))`); err != nil {
		t.Fatal(err)
	}
	expectPlan(t, ours, `SELECT id FROM t ORDER BY at DESC LIMIT 1`, "SCAN t USING INDEX in_order")

	if _, err := ours.Exec(`DROP INDEX in_order`); err != nil {
		t.Fatal(err)
	}
	if _, err := plain.Exec(`UPDATE t SET at = 1709287200`); err != nil {
		t.Fatal(err)
	}
	if err := ours.QueryRow(`SELECT at FROM t`).Scan(new(any)); sqlstate.Of(err) != sqlstate.InvalidDatetimeFormat {
		t.Errorf("a number in place of a time: got %v", err)
	}
}

func expectPlan(t *testing.T, db *sql.DB, query, want string) {
	t.Helper()
	var got string
	if err := db.QueryRow(
		"EXPLAIN QUERY PLAN "+query,
	).Scan(
		new(int),
		new(int),
		new(int),
		&got,
	); err != nil ||
		got != want {
		t.Errorf("%s: got %q, %v; want %q", query, got, err, want)
	}
}

func TestAFailedAlterationChangesNothing(t *testing.T) {
	ours, plain := withPlainDriver(t, `CREATE TABLE t (a text, b int DEFAULT 1); INSERT INTO t VALUES ('1', 5), ('x', 6)`)
	for statement, code := range map[string]sqlstate.Code{
		`ALTER TABLE t ALTER b DROP DEFAULT, ALTER a TYPE int USING a::int`: sqlstate.InvalidText,
		`ALTER TABLE t ALTER b SET DEFAULT 2, ADD CHECK (b > 5)`:            "23514",
		`ALTER TABLE t ADD FOREIGN KEY (missing) REFERENCES t (b)`:          "42703",
	} {
		if _, err := ours.Exec(statement); sqlstate.Of(err) != code {
			t.Errorf("%s: got %v, want %s", statement, err, code)
		}
		expect(t, ours.QueryRow(`INSERT INTO t (a) VALUES ('y') RETURNING b`), "1")
	}
	expect(t, plain.QueryRow(`SELECT sql FROM sqlite_master`), "CREATE TABLE t (a text, b int DEFAULT 1)")
	expect(t, ours.QueryRow(`PRAGMA writable_schema`), "0")

	if _, err := ours.Exec(`ALTER TABLE t ALTER b SET DEFAULT 2`); err != nil {
		t.Fatal(err)
	}
	expect(t, plain.QueryRow(`INSERT INTO t (a) VALUES ('z') RETURNING b`), "2")
}
