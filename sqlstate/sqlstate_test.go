package sqlstate

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// quotedCode matches a Go string that holds one of PostgreSQL's classes of error and three more characters.
var quotedCode = regexp.MustCompile("^[\"`](0[1-389ABFLPZ]|2[0-8BDF]|3[489BDF]|4[024]|5[34578]|F0|HV|P0|XX)[0-9A-Z]{3}[\"`]$")

func TestOnlyThisPackageSpellsOutCodes(t *testing.T) {
	inThisPackage := 0
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains([]string{".git", "bin", "dist", "tests"}, entry.Name()) {
			return fs.SkipDir
		}
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return nil
		}
		for _, place := range codesIn(t, path) {
			if filepath.Dir(path) == filepath.Join("..", "sqlstate") {
				inThisPackage++
			} else {
				t.Errorf("%s: use a constant of package sqlstate, and add one if there is none", place)
			}
		}
		return nil
	})
	if err != nil || inThisPackage == 0 {
		t.Errorf("the search found %d of this package's own codes: %v", inThisPackage, err)
	}
}

// codesIn returns the position and text of each SQLSTATE that a Go file has as a literal.
func codesIn(t *testing.T, path string) (places []string) {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	file := token.NewFileSet().AddFile(path, -1, len(source))
	var tokens scanner.Scanner
	tokens.Init(file, source, nil, 0)
	for {
		at, kind, text := tokens.Scan()
		if kind == token.EOF {
			return places
		}
		if kind == token.STRING && quotedCode.MatchString(text) {
			places = append(places, file.Position(at).String()+": "+text)
		}
	}
}
