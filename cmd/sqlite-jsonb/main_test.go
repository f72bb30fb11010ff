package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type outcome struct {
	status   int
	out, err string
}

func command(input string, args ...string) outcome {
	var out, err strings.Builder
	status := run(args, streams{strings.NewReader(input), &out, &err})
	return outcome{status, out.String(), err.String()}
}

func (got outcome) expect(t *testing.T, want string) {
	t.Helper()
	if got != (outcome{out: want}) {
		t.Errorf("got status %d and\n%s%s\nwant\n%s", got.status, got.out, got.err, want)
	}
}

func (got outcome) expectFailure(t *testing.T, status int, words string) {
	t.Helper()
	if got.status != status || !strings.Contains(got.err, words) {
		t.Errorf("got status %d and %q, want %d and %q", got.status, got.err, status, words)
	}
}

func write(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOutputModes(t *testing.T) {
	const query = `SELECT '=a|"b"' AS "t x", value AS j, NULL AS n, -1.0 AS r FROM jsonb_array_elements('[{"k": 1}]')`
	for flags, want := range map[string]string{
		"":                                  `=a|"b"|{"k":1}||-1.0`,
		"-header -separator ; -nullvalue ?": "t x;j;n;r\n" + `=a|"b";{"k":1};?;-1.0`,
		"-tabs":                             "=a|\"b\"\t{\"k\":1}\t\t-1.0",
		"-quote":                            `'=a|"b"','{"k":1}',NULL,-1.0`,
		"--csv --header":                    "\"t x\",j,n,r\n" + `"=a|""b""","{""k"":1}",,-1.0`,
		"-safe-csv":                         `"'=a|""b""","{""k"":1}",,-1.0`,
		"-json":                             `[{"t x":"=a|\"b\"","j":{"k":1},"n":null,"r":-1.0}]`,
		"-jsonl":                            `{"t x":"=a|\"b\"","j":{"k":1},"n":null,"r":-1.0}`,
		"-line":                             "  t x = =a|\"b\"\n    j = {\"k\":1}\n    n = \n    r = -1.0",
		"-markdown":                         "| t x | j | n | r |\n|---|---|---|---|\n" + `| =a\|"b" | {"k":1} |  | -1.0 |`,
		"-table": `+--------+---------+---+------+
| t x    | j       | n | r    |
+--------+---------+---+------+
| =a|"b" | {"k":1} |   | -1.0 |
+--------+---------+---+------+`,
	} {
		command(query, strings.Fields(flags)...).expect(t, want+"\n")
	}
}

func TestValuesArePrintedAsSQLiteHoldsThem(t *testing.T) {
	command(`CREATE TABLE t(d DATE, b BOOLEAN); INSERT INTO t VALUES ('2024-01-31', 2); SELECT *, x'00ff', 1e999 FROM t`, "-quote").
		expect(t, "'2024-01-31',2,X'00ff',9.0e+999\n")
}

func TestJSONIsNestedEvenAfterASort(t *testing.T) {
	command(`SELECT * FROM (SELECT '{"a": [1]}' -> 'a' AS j, '[1]' AS t, jsonb('[2]') AS b ORDER BY 1 LIMIT 1)`, "-jsonl").
		expect(t, `{"j":[1],"t":"[1]","b":[2]}`+"\n")
}

func TestAScriptStopsAtItsFirstErrorAndSaysWhere(t *testing.T) {
	got := command("SELECT 1;\n-- a comment;\nSELECT\n  jsonb_typeof('{');\nSELECT 3;")
	if got.expectFailure(t, 1, "standard input, line 3: jsonb_typeof: malformed JSON"); got.out != "1\n" {
		t.Errorf("it printed %q", got.out)
	}
}

func TestWarningsGoToStandardError(t *testing.T) {
	got := command(`SELECT count(c1) FROM json_table('[' || replace(printf('%.12c', 'x'), 'x', '1.25,') || '1]', '$[*]', 'a DECIMAL(2,1) PATH ''$''')`)
	if got.expectFailure(t, 0, "and 2 more"); got.out != "13\n" || strings.Count(got.err, "was rounded") != maxShownWarnings {
		t.Errorf("got %+v", got)
	}
}

func TestFlags(t *testing.T) {
	command("", "--version").expect(t, versionLine()+"\n")
	command("", "--help").expect(t, usage)
	command("", ":memory:", "-- first\nSELECT '[true]'->>0", "-dialect", "postgres", "SELECT 2").expect(t, "true\n2\n")
	command("", "-yaml").expectFailure(t, 2, "--help")
	command("", "-dialect", "oracle").expectFailure(t, 2, "postgres")

	database := filepath.Join(t.TempDir(), "what? #1.db")
	command("SELECT 1", "-readonly", database).expectFailure(t, 1, "cannot open")
	command("CREATE TABLE t(a)", database).expect(t, "")
	command("INSERT INTO t VALUES (1)", "-readonly", database).expectFailure(t, 1, "readonly")
	if _, err := os.Stat(database); err != nil {
		t.Error(err)
	}
}

func TestDotCommands(t *testing.T) {
	script := write(t, "a script.sql", "CREATE TABLE t(a);\nCREATE VIEW v AS SELECT n FROM jsonb_array_elements(1) e(n);")
	command(".read '"+script+"'\n.tables\n.schema t\n.mode csv\n.headers on\n.nullvalue -\nSELECT NULL AS n;\n.mode\n.quit\nSELECT 1;").
		expect(t, "t\nv\nCREATE TABLE t(a);\nn\n-\ncurrent output mode: csv\n")
	command(".mode yaml").expectFailure(t, 1, "markdown")
	command(".clone").expectFailure(t, 1, ".help")
	if got := command(".timer on\nSELECT 1;"); !strings.HasPrefix(got.out, "1\nRun Time: ") {
		t.Errorf("got %+v", got)
	}
}

func TestImportIsAllOrNothing(t *testing.T) {
	database := filepath.Join(t.TempDir(), "db")
	good, bad := write(t, "good", `[{"a": 1}, 12345678901234567890.5]`), write(t, "bad", "{}\n{")
	command("", "import", database, `my "docs"`, good, good).expect(t, `Imported 4 documents into "my ""docs""".`+"\n")
	command("", "import", database, `my "docs"`, good, bad).expectFailure(t, 1, "line 2")
	command("", "import", database, "other", bad).expectFailure(t, 1, "nothing was imported")
	command("", "import", database, "other").expectFailure(t, 2, "FILE")
	command(`SELECT count(*), min(doc) FROM "my ""docs""";`+"\n.tables", database).expect(t, "4|12345678901234567890.5\nmy \"docs\"\n")
}

func TestShapePrintsAQueryThatRuns(t *testing.T) {
	file := write(t, "it's.json", `{"id": 1, "order": {"it's": "x"}, "ID": true, "at": "2024-01-31T10:00:00Z", "l": [{"id": 2.5}, {"id": 3}],
		"by": {"1001": {"n": 1}, "1002": {"n": 2}, "1003": {"n": 3}}, "mixed": [1, {"a": 1}]}
		{"id": 2, "line\nbreak": null}`)
	shape := command("", "shape", file)
	command(shape.out, "-header").expect(t, `id|order_it_s|ID_2|at|line_break|l_n|l_id|by_key|by_n|mixed_n|mixed
1|x|1|2024-01-31 10:00:00+00:00||1|2.5||||
1|x|1|2024-01-31 10:00:00+00:00||2|3.0||||
1|x|1|2024-01-31 10:00:00+00:00||||1001|1||
1|x|1|2024-01-31 10:00:00+00:00||||1002|2||
1|x|1|2024-01-31 10:00:00+00:00||||1003|3||
1|x|1|2024-01-31 10:00:00+00:00||||||1|1
1|x|1|2024-01-31 10:00:00+00:00||||||2|{"a":1}
2||||null||||||
`)

	database := filepath.Join(t.TempDir(), "db")
	command("", "import", database, "t", file)
	command(command("", "shape", database, "t", "doc").out, "-jsonl", database).expect(t, command(shape.out, "-jsonl").out)
	command("", "shape", database, "t", "none").expectFailure(t, 1, "no such column")
	command("", "shape", file+".gone").expectFailure(t, 1, "no such file")
}
