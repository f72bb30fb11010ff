package tests

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// A block of Go on the architecture page starts with a comment that names its file.
func TestRecipesQuoteRealCode(t *testing.T) {
	const path = "../docs/architecture.md"
	page := readFiles(t, path)[path]
	blocks := regexp.MustCompile("(?s)```go\n\\s*// (\\S+)\n(.*?)```").FindAllStringSubmatch(page, -1)
	if len(blocks) == 0 || len(blocks) != strings.Count(page, "```go") {
		t.Fatalf("%d of %d blocks name their file", len(blocks), strings.Count(page, "```go"))
	}
	withoutLayout := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	for _, block := range blocks {
		source, err := os.ReadFile("../" + block[1])
		if err != nil || !strings.Contains(withoutLayout(string(source)), withoutLayout(block[2])) {
			t.Errorf("%s does not have this code (%v):\n%s", block[1], err, block[2])
		}
	}
}
