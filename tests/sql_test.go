package tests

import (
	"database/sql/driver"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"
)

func readFiles(t *testing.T, pattern string) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	files := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[path] = string(text)
	}
	return files
}

// withoutPushdown turns the optimizer off too, and gives no row itself. Every case must have the same answer after it.
const withoutPushdown = "SELECT 1 WHERE jsonb_config('pushdown', 0) OR jsonb_config('optimize', 0);"

func TestSQLFiles(t *testing.T) {
	for path, text := range readFiles(t, "sql/*.sql") {
		for name, run := range hosts {
			t.Run(filepath.Base(path)+"/"+name, func(t *testing.T) {
				t.Parallel()
				for _, c := range readCases(path, text) {
					if c.rows == nil && !c.noRows && c.failure == "" {
						t.Errorf("%s: the case expects nothing", c.place)
					}
					if c.runsOn(name) {
						t.Run(c.name, func(t *testing.T) {
							rows, err := run(t, c.dialect, c.sql)
							c.check(t, rows, err)
							if !strings.Contains(c.sql, "pushdown") && !strings.Contains(c.sql, "optimize") && path != "sql/limits.sql" {
								rows, err = run(t, c.dialect, withoutPushdown+c.sql)
								c.check(t, rows, err)
							}
						})
					}
				}
			})
		}
	}
}

func TestExamplesInDocs(t *testing.T) {
	for _, pattern := range []string{"../*.md", "../docs/*.md", "../docs/*/*.md"} {
		for path, text := range readFiles(t, pattern) {
			t.Run(filepath.Base(path), func(t *testing.T) {
				conns := map[string]driver.Conn{}
				for _, c := range readExamples(path, text) {
					if conns[c.dialect] == nil {
						conns[c.dialect] = connect(t, c.dialect)
					}
					rows, err := runOn(conns[c.dialect], c.sql)
					c.check(t, rows, err)
				}
			})
		}
	}
}

func readExamples(file, markdown string) (examples []sqlCase) {
	inside := false
	for i, line := range strings.Split(markdown, "\n") {
		switch {
		case line == "```sql":
			inside, examples = true, append(examples, sqlCase{place: fmt.Sprintf("%s:%d", file, i+1)})
		case line == "```":
			inside = false
		case inside:
			examples[len(examples)-1].read(line)
		}
	}
	return examples
}

func TestEveryNameIsInTheReference(t *testing.T) {
	const names = `SELECT name FROM pragma_function_list UNION SELECT name FROM pragma_module_list`
	plain, err := new(sqlite3.SQLiteDriver).Open(":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer plain.Close()
	builtIn, reference := strings.Fields(mustRun(t, plain, names)), readFiles(t, "../docs/functions.md")["../docs/functions.md"]
	for name := range strings.SplitSeq(mustRun(t, openDSN(t, ":memory:?_read_files=1"), names), "\n") {
		family := regexp.MustCompile(`_tz$|(stream)_.*`).ReplaceAllString(name, "$1")
		servesCompiledText := strings.HasPrefix(name, "pg_")
		if !slices.Contains(builtIn, name) && !servesCompiledText && !regexp.MustCompile("`"+family+"[`(]").MatchString(reference) {
			t.Errorf("docs/functions.md does not have %s", name)
		}
	}
}
