package check_test

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/memcatalog"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var update = flag.Bool("update", false, "write what the checker finds into the files in testdata")

// Each testdata/NAME.txt has cases, with a blank line between them. A case is a comment that states the behaviour,
// a statement on the tables of testdata/schema.sql, and then, indented, what the checker finds in each dialect.
// To add one, write the first two, run this test with -update, and read what it has written.
func TestStatementsGetNamesAndTypes(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("testdata has no cases")
	}
	catalog := newCatalog(t)
	for _, path := range paths {
		var updated []string
		line := 1
		for want := range strings.SplitSeq(strings.TrimSpace(readFile(t, path)), "\n\n") {
			input, _, _ := strings.Cut(want, "\n\t")
			got := input + describeInEachDialect(input[sqltoken.Next(input, 0).Start:], catalog)
			if got != want && !*update {
				t.Errorf("%s:%d: got\n%s\nwant\n%s", path, line, got, want)
			}
			updated, line = append(updated, got), line+strings.Count(want, "\n")+2
		}
		if *update {
			if err := os.WriteFile(path, []byte(strings.Join(updated, "\n\n")+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func newCatalog(t *testing.T) check.Catalog {
	return memcatalog.New(sqltoken.SQLite.Statements(readFile(t, "testdata/schema.sql"))...)
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// describeInEachDialect lists together the dialects that agree.
func describeInEachDialect(sql string, catalog check.Catalog) (text string) {
	var descriptions []string
	dialects := map[string][]string{}
	for _, d := range dialect.All {
		description := strings.Join(describe(check.Statement(sql, d, catalog)), "\n\t\t")
		if !slices.Contains(descriptions, description) {
			descriptions = append(descriptions, description)
		}
		dialects[description] = append(dialects[description], d.String())
	}
	for _, description := range descriptions {
		text += "\n\t" + strings.Join(dialects[description], ", ") + ": " + description
	}
	return text
}

func describe(info *check.Info, err error) []string {
	lines := []string{"native"}
	if info.Foreign {
		lines[0] = "foreign"
	}
	if err != nil {
		message, code := sqlstate.Split(err)
		return append(lines, fmt.Sprintf("error %s %s", code, strings.TrimPrefix(message, "sqlite-jsonb: ")))
	}
	for _, column := range info.Columns {
		lines = append(lines, fmt.Sprintf("column %q %s", column.Name, column.Type))
	}
	syntax.Walk(info.Root, func(n syntax.Node) bool {
		if e, isExpr := n.(syntax.Expr); isExpr {
			for _, fact := range factsAbout(info, e) {
				lines = append(lines, "`"+info.Text(e)+"` "+fact)
			}
		}
		return true
	})
	for _, parameter := range info.ParametersReadAsJSON() {
		lines = append(lines, fmt.Sprintf("parameter %d is read as JSON", parameter.Number))
	}
	return lines
}

var conversionNames = map[check.ConversionKind]string{
	check.Coerce: "Coerce", check.Lenient: "Lenient", check.Assign: "Assign", check.ToJSON: "ToJSON", check.ToText: "ToText",
}

func factsAbout(info *check.Info, e syntax.Expr) (facts []string) {
	if ref, isResolved := info.References[e]; isResolved {
		facts = append(facts, "is "+describeReference(info, ref))
	} else if _, isName := e.(*syntax.Name); isName {
		facts = append(facts, "is left to SQLite")
	}
	if info.TypeInfoOf(e).Has(check.NeedsCast) {
		facts = append(facts, "needs a cast")
	}
	if callee := info.Callees[e]; callee.Function != nil && callee.OfSQLite {
		facts = append(facts, "calls SQLite's "+callee.Name)
	} else if callee.Function != nil {
		facts = append(facts, "calls "+cmp.Or(callee.Native, callee.SQL))
	}
	if t, isCompared := info.Compared[e]; isCompared {
		facts = append(facts, "works on "+t.String())
	}
	if conversion, isConverted := info.Conversions[e]; isConverted {
		facts = append(facts, fmt.Sprintf("becomes %s (%s)", conversion.To, conversionNames[conversion.Kind]))
	}
	return facts
}

func describeReference(info *check.Info, ref check.Reference) string {
	switch {
	case ref.Item != nil:
		return "the item `" + info.Text(ref.Item) + "`"
	case ref.Column == nil:
		return "the row of " + ref.Relation.Name
	case ref.Respell:
		return ref.Relation.Name + "." + ref.Column.Name + ", and must be respelled"
	}
	return ref.Relation.Name + "." + ref.Column.Name
}
