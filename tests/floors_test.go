package tests

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/sqlite-jsonb/sqlite-jsonb"

// floors lists the folders from the top down. A package is on the floor of the longest one that holds it.
var floors = []string{
	"/tests", "/internal/testing", "/cmd", "/ext", "", "/internal/host", "/vtab", "/internal/bridge",
	"/internal/optimize", "/internal/store",
	"/internal/sql/lower", "/internal/sql/rewrite", "/internal/sql/check", "/internal/sql", "/internal/sql/syntax", "/internal/sql/dialect",
	"/internal/document", "/jsontable", "/jsonpath", "/internal/scalar", "/jsonb", "/internal/text", "/sqlstate",
}

func floorOf(t *testing.T, pkg string) int {
	for folder := strings.TrimPrefix(pkg, module); ; {
		if floor := slices.Index(floors, folder); floor >= 0 {
			return floor
		}
		folder = folder[:strings.LastIndex(folder, "/")]
		if folder == "" {
			t.Fatalf("%s is on no floor", pkg)
		}
	}
}

func TestImportsRunDownwards(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		names := strings.Fields(line)
		pkg, floor := names[0], floorOf(t, names[0])
		for _, imported := range names[1:] {
			if strings.HasPrefix(imported, module) && floorOf(t, imported) < floor {
				t.Errorf("%s imports %s, which is above it", pkg, imported)
			}
			if imported == "C" && floor > floorOf(t, module+"/internal/bridge") {
				t.Errorf("%s is below the bridge, and must need no cgo", pkg)
			}
		}
	}
}
