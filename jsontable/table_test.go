package jsontable_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func Example() {
	table, _ := jsontable.Parse(`'$.items[*]' COLUMNS (n FOR ORDINALITY, sku TEXT)`, jsontable.SQLite)
	root, _ := jsonb.Parse(`{"items": [{"sku": "A"}, {"sku": "B"}]}`)
	rows := table.NewCursor()
	for rows.Start(root, &jsontable.Options{}); rows.Next(); {
		fmt.Println(rows.Row()[0].Int, rows.Row()[1].Text)
	}
	fmt.Println(rows.Err())
	// Output:
	// 1 A
	// 2 B
	// <nil>
}

// run returns the cells that are wanted, as JSON, and the code of any error.
func run(t *testing.T, table *jsontable.Table, root jsonb.Value, wanted func(int) bool, steps int64) string {
	budget := &jsonpath.Budget{MaxSteps: steps}
	budget.Refill(root)
	var text []byte
	rows := table.NewPartialCursor(wanted)
	for rows.Start(root, &jsontable.Options{Budget: budget}); rows.Next(); text = append(text, '\n') {
		for i, cell := range rows.Row() {
			if _, err := jsonb.Parse(string(cell.AppendJSON(nil))); err != nil {
				t.Fatalf("a cell is no JSON: %+v", cell)
			} else if wanted(i) {
				text = append(cell.AppendJSON(text), ' ')
			}
		}
	}
	if err := rows.Err(); err != nil && sqlstate.Of(err) == "" {
		t.Fatalf("the error has no code: %v", err)
	}
	return string(text) + string(sqlstate.Of(rows.Err()))
}

func all(int) bool { return true }

func parse(t *testing.T, definition string) *jsontable.Table {
	t.Helper()
	table, err := jsontable.Parse(definition, jsontable.SQLite)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

var types = strings.Split("TEXT|VARCHAR(2)|CHAR(3)|TINYINT|INT|BIGINT|INT UNSIGNED|REAL|DOUBLE|NUMERIC(4,1)|BOOLEAN|JSON|DATE|UUID", "|")

func randomColumns(random *rand.Rand) string {
	var columns []string
	for i := range 3 {
		columns = append(columns, fmt.Sprintf("c%d %s PATH '%s$%s' %s", i, jsongen.Pick(random, types),
			jsongen.Pick(random, []string{"", "", "strict "}), jsongen.Pick(random, []string{".a", ".b", ".a.b", `.""`, ""}),
			jsongen.Pick(random, []string{"", "", "", "", "ERROR ON EMPTY", "ERROR ON ERROR", "OMIT QUOTES", "KEEP QUOTES"})))
	}
	return "'strict $.**' COLUMNS (" + strings.Join(columns, ", ") + "), dialect=" + jsongen.Pick(random, []string{"sqlite", "postgres"})
}

// A path of keys takes shortcuts, which a last step of .**{0} turns off. So does reading every column.
func TestShortcutsChangeNoCell(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	second := func(i int) bool { return i == 1 }
	for range 5000 {
		definition := randomColumns(random)
		general := strings.ReplaceAll(strings.ReplaceAll(definition, "' ", ".**{0}' "), "$.**.**{0}", "$.**")
		root, _ := jsonb.Parse(jsongen.Document(random))
		whole := run(t, parse(t, definition), root, all, 0)
		if want := run(t, parse(t, general), root, all, 0); whole != want {
			t.Fatalf("%s on %s gives\n%s\nwant\n%s", definition, root, whole, want)
		}
		part := run(t, parse(t, definition), root, second, 0)
		if strings.Count(whole, "\n") != strings.Count(part, "\n") || whole[strings.LastIndex(whole, "\n")+1:] != part[strings.LastIndex(part, "\n")+1:] {
			t.Fatalf("%s on %s ends differently when one column is read:\n%s\nnot\n%s", definition, root, part, whole)
		}
	}
}

func TestAProductOfSiblingsEndsAtTheBudget(t *testing.T) {
	var siblings []string
	for i := range 30 {
		siblings = append(siblings, fmt.Sprintf("CROSS NESTED '$[*]' COLUMNS (c%d FOR ORDINALITY)", i))
	}
	root, _ := jsonb.Parse("[1, 2, 3]")
	if got := run(t, parse(t, "'$' COLUMNS ("+strings.Join(siblings, ",")+")"), root, func(int) bool { return false }, 10_000); !strings.HasSuffix(got, "54000") {
		t.Errorf("got %.50q", got)
	}
}

func TestLimitsOfADefinition(t *testing.T) {
	var columns []string
	for i := range 1001 {
		columns = append(columns, fmt.Sprintf("c%d INT", i))
	}
	for name, text := range map[string]string{
		"length":  "a TEXT DEFAULT '" + strings.Repeat("x", 1<<20) + "' ON EMPTY",
		"columns": strings.Join(columns, ","),
		"nesting": strings.Repeat("NESTED '$' COLUMNS (", 2000) + "a INT" + strings.Repeat(")", 2000),
	} {
		if _, err := jsontable.ParseColumns("$", text, jsontable.SQLite); err == nil || !strings.HasPrefix(string(sqlstate.Of(err)), "54") || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func FuzzColumns(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		f.Add(randomColumns(random), jsongen.Document(random))
	}
	f.Add(`"$[*]" AS p PASSING 1 AS n, DATE '2024-01-02' AS d, COLUMNS (i FOR ORDINALITY, e INT EXISTS PATH '$n' TRUE ON ERROR,
		CROSS NESTED PATH '$.*' COLUMNS (j JSON PATH '$' WITH CONDITIONAL WRAPPER EMPTY ARRAY ON EMPTY, t TIMESTAMP(2) WITH TIME ZONE PATH '$'
		DEFAULT '"2024-01-31"' ON ERROR)) ERROR ON ERROR, dialect=mysql`, `[{"a": "Wed, 31 Jan 2024 10:00:00.555 PM +02:00", "b": "2024/1/31T10:00"}]`)
	f.Fuzz(func(t *testing.T, definition, document string) {
		table, err := jsontable.Parse(definition, jsontable.SQLite)
		if err != nil && sqlstate.Of(err) == "" {
			t.Fatalf("the error has no code: %v", err)
		}
		if root, documentErr := jsonb.Parse(document); err == nil && documentErr == nil {
			run(t, table, root, all, 100_000)
		}
	})
}
