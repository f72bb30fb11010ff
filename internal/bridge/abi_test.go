package bridge

import (
	"os/exec"
	"strings"
	"testing"
)

func goOutput(t *testing.T, args ...string) string {
	output, err := exec.Command("go", args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(string(output))
}

// The assertions are the compiler's to check, against the headers in go-sqlite3's folder.
func TestABIMatchesSQLitesHeaders(t *testing.T) {
	headers := goOutput(t, "list", "-m", "-f", "{{.Dir}}", "github.com/mattn/go-sqlite3")
	compiler := append(strings.Fields(goOutput(t, "env", "CC")), "-fsyntax-only", "-I.", "-I"+headers, "testdata/abi_check.c")
	if output, err := exec.Command(compiler[0], compiler[1:]...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}
