package main

import (
	"os"
	"testing"
)

func inFolderWith(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAFileCanStandForADatabaseOrATable(t *testing.T) {
	const orders = `{"data": [{"n": 1, "l": [{"x": 5}]}, {"n": 2}]}`
	inFolderWith(t, map[string]string{"my orders.json": orders, "a1.json": `{"n": 10}`, "a2.json": `{"n": 20}`})
	command(".tables\nSELECT sum(n) FROM my_orders;", "my orders.json").expect(t, "my_orders\nmy_orders_l\n3\n")
	if kept, _ := os.ReadFile("my orders.json"); string(kept) != orders {
		t.Errorf("the file is now %q", kept)
	}
	for _, dialect := range []string{"sqlite", "postgres", "postgres18"} {
		command(`SELECT sum(o.n * a.n) FROM 'my orders.json' o, 'a?.json' AS a; SELECT x FROM "my orders.json_l";
			SELECT value ->> 'n' FROM 'my orders.json' WHERE line = 1 LIMIT 1;
			SELECT 'a1.json' IS DISTINCT FROM 'a1.json' OR 'x' IN ('x', 'a1.json') WHERE 1 = 0`, "-dialect", dialect).expect(t, "90\n5\n1\n")
	}
	command(`CREATE TABLE "a1.json" (mine); SELECT count(mine) FROM 'a1.json'`).expect(t, "0\n")
	command("SELECT n FROM 'a1.json';\n.output a1.json\nSELECT '{\"n\": 777}';\n.output\nSELECT n FROM 'a1.json'").expect(t, "10\n777\n")
	command(`SELECT * FROM 'gone.json'`).expectFailure(t, 1, "no such file")
	command(`SELECT jsonb_config('locked', 1); SELECT * FROM 'a1.json'`).expectFailure(t, 1, "locked")
}

func TestAFileMayBeNamedAsSQLitesOwnTablesAre(t *testing.T) {
	inFolderWith(t, map[string]string{"SQLite.json": `[{"l": [{}]}]`, "sqlite_sqlite_log.json": "[1]"})
	command(".tables", "SQLite.json").expect(t, "data\ndata_l\n")
	command(".tables", "sqlite_sqlite_log.json").expect(t, "log\n")
}

func TestReadTakesAGlobAndAPath(t *testing.T) {
	inFolderWith(t, map[string]string{"a.json": `{"by": {"x": 1}}`, "b.json": "{\"by\":\n{\"y\": [2]}}", "c.json": ""})
	command(`SELECT *, file, record_key FROM jsonb_read('[ab].json', 'by.*'); SELECT * FROM jsonb_read('a.json', NULL)`).
		expect(t, "1|1|a.json|x\n[2]|2|b.json|y\n")
	command(`SELECT * FROM jsonb_read('*.json')`).expectFailure(t, 1, `"c.json", line 1, column 1: the file is empty`)
	command(`SELECT jsonb_config('on_malformed', 'skip'); SELECT * FROM jsonb_read('*.json')`).expectFailure(t, 0, "Warning")
	command(`SELECT * FROM jsonb_read('a.json', '$..x')`).expectFailure(t, 1, "42601")
}

func TestASlipMakesNoFile(t *testing.T) {
	inFolderWith(t, nil)
	command("", "SELECT 1").expectFailure(t, 2, ":memory:")
	command("", ".tables").expectFailure(t, 2, ":memory:")
	command("", "typo.json").expectFailure(t, 1, "no such file")
	command("[1]", "flatten", "data.json", "t", "-").expectFailure(t, 2, "DATABASE first")
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
	command("SELECT 1", "select few.db").expect(t, "1\n")
}

func TestOtherShellsCommandsGetAHint(t *testing.T) {
	for line, hint := range map[string]string{"exit": ".quit", "QUIT;": ".quit", `\d orders`: ".schema", `\x`: ".help"} {
		command(line+"\n").expectFailure(t, 1, hint)
	}
	command("SELECT 1 AS\nexit\n;").expect(t, "1\n")
}

func TestInitAndCmdRunFirst(t *testing.T) {
	first := write(t, "init", "CREATE TABLE t AS SELECT 1 AS a, 'xyz' AS b;")
	command("SELECT * FROM t;", "-cmd", ".headers on", "-cmd", "UPDATE t SET a = 22", "-init", first, "-column").
		expect(t, "a   b  \n--  ---\n22  xyz\n")
}

func TestOpenOutputAndIndexes(t *testing.T) {
	inFolderWith(t, nil)
	command(".open a.db\nCREATE TABLE t(a);\nCREATE INDEX i ON t(a);\n.output 'the list'\n.indexes\n.output\n.open\n.tables\n.open a.db\n.indexes t").expect(t, "i\n")
	if written, _ := os.ReadFile("the list"); string(written) != "i\n" {
		t.Errorf("the file has %q", written)
	}
	command("BEGIN;\n.open a.db").expectFailure(t, 1, "transaction")
	command(".output a.db").expectFailure(t, 1, "overwrite")
}

func TestADumpOfSomeTablesCanBeWrittenTo(t *testing.T) {
	inFolderWith(t, nil)
	command(`CREATE TABLE t (doc); CREATE INDEX by_all ON t USING gin (doc); INSERT INTO t VALUES ('{"l": [1]}');
		CREATE MATERIALIZED VIEW total AS SELECT count(*) AS n FROM t;
		CREATE VIEW items AS SELECT n FROM t, JSON_TABLE(doc, '$.l[*]' COLUMNS (n INT PATH '$'))`, "db").expect(t, "")
	const use = `INSERT INTO t VALUES ('{"l": [2]}'); SELECT * FROM jsonb_check(); SELECT rowid FROM t WHERE doc @> '{"l": [2]}';
		SELECT sum(n) FROM items; SELECT n FROM total;`
	command(command(".dump t items total", "db").out+use+"\n.indexes").expect(t, "2\n3\n1\nby_all\n")
	command(command(".dump %", "db").out+use).expect(t, "2\n3\n2\n")
}

func TestDotImport(t *testing.T) {
	inFolderWith(t, map[string]string{"a": `[{"n": 1}]`, "b c.csv": "\ufeffzip,\"a\"\"b\"\r\n00501,\"x,y\"\r\n", "short": "1,2\n3\n", "twice": "a,A\n1,2\n"})
	command(".import a docs\n.import 'b c.csv' t\n.import --csv --skip 1 \"b c.csv\" t\nSELECT * FROM docs; SELECT zip, \"a\"\"b\" FROM t;", "db").
		expect(t, "{\"n\":1}\n00501|x,y\n00501|x,y\n")
	command(".import twice u\nSELECT a, a_2 FROM u").expect(t, "1|2\n")
	command(".import short t", "db").expectFailure(t, 1, "line 2")
	command("SELECT count(*) FROM t", "db").expect(t, "2\n")
}

func TestExplainCompileShowsEachPassThatChangesAStatement(t *testing.T) {
	command("CREATE TABLE t (n int);\n.explain-compile INSERT INTO t SELECT 1 FROM t ORDER BY n\nSELECT count(*) FROM t", "-dialect", "postgres18").expect(t,
		"-- nulls-last\nINSERT INTO t SELECT 1 FROM t ORDER BY n NULLS LAST\n"+
			"-- result-names\nINSERT INTO t SELECT 1 AS \"?column?\" FROM t ORDER BY n NULLS LAST\n0\n")
	command(".explain-compile SELECT 1").expect(t, "-- no pass changes this statement\n")
	command(".explain-compile").expectFailure(t, 1, "on the same line")

	refused := command(".explain-compile SELECT 1 EXCEPT ALL SELECT 2")
	if refused.out != "-- leftover-syntax\n(failed)\n" {
		t.Errorf("got %q", refused.out)
	}
}
