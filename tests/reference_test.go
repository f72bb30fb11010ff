package tests

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
)

func TestTheManualHasAnExampleOfEveryFunction(t *testing.T) {
	pages := readFiles(t, "../docs/*.md")
	maps.Copy(pages, readFiles(t, "../docs/*/*.md"))
	var words []string
	for path, page := range pages {
		for _, example := range readExamples(path, page) {
			words = append(words, regexp.MustCompile(`\w+`).FindAllString(strings.ToLower(example.sql), -1)...)
		}
	}
	isName := regexp.MustCompile(`^\w+$`).MatchString
	missing := map[string]bool{}
	for _, f := range builtin.All() {
		// Only compiled text calls the functions that start with pg_.
		isForUsers := isName(f.Name) && !f.OfSQLite && f.Refusal == "" && !strings.HasPrefix(f.Name, "pg_")
		if isForUsers && !slices.Contains(words, strings.TrimSuffix(f.Name, "_tz")) {
			missing[f.Name] = true
		}
	}
	if len(missing) > 0 {
		t.Errorf("the manual has no example of %q", slices.Sorted(maps.Keys(missing)))
	}
}
