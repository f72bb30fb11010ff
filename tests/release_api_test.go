package tests

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var publicPackages = []string{"", "/jsonb", "/jsonpath", "/jsontable", "/sqlstate", "/vtab"}

// New names are free. A name that a release had must stay as it was.
func TestTheAPIOfEachReleaseStays(t *testing.T) {
	current := exportedAPI(t, "..")
	for _, r := range releases(t) {
		for line := range strings.SplitSeq(strings.TrimSpace(r.read(t, "api.txt")), "\n") {
			if !slices.Contains(current, line) {
				t.Errorf("gone or changed since %s: %s", r, line)
			}
		}
	}
}

// exportedAPI has a line for each name, field and method, as the compiler sees them.
func exportedAPI(t *testing.T, checkout string) (lines []string) {
	list := exec.Command("go", "list", "-export", "-f", "{{.ImportPath}}={{.Export}}")
	list.Dir = checkout
	for _, name := range publicPackages {
		list.Args = append(list.Args, module+name)
	}
	output, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(output)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "=")
		open := func(string) (io.ReadCloser, error) { return os.Open(file) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				lines = append(lines, describeObject(pkg.Scope().Lookup(name))...)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func describeObject(object types.Object) []string {
	name := object.Pkg().Name() + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		if object.Name() == "Version" { // each release changes its value
			return []string{name + " const " + spellType(object.Type())}
		}
		return []string{fmt.Sprintf("%s const %s = %s", name, spellType(object.Type()), object.Val().ExactString())}
	case *types.TypeName:
		return describeType(name, object.Type())
	case *types.Var:
		return []string{name + " var " + spellType(object.Type())}
	}
	return []string{name + " " + spellType(object.Type())}
}

func describeType(name string, named types.Type) (lines []string) {
	kind := spellType(named.Underlying())
	if fields, isStruct := named.Underlying().(*types.Struct); isStruct {
		kind = fmt.Sprintf("struct, comparable=%v", types.Comparable(named))
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, name+"."+field.Name()+" field "+spellType(field.Type()))
			}
		}
	}
	ofValue := types.NewMethodSet(named)
	for selection := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		method := selection.Obj()
		if !method.Exported() || !strings.HasPrefix(method.Pkg().Path(), module) {
			continue
		}
		receiver := " pointer method "
		if ofValue.Lookup(method.Pkg(), method.Name()) != nil {
			receiver = " method "
		}
		lines = append(lines, name+"."+method.Name()+receiver+spellType(method.Type()))
	}
	return append(lines, name+" type "+kind)
}

var (
	parameterName = regexp.MustCompile(`([(,] ?)\w+ `)
	internalType  = regexp.MustCompile(`internal\.\w+`)
)

// spellType leaves out what no caller can depend on: the names of parameters, and of internal types.
func spellType(t types.Type) string {
	spelled := types.TypeString(t, func(pkg *types.Package) string {
		if strings.Contains(pkg.Path(), "/internal/") {
			return "internal"
		}
		return pkg.Name()
	})
	return parameterName.ReplaceAllString(internalType.ReplaceAllString(spelled, "internal"), "$1")
}
