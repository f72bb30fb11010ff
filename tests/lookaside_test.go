package tests

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Debian builds its SQLite without a lookaside, so this compiles go-sqlite3's copy.
func TestTheLibraryLeavesTheLookasideFree(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("it compiles SQLite, for Linux")
	}
	listed, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/mattn/go-sqlite3").Output()
	if err != nil {
		t.Fatal(err)
	}
	source, program := strings.TrimSpace(string(listed)), filepath.Join(t.TempDir(), "host")
	compile := exec.Command(needs(t, "cc"), "-O0", "-I", source, "-o", program,
		"testdata/lookaside_host.c", filepath.Join(source, "sqlite3-binding.c"), "-lm", "-ldl", "-lpthread")
	if output, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, slots := range []string{"40", "500"} { // SQLite's default, and a generous host's
		output, err := exec.Command(program, library(t), slots).CombinedOutput()
		var ofAStatement, afterOneLoad, afterTwo int
		if _, scanErr := fmt.Sscan(string(output), &ofAStatement, &afterOneLoad, &afterTwo); err != nil || scanErr != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		const listOfExtensions = 1 // SQLite's own, whatever it loads
		if ofAStatement == 0 || max(afterOneLoad, afterTwo) > listOfExtensions {
			t.Errorf("of %s slots, a statement takes %d, and the library %d and then %d", slots, ofAStatement, afterOneLoad, afterTwo)
		}
	}
}
