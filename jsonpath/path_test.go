package jsonpath_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func Example() {
	path, _ := jsonpath.Compile(`$.items[*] ? (@.qty > $min).sku`)
	root, _ := jsonb.Parse(`{"items": [{"sku": "A", "qty": 1}, {"sku": "B", "qty": 20}]}`)
	vars, _ := jsonb.Parse(`{"min": 10}`)
	items, err := path.Query(root, jsonpath.Options{Vars: vars})
	fmt.Println(items, err)
	// Output: ["B"] <nil>
}

func compile(t testing.TB, text string) *jsonpath.Path {
	t.Helper()
	path, err := jsonpath.Compile(text)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func parse(t testing.TB, text string) jsonb.Value {
	t.Helper()
	root, err := jsonb.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// outcome is the items, or the code of the error.
func outcome(path *jsonpath.Path, root jsonb.Value) string {
	vars := jsonb.NewObject(jsonb.Member{Key: "n", Value: jsonb.NewInt(1)})
	items, err := path.Query(root, jsonpath.Options{Vars: vars, Budget: budgetOf(100_000)})
	return fmt.Sprint(items, sqlstate.Of(err))
}

func budgetOf(steps int64) *jsonpath.Budget {
	budget := &jsonpath.Budget{MaxSteps: steps}
	budget.Refill(jsonb.Value{})
	return budget
}

// checkPrinting holds a path to what it prints as, which must be the same path.
func checkPrinting(t *testing.T, syntax jsonpath.Syntax, text, document string) {
	path, err := syntax.Compile(text)
	if err != nil {
		if sqlstate.Of(err) == "" {
			t.Fatalf("%q: the error has no code: %v", text, err)
		}
		return
	}
	again, err := syntax.Compile(path.String())
	if sqlstate.Of(err) == sqlstate.LimitExceeded { // 1e9999 is printed in full
		return
	} else if err != nil || again.String() != path.String() {
		t.Fatalf("%q prints as %q, which compiles to %v, %v", text, path, again, err)
	}
	if root, err := jsonb.Parse(document); err == nil && outcome(path, root) != outcome(again, root) {
		t.Fatalf("on %s, %q gives %s, but printed as %q, %s", document, text, outcome(path, root), path, outcome(again, root))
	}
}

func TestAPrintedPathIsTheSamePath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		text := jsongen.Path(random)
		compile(t, text)
		checkPrinting(t, jsonpath.Standard, text, jsongen.Document(random))
		checkPrinting(t, jsonpath.MySQL, jsongen.Damage(random, text), jsongen.Document(random))
	}
}

func FuzzPath(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 50 {
		f.Add(uint8(i), jsongen.Path(random), jsongen.Document(random))
	}
	f.Add(uint8(0), `$.datetime("YYYY-MM-DD HH24:MI:SS.FF3 TZH") ? (@ > "2024-01-01".date()).string()`, `"2024-01-31 10:00:00.5 +02"`)
	f.Add(uint8(0), `$ like_regex "^[[:alpha:]\\d]{2,}(?:a|\\y)*?$" flag "ims"`, `"ab"`)
	f.Fuzz(func(t *testing.T, syntax uint8, text, document string) {
		checkPrinting(t, jsonpath.Syntax(syntax%3), text, document)
	})
}

// Plain comparisons take a shortcut. A step that changes nothing in lax mode sends them the general way.
func TestTheShortcutInFiltersChangesNoAnswer(t *testing.T) {
	random, plainOperand := rand.New(rand.NewPCG(3, 4)), regexp.MustCompile(`(@(?:\.[abc])*)( [=!<>s])`)
	for range 10_000 {
		start, filter := jsongen.Pick(random, []string{"$", "$[*]", "$.**", "$.*"}), jsongen.Predicate(random)
		root := parse(t, jsongen.Document(random))
		general := compile(t, start+" ? ("+plainOperand.ReplaceAllString(filter, "$1.**{0}$2")+")")
		if got, want := outcome(compile(t, start+" ? ("+filter+")"), root), outcome(general, root); got != want {
			t.Fatalf("on %s, %s ? (%s) gives %s, want %s", root, start, filter, got, want)
		}
	}
}

func TestLimitsOfAPath(t *testing.T) {
	for name, text := range map[string]string{
		"length":      "$" + strings.Repeat(".a", 1<<20),
		"parentheses": strings.Repeat("(", 5000) + "1" + strings.Repeat(")", 5000),
		"signs":       strings.Repeat("- ", 5000) + "$",
		"filters":     "$" + strings.Repeat("?(exists(@", 2000) + strings.Repeat("))", 2000),
		"literals":    "$[" + strings.Repeat("1e99999,", 100) + "0]",
	} {
		if _, err := jsonpath.Compile(text); err == nil || !strings.HasPrefix(string(sqlstate.Of(err)), "54") || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func TestTheLongestChainOfOperatorsRuns(t *testing.T) {
	items, err := compile(t, "$"+strings.Repeat("+1", 65_000)).Query(jsonb.NewInt(0), jsonpath.Options{})
	if fmt.Sprint(items) != "[65000]" {
		t.Errorf("got %v, %v", items, err)
	}
}

func TestAnInterruptEndsLongWork(t *testing.T) {
	budget := budgetOf(1 << 60)
	budget.Interrupted = func() bool { return true }
	deep := parse(t, strings.Repeat("[", 900)+strings.Repeat("]", 900))
	if _, err := compile(t, `$.**.**.**.**.none`).Query(deep, jsonpath.Options{Budget: budget, Silent: true}); sqlstate.Of(err) != sqlstate.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestAnOperandThatIsTheSameForEveryItemIsWorkedOutOnce(t *testing.T) {
	const size = 5000
	root := parse(t, "[0"+strings.Repeat(",1", size)+"]")
	items, err := compile(t, `$[*] ? (@ < $[last])`).Query(root, jsonpath.Options{Budget: budgetOf(20 * size)})
	if len(items) != 1 || err != nil {
		t.Errorf("got %v, %v", items, err)
	}
}

func TestEvaluationAllocatesNothing(t *testing.T) {
	root := parse(t, `{"a": {"b": [{"n": 1, "s": "x\ty"}, {"n": 2.5, "s": "z"}], "c": null}}`)
	for _, text := range []string{
		`$.a.b[last].n`, `strict $.**`, `$.a.*`, `$.a.b ? (@.n > 1 && @.s != "z" || !(exists (@.no))).s`, `$.a.b.size() + 1`,
		`$.a.b[*] ? (@.s starts with "x" && @.s like_regex "y$")`, `strict $.a.b[*] ? (@.no == $.a.c)`,
	} {
		var cursor jsonpath.Cursor
		path := compile(t, text)
		if count := testing.AllocsPerRun(20, func() { drain(&cursor, path, root) }); count != 0 || cursor.Err() != nil {
			t.Errorf("%s: %v allocations, %v", text, count, cursor.Err())
		}
	}
}

func drain(cursor *jsonpath.Cursor, path *jsonpath.Path, root jsonb.Value) {
	for cursor.Start(path, root, &jsonpath.Options{}); cursor.Next().Exists(); {
	}
}

func BenchmarkCompile(b *testing.B) {
	for b.Loop() {
		compile(b, `$.items[*] ? (@.qty > 18 && @.sku starts with "A").price`)
	}
}

func BenchmarkParseAndLookUp(b *testing.B) {
	var doc jsonb.Document
	var cursor jsonpath.Cursor
	path := compile(b, `$.a.b.c`)
	for b.Loop() {
		root, _ := doc.ParseText(`{"id":7,"a":{"b":{"c":42,"d":"x"}}}`)
		drain(&cursor, path, root)
	}
}

func BenchmarkParseAndFilter100Elements(b *testing.B) {
	var doc jsonb.Document
	var cursor jsonpath.Cursor
	items := make([]string, 100)
	for i := range items {
		items[i] = fmt.Sprintf(`{"sku":"SKU-%d","qty":%d,"price":9.5}`, i, i*7%20)
	}
	path, text := compile(b, `$.items[*] ? (@.qty > 18)`), `{"items":[`+strings.Join(items, ",")+"]}"
	for b.Loop() {
		root, _ := doc.ParseText(text)
		drain(&cursor, path, root)
	}
}
