package tests

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
)

// passCases has a case for each pass, under its name. The last statement of a case is the one that needs the pass.
const passCases = "testdata/passes.sql"

// The golden file shows each pass at work: the statement just before it, and just after.
func TestEachPassIsNeeded(t *testing.T) {
	untested := everyPass()
	var shown strings.Builder
	for _, c := range readCases(passCases, readFiles(t, passCases)[passCases]) {
		delete(untested, c.name)
		eachStatement(t, c, func(statement compilation) {
			if strings.HasSuffix(strings.TrimSpace(c.sql), strings.TrimSpace(statement.sql)) {
				fmt.Fprintf(&shown, "-- %s\n%s\n\n", c.name, workOfPass(t, statement, c.name))
			}
		})
	}
	if len(untested) > 0 {
		t.Errorf("%s needs a case for each of %v", passCases, slices.Sorted(maps.Keys(untested)))
	}
	checkGolden(t, "testdata/printed/passes.golden", shown.String())
}

func workOfPass(t *testing.T, c compilation, name string) string {
	passes := lower.Passes(c.Dialect)
	if indexOfPass(passes, name) < 0 {
		passes = c.passes() // with the optimiser's
	}
	at := indexOfPass(passes, name)
	if at < 0 {
		t.Errorf("%s: the dialect %s has no pass %s", c.place, c.Dialect, name)
		return ""
	}
	if with := c.outcome(passes); with == c.outcome(slices.Delete(slices.Clone(passes), at, at+1)) {
		t.Errorf("%s: with and without the pass %s, the statement gives %s", c.place, name, with)
	}
	before := c.sql
	steps, err := passes.Trace(c.sql, c.Dialect, c.Catalog())
	for _, step := range steps {
		switch {
		case step.Pass != name:
			before = step.SQL
		case step.SQL == "":
			return before + "\n=> " + err.Error()
		default:
			return before + "\n=> " + step.SQL
		}
	}
	t.Errorf("%s: the pass %s is not in the trace: %v, %v", c.place, name, steps, err)
	return ""
}
