package vtab

import (
	"slices"
	"testing"

	_ "github.com/mattn/go-sqlite3" // the SQLite that the bridge is linked with

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

func TestNoNameHasTwoBodies(t *testing.T) {
	_, definitions := everyFunction.layOut()
	if twice := definedTwice(definitions); twice != nil {
		t.Errorf("these have two bodies: %q", twice)
	}
	second := scalarFunction{signature: signatureNamed("jsonb_typeof")}
	if twice := definedTwice(slices.Concat(definitions, second.definitions())); !slices.Contains(twice, "jsonb_typeof") {
		t.Errorf("got %q for a second body of jsonb_typeof", twice)
	}
}

func definedTwice(definitions []definition) (names []string) {
	seen := map[bridge.Declaration]bool{}
	for _, d := range definitions {
		key := bridge.Declaration{Name: d.Name}
		if d.Form == bridge.TableForm || d.Form == bridge.DeclarableTableForm { // tables and functions may share a name
			key.Form = bridge.TableForm
		}
		if seen[key] {
			names = append(names, d.Name)
		}
		seen[key] = true
	}
	return names
}
