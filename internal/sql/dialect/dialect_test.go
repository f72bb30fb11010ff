package dialect_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

const root = "../../.."

func TestNoOtherPackageAsksWhichDialectItHas(t *testing.T) {
	files, read := token.NewFileSet(), 0
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "node_modules", "tests", "dialect"}, entry.Name()):
			return filepath.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		read++
		for _, at := range comparisonsWithADialect(file) {
			t.Errorf("%s: ask for a field of dialect.Rules, and add one if none fits", files.Position(at))
		}
		return nil
	})
	if err != nil || read == 0 {
		t.Fatalf("read %d files: %v", read, err)
	}
}

func TestEachWayOfAskingForADialectIsFound(t *testing.T) {
	for body, want := range map[string]int{
		`_ = d == dialect.Postgres18`:                      1,
		`_ = dialect.Postgres <= d`:                        1,
		`switch d { case dialect.MySQL, dialect.SQLite: }`: 2,
		`_ = d.String() != "postgres18"`:                   1,
		`compile(sql, dialect.Postgres)`:                   0,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func f() {"+body+"}", 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := len(comparisonsWithADialect(file)); got != want {
			t.Errorf("%s: found %d, want %d", body, got, want)
		}
	}
}

// comparisonsWithADialect finds each dialect's constant or name that is compared, or is a case of a switch.
func comparisonsWithADialect(file *ast.File) (found []token.Pos) {
	ast.Inspect(file, func(n ast.Node) bool {
		var operands []ast.Expr
		switch n := n.(type) {
		case *ast.BinaryExpr:
			if n.Op.Precedence() == token.EQL.Precedence() {
				operands = []ast.Expr{n.X, n.Y}
			}
		case *ast.CaseClause:
			operands = n.List
		}
		for _, operand := range operands {
			if _, err := dialect.Parse(spelling(operand)); err == nil {
				found = append(found, operand.Pos())
			}
		}
		return true
	})
	return found
}

// spelling returns the X of dialect.X or of "X".
func spelling(e ast.Expr) (text string) {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		if pkg, ok := e.X.(*ast.Ident); ok && pkg.Name == "dialect" {
			text = e.Sel.Name
		}
	case *ast.BasicLit:
		text, _ = strconv.Unquote(e.Value)
	}
	return text
}

func TestEveryRuleTellsSomeDialectsApart(t *testing.T) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[dialect.Rules]()) {
		values := map[any]bool{}
		for _, d := range dialect.All {
			values[reflect.ValueOf(*d.Rules()).FieldByIndex(field.Index).Interface()] = true
		}
		if len(values) == 1 {
			t.Errorf("%s is the same in every dialect", field.Name)
		}
	}
}

// Package jsontable is below this one, so it has its own names for the dialects, and chooses its own sqltype.Flavor.
func TestJSONTableAgreesWithTheTable(t *testing.T) {
	for _, d := range dialect.All {
		rules := d.Rules()
		if namesake, err := dialect.Parse(rules.Conversions.String()); err != nil || namesake.Rules().TypeNames != rules.TypeNames {
			t.Errorf("%s: jsontable calls it %s, which has other types: %v", d, rules.Conversions, err)
		}

		// Between them, these types have another size in each flavor.
		for _, name := range []string{"INT", "REAL", "FLOAT", "DECIMAL"} {
			want, _ := sqltype.Parse(name, rules.TypeNames)
			named, err := jsontable.Parse("'$' COLUMNS (a "+name+"), dialect="+rules.NameInDefinitions, jsontable.SQLite)
			if err != nil {
				t.Fatalf("%s: %v", d, err)
			}
			if got := reflect.ValueOf(named.Columns()[0].Type).FieldByName("spec"); !got.Equal(reflect.ValueOf(want)) {
				t.Errorf("%s: jsontable reads %s as %v, want %v", d, name, got, want)
			}
		}

		_, err := jsontable.Parse("'$**.a' COLUMNS (a INT), dialect="+rules.NameInDefinitions, jsontable.SQLite)
		if hasMySQLPaths := err == nil; hasMySQLPaths != (rules.Conversions == jsontable.MySQL) {
			t.Errorf("%s: a path in MySQL's syntax gives the error %v", d, err)
		}

		// The checker adds _json to the name when a record is read from the type json.
		_, err = jsontable.Parse("'$' COLUMNS (a INT), dialect="+rules.NameInDefinitions+"_json", jsontable.SQLite)
		if hasJSONType := err == nil; hasJSONType != rules.TwoJSONTypes {
			t.Errorf("%s: a definition for the type json gives the error %v", d, err)
		}
	}
}

func TestPythonEnforcesForeignKeysWhereTheTableDoes(t *testing.T) {
	source, err := os.ReadFile(root + "/ext/python/sqlite_jsonb/_connection.py")
	if err != nil {
		t.Fatal(err)
	}
	var got, want []string
	for _, match := range regexp.MustCompile(`dialect == "(\w+)":\s+self._enforce_foreign_keys`).FindAllSubmatch(source, -1) {
		got = append(got, string(match[1]))
	}
	for _, d := range dialect.All {
		if d.Rules().EnforcesForeignKeys {
			want = append(want, d.String())
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("Python does so in %v, and the table in %v", got, want)
	}
}
