package tests

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
)

func TestTheManualHasEveryFunction(t *testing.T) {
	pages := readFiles(t, "../docs/*.md")
	maps.Copy(pages, readFiles(t, "../docs/*/*.md"))
	manual := strings.ToLower(strings.Join(slices.Collect(maps.Values(pages)), "\n"))
	words := regexp.MustCompile(`\w+`).FindAllString(manual, -1)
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
		t.Errorf("the manual lacks %q", slices.Sorted(maps.Keys(missing)))
	}
}
