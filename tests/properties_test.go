package tests

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ohler55/ojg/oj"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// randomTable makes docs(id, doc, size, path), where size is what another parser counts in doc.
func randomTable(count int) string {
	random := rand.New(rand.NewPCG(1, 2))
	script := "CREATE TABLE docs (id INTEGER PRIMARY KEY, doc, size, path);"
	for range count {
		doc, size := strings.ReplaceAll(jsongen.Document(random), `\u0000`, `\u0001`), 0 // the shell prints text only as far as a NUL
		switch parsed, _ := oj.ParseString(doc); parsed := parsed.(type) {
		case []any:
			size = len(parsed)
		case map[string]any:
			size = len(parsed)
		}
		script += fmt.Sprintf("INSERT INTO docs VALUES (NULL, %s, %d, %s);\n", sqltoken.QuoteString(doc), size, sqltoken.QuoteString(jsongen.Path(random)))
	}
	return script
}

func TestProperties(t *testing.T) {
	conn := connect(t, "")
	mustRun(t, conn, randomTable(2000)+"INSERT INTO docs SELECT NULL, jsonb(doc), size, path FROM docs")
	const onPath = `(doc, path, '{"n": 1}', 1)`
	for name, holds := range map[string]string{
		"rows are as many as elements or distinct keys": `size = (SELECT count(*) FROM jsonb_array_elements(doc)) + (SELECT count(*) FROM jsonb_each(doc))`,
		"the keys are those of the members":             `(SELECT jsonb_agg(key) FROM jsonb_object_keys(doc)) IS (SELECT jsonb_agg(key) FROM jsonb_each_text(doc))`,
		"ordinality counts from 1": `NOT EXISTS (SELECT 1 FROM (SELECT ordinality, row_number() OVER () AS n FROM jsonb_path_query` + onPath + `
			UNION ALL SELECT ordinality, row_number() OVER () FROM jsonb_array_elements(doc)
			UNION ALL SELECT ordinality, row_number() OVER () FROM jsonb_each(doc)) WHERE ordinality <> n)`,
		"a path exists exactly when it has a row": `coalesce(jsonb_path_exists` + onPath + ` = EXISTS (SELECT 1 FROM jsonb_path_query` + onPath + `), 1)`,
		"first is the first row":                  `jsonb_path_query_first` + onPath + ` IS (SELECT value FROM jsonb_path_query` + onPath + `)`,
		"the array has every row":                 `jsonb_array_length(jsonb_path_query_array` + onPath + `) = (SELECT count(*) FROM jsonb_path_query` + onPath + `)`,
		"a document contains itself":              `jsonb_contains(doc, doc) AND jsonb_compare(doc, jsonb_path_query_array(doc, '$') -> 0) = 0`,
	} {
		if broken := mustRun(t, conn, "SELECT doc, path FROM docs WHERE ("+holds+") IS NOT TRUE LIMIT 3"); broken != "" {
			t.Errorf("%s, but not for\n%s", name, broken)
		}
	}
}

func TestHostsAndStoragesAgree(t *testing.T) {
	const questions = `
		SELECT id, ordinality, value FROM docs, jsonb_array_elements(doc);
		SELECT id, key, value FROM docs, jsonb_each_text(doc);
		SELECT id, value FROM docs, jsonb_path_query(doc, path, '{"n": 1}', 1);
		SELECT id, value FROM docs, jsonpath_query(doc, '$..[?@.a]');
		SELECT id, value FROM docs, json_table(doc, '$[*]', 'a TEXT, b REAL, NESTED ''$.*'' COLUMNS (c JSON PATH ''$'')');`
	table := randomTable(500)
	want, err := runInDriver(t, "", table+questions)
	if err != nil || len(want) < 1000 {
		t.Fatalf("got %d rows, %v", len(want), err)
	}
	compare := func(name string, run host, script string) {
		t.Run(name, func(t *testing.T) {
			got, err := run(t, "", script)
			if err != nil || !slices.Equal(got, want) {
				at := 0
				for ; at < min(len(got), len(want))-1 && got[at] == want[at]; at++ {
				}
				t.Errorf("from row %d: got %.200q, %v; want %.200q", at, got[at:min(at+1, len(got))], err, want[at])
			}
		})
	}
	compare("blobs", runInDriver, table+"UPDATE docs SET doc = jsonb(doc);"+questions)
	compare("shell", runInShell, table+questions)
}

func TestASuggestedTableRunsAndLosesNoRow(t *testing.T) {
	conn := connect(t, "")
	mustRun(t, conn, randomTable(600))
	const check = `WITH suggested AS (SELECT id / 3 AS batch, jsonb_suggest_table(doc) AS definition FROM docs GROUP BY 1)
		SELECT doc, definition FROM docs JOIN suggested ON batch = id / 3 WHERE NOT EXISTS (SELECT 1 FROM json_table(doc, definition)) LIMIT 1`
	if lost := mustRun(t, conn, check); lost != "" {
		t.Error(lost)
	}
}

func TestAPlanNamesItsArgumentsAndWhatWasPushedDown(t *testing.T) {
	plan := mustRun(t, connect(t, ""), `CREATE TABLE t(doc);
		EXPLAIN QUERY PLAN SELECT value FROM jsonb_each(doc), t WHERE key = 'a' AND ordinality > 1`)
	if want := `(doc) WHERE "key" = ? AND ordinality > ?`; !strings.Contains(plan, want) || strings.Index(plan, "SCAN t") > strings.Index(plan, want) {
		t.Errorf("got\n%s\nwant %s after the scan of t", plan, want)
	}
	if plan := mustRun(t, connect(t, ""), `EXPLAIN QUERY PLAN SELECT value FROM jsonb_array_elements('[]') ORDER BY ordinality`); strings.Contains(plan, "ORDER BY") {
		t.Errorf("the rows are sorted again:\n%s", plan)
	}
}
