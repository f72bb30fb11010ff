package tests

import (
	"flag"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var freeze = flag.String("freeze", "", "add a release to testdata/release, from a built checkout of it in this folder")

const releasesFolder = "testdata/release"

// release is the number of one, which names its folder. The files of such a folder are described in doc.go.
type release string

// releases returns them all, oldest first.
func releases(t *testing.T) (all []release) {
	folders, err := os.ReadDir(releasesFolder)
	if len(folders) == 0 {
		t.Fatalf("no release is frozen: %v", err)
	}
	for _, folder := range folders {
		all = append(all, release(folder.Name()))
	}
	// Ours are ordered as Go's own are, in which 1.10 follows 1.9.
	slices.SortFunc(all, func(a, b release) int { return version.Compare("go"+string(a), "go"+string(b)) })
	return all
}

func (r release) path(file string) string { return filepath.Join(releasesFolder, string(r), file) }

func (r release) read(t *testing.T, file string) string {
	return mustRead(t, r.path(file))
}

// inherited returns the files that match a pattern in this release's folder and in those before it, oldest first.
func (r release) inherited(t *testing.T, pattern string) (paths []string) {
	all := releases(t)
	for _, earlier := range all[:slices.Index(all, r)+1] {
		found, _ := filepath.Glob(earlier.path(pattern))
		paths = append(paths, found...)
	}
	return paths
}

// cases returns those of each inherited file of a name.
func (r release) cases(t *testing.T, file string) (cases []sqlCase) {
	for _, path := range r.inherited(t, file) {
		cases = append(cases, readCases(path, mustRead(t, path))...)
	}
	return cases
}

// TestFreezeRelease stands before the other tests of releases, so that they try at once what it has written.
func TestFreezeRelease(t *testing.T) {
	if *freeze == "" {
		t.Skip("it runs only with -freeze")
	}
	command := filepath.Join(*freeze, "bin", "sqlite-jsonb")
	number, err := exec.Command(command, ":memory:", "SELECT jsonb_version()").Output()
	if err != nil {
		t.Fatal(err)
	}
	r := release(strings.TrimSpace(string(number)))
	if _, err := os.Stat(r.path("stored.db")); err == nil {
		t.Fatalf("%s is frozen already", r)
	}
	if err := os.MkdirAll(r.path(""), 0o750); err != nil {
		t.Fatal(err)
	}
	writeFile(t, r.path("api.txt"), strings.Join(exportedAPI(t, *freeze), "\n")+"\n")
	freezeDatabase(t, r, command)
}

func writeFile(t *testing.T, path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func mustRead(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
