package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var shellExample = regexp.MustCompile("(?s)```sh\n(.*?)```\n```text\n(.*?)```")

func TestShellExamplesInDocs(t *testing.T) {
	const orders = "../docs/orders.json"
	for _, page := range []string{"../docs/tutorial.md", "../docs/flatten.md"} {
		folder, text := t.TempDir(), readFiles(t, page)[page]
		if err := os.WriteFile(filepath.Join(folder, filepath.Base(orders)), []byte(readFiles(t, orders)[orders]), 0o600); err != nil {
			t.Fatal(err)
		}
		examples := shellExample.FindAllStringSubmatch(text, -1)
		if len(examples) == 0 || len(examples) != strings.Count(text, "```sh") {
			t.Errorf("%s: some sh block has no text block after it", page)
		}
		for _, example := range examples {
			shell := exec.Command("sh", "-e", "-c", example[1])
			shell.Dir = folder
			shell.Env = append(os.Environ(), "PATH="+filepath.Dir(built(t, "sqlite-jsonb"))+":"+os.Getenv("PATH"))
			if got, err := shell.CombinedOutput(); string(got) != example[2] || err != nil {
				t.Errorf("%s:\n%sgot %v and\n%swant\n%s", page, example[1], err, got, example[2])
			}
		}
	}
}

// onDatabase runs a script with the built command, and returns what it printed.
func onDatabase(t *testing.T, script string, args ...string) string {
	t.Helper()
	process := exec.Command(built(t, "sqlite-jsonb"), args...)
	process.Stdin = strings.NewReader(script)
	printed, err := process.CombinedOutput()
	if err != nil {
		t.Fatalf("%.3000s\n%v: %s", script, err, printed)
	}
	return string(printed)
}

// The files come with one of our dependencies. The counts are the lengths of their arrays.
func TestFlattenOnRealFiles(t *testing.T) {
	folder, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/bytedance/sonic").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ file, path, child, items string }{
		{"twitter.json", "$.statuses[*]", "t_entities_user_mentions", "$.entities.user_mentions[*]"},
		{"synthea_fhir.json.gz", "$.entry[*]", "t_resource_type", "$.resource.type[*]"},
		{"citm_catalog.json.gz", "$.performances[*]", "t_seatCategories_areas", "$.seatCategories[*].areas[*]"},
		{"canada_geometry.json.gz", "$.features[*]", "t", "$"},
	} {
		file, database := filepath.Join(strings.TrimSpace(string(folder)), "testdata", c.file), filepath.Join(t.TempDir(), "db")
		if report := onDatabase(t, "", "flatten", database, "t", file); !strings.Contains(report, " at "+c.path+".\n") {
			t.Errorf("%s: got\n%s", c.file, report)
		}
		records := "jsonb_read('" + file + "') AS d, jsonb_path_query(d.value, '" + c.path + "') AS r"
		objects := records + ", jsonb_path_query(r.value, '" + c.items + ` ? (@.type() == "object")') AS i`
		want := onDatabase(t, "SELECT count(*) FROM "+records+"; SELECT count(*) FROM "+objects)
		if got := onDatabase(t, "SELECT count(*) FROM t; SELECT count(*) FROM "+c.child, database); got != want {
			t.Errorf("%s: got the counts %q, want %q", c.file, got, want)
		}
	}
}

func TestADumpRestoresWhole(t *testing.T) {
	const setup = `
		PRAGMA user_version = 7;
		CREATE TABLE "odd ""name" (rowid, x, twice AS (x || x) STORED, thrice AS (x || x || x));
		INSERT INTO "odd ""name" (_rowid_, rowid, x) VALUES (5, 1, 'it''s' || char(13, 10) || '.quit'), (9, 0.1 + 0.2, x'00ff'),
			(11, -1e999, CAST(x'ff0061' AS TEXT)), (12, -9223372036854775808, ';' || char(10) || '.quit' || char(10) || 'exit');
		CREATE TABLE counted (id INTEGER PRIMARY KEY AUTOINCREMENT, parent REFERENCES counted);
		INSERT INTO counted VALUES (1, 2), (2, NULL), (30, NULL); DELETE FROM counted WHERE id = 30;
		CREATE TABLE keyed (k TEXT PRIMARY KEY, v) WITHOUT ROWID; INSERT INTO keyed VALUES ('a', 1.0);
		CREATE VIRTUAL TABLE notes USING fts5(body); INSERT INTO notes VALUES ('a red lamp');
		CREATE VIRTUAL TABLE boxes USING rtree(id, low, high); INSERT INTO boxes VALUES (1, 2, 3);
		CREATE VIRTUAL TABLE lines USING json_table('$.l[*]' COLUMNS (n INT PATH '$'));
		CREATE TABLE docs (doc jsonb);
		CREATE INDEX by_g ON docs ((doc ->> 'g'));
.dialect postgres18
		CREATE INDEX by_all ON docs USING gin (doc);
.dialect sqlite
		CREATE TRIGGER noted AFTER INSERT ON docs BEGIN INSERT INTO notes VALUES ('row ' || floor(sqrt(new.rowid))); END;
		CREATE VIEW items AS SELECT e.item, e.n FROM docs, jsonb_array_elements(doc -> 'l') WITH ORDINALITY e(item, n) -- open
		;
		INSERT INTO docs VALUES ('{"g": "a", "l": [1]}'), ('{"g": "b", "l": [2, 3]}'), ('{"g": "b", "l": [4]}');
		CREATE MATERIALIZED VIEW each_item AS SELECT doc ->> 'g' AS g, value FROM docs, jsonb_array_elements(doc -> 'l');
		CREATE MATERIALIZED VIEW totals AS SELECT doc ->> 'g' AS g, sum(value) AS total FROM docs, jsonb_array_elements(doc -> 'l') GROUP BY 1;
		CREATE TRIGGER listed AFTER INSERT ON docs BEGIN
			INSERT INTO keyed SELECT 'n' || q, q FROM JSON_TABLE(new.doc, '$.l[*]' COLUMNS (q INT PATH '$')); END;
		DELETE FROM docs WHERE rowid = 1;
		ANALYZE;`
	const use = `
		UPDATE docs SET doc = '{"g": "c", "l": [5]}' WHERE rowid = 2; INSERT INTO docs VALUES ('{"g": "b", "l": [6]}');
		INSERT INTO counted (parent) VALUES (1);
		SELECT _rowid_, rowid, hex(x), hex(twice), typeof(x) FROM "odd ""name"; SELECT * FROM counted; SELECT * FROM keyed;
		SELECT rowid FROM notes('lamp OR row'); SELECT id FROM boxes WHERE low < 3; SELECT n FROM docs, lines(doc) ORDER BY 1;
		SELECT * FROM items ORDER BY 1; SELECT * FROM each_item ORDER BY 1, 2; SELECT * FROM totals ORDER BY 1;
		SELECT rowid FROM docs WHERE doc @> '{"g": "b"}' ORDER BY 1;
		SELECT type, name FROM sqlite_schema ORDER BY 1, 2; SELECT count(*) FROM sqlite_stat1; PRAGMA user_version; PRAGMA integrity_check;`
	original := filepath.Join(t.TempDir(), "db")
	onDatabase(t, setup, original)
	dump := onDatabase(t, ".dump", "-readonly", original)
	want := onDatabase(t, use, "-quote", original)
	if !strings.Contains(want, "'b',10\n'c',5\n") {
		t.Fatalf("the original gives\n%s", want)
	}
	restorers := map[string]func(t *testing.T, database string){
		"command":    func(t *testing.T, database string) { onDatabase(t, dump, database) },
		"postgres18": func(t *testing.T, database string) { onDatabase(t, dump, "-dialect", "postgres18", database) },
		"compiled again, as sqlite3's is": func(t *testing.T, database string) {
			onDatabase(t, regexp.MustCompile(`(?m)^-- .*$`).ReplaceAllString(dump, ""), database)
		},
		"shell": func(t *testing.T, database string) {
			if _, err := runProcess(shellOn(t, database), dump); err != nil {
				t.Fatal(err)
			}
		},
	}
	for name, restore := range restorers {
		t.Run(name, func(t *testing.T) {
			restored := filepath.Join(t.TempDir(), "db")
			restore(t, restored)
			if got := onDatabase(t, use, "-quote", restored); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
	if got := onDatabase(t, onDatabase(t, ".dump notes", original)+"SELECT body FROM notes('lamp');\n.tables d%"); got != "a red lamp\n" {
		t.Errorf("from a dump of one table, got %q", got)
	}
}
