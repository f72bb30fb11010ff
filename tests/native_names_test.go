package tests

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
)

// knownNames returns the functions, table functions and collations that a connection has.
func knownNames(t *testing.T) []string {
	rows, err := runOn(connect(t, "sqlite"), `SELECT name FROM pragma_function_list
		UNION SELECT name FROM pragma_module_list UNION SELECT name FROM pragma_collation_list`)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

var (
	calledName   = regexp.MustCompile(`\b([a-z]\w*)\(`)
	prefixedName = regexp.MustCompile(`\b(pg_\w*[a-z0-9])\b`)
)

func namesIn(text string, pattern *regexp.Regexp) (names []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		names = append(names, match[1])
	}
	return names
}

func TestEveryOverloadCompilesToFunctionsThatExist(t *testing.T) {
	known := append(knownNames(t), helper.Record, helper.RecordSet) // these two run only inside helper tables
	for _, f := range builtin.All() {
		names := namesIn(f.SQL, calledName)
		if f.SQL == "" && f.Refusal == "" && !f.OfSQLite {
			names = []string{f.Native}
		}
		for _, name := range names {
			if !slices.Contains(known, name) {
				t.Errorf("%s calls %s, which no connection has", f.Signature, name)
			}
		}
	}
}

func TestEveryFunctionThatAPassWritesExists(t *testing.T) {
	sources := map[string]string{}
	for _, folder := range []string{"sql/lower/*", "sql/rewrite", "optimize/*"} {
		maps.Copy(sources, readFiles(t, "../internal/"+folder+"/*.go"))
	}
	known := append(knownNames(t), "pg_c_utf8", "pg_catalog", "pg_lsn") // names of PostgreSQL's that passes only recognise
	for path, source := range sources {
		for _, name := range emittedNames(t, source) {
			if !slices.Contains(known, name) && !strings.HasSuffix(path, "_test.go") {
				t.Errorf("%s writes %s, which no connection has", path, name)
			}
		}
	}
}

func TestEmittedNamesAreFound(t *testing.T) {
	got := emittedNames(t, `package p; var _ = []any{syntax.NewCall("a"), l.Fill("b(c($1)) IN (1)"), "pg_d", "e()"}`)
	if want := []string{"a", "b", "c", "pg_d"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// emittedNames returns the names that Go source gives to NewCall or calls in a template of Fill, and any that starts with pg_.
func emittedNames(t *testing.T, source string) (names []string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	textOf := func(n ast.Node) (text string) {
		if literal, isLiteral := n.(*ast.BasicLit); isLiteral {
			text, _ = strconv.Unquote(literal.Value)
		}
		return text
	}
	for n := range ast.Preorder(file) {
		names = append(names, namesIn(textOf(n), prefixedName)...)
		call, isCall := n.(*ast.CallExpr)
		if !isCall || len(call.Args) == 0 || textOf(call.Args[0]) == "" {
			continue
		}
		if callee := types.ExprString(call.Fun); strings.HasSuffix(callee, ".NewCall") {
			names = append(names, textOf(call.Args[0]))
		} else if strings.HasSuffix(callee, ".Fill") {
			names = append(names, namesIn(textOf(call.Args[0]), calledName)...)
		}
	}
	return names
}
