package matview

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// options are those of WITH (...), in lower case.
type options map[string]string

// aNumber among an option's choices stands for any whole number above 0.
const aNumber = "a number"

var (
	sourceChoices = map[string][]string{"buffer_size": {aNumber}, "watermark_mode": {"inherit", "minimum"}}
	viewChoices   = map[string][]string{
		"max_expansion": {aNumber, "null"}, "on_limit": {"truncate", "error"}, "on_malformed": {"skip", "error"},
		"watermark_mode": sourceChoices["watermark_mode"],
	}
)

// withDefaults returns a view's options, with a value for each that the statement leaves out.
//
// Under postgres18 a view must equal PostgreSQL's, so it cuts an array short only if the statement speaks of a limit.
func withDefaults(given options, d dialect.Dialect) options {
	all := options{"max_expansion": "10000", "on_limit": "truncate", "on_malformed": "skip"}
	if d.Rules().RefusesDifferences && given["on_limit"] == "" {
		all["max_expansion"] = "null"
	}
	maps.Copy(all, given)
	return all
}

// readOptions adds any WITH (...) that is next to into.
func (b *builder) readOptions(into options, choices map[string][]string) {
	if !b.Accept("WITH (") {
		return
	}
	for more := true; more; more = b.Accept(",") {
		name := sqltoken.FoldName(b.Take().Value())
		b.Expect("=")
		value := sqltoken.FoldName(b.Take().Value())
		choice := value
		if n, err := strconv.ParseInt(value, 10, 53); err == nil && n > 0 {
			choice, value = aNumber, strconv.FormatInt(n, 10)
		} else if choice == aNumber {
			choice = ""
		}
		if choices[name] == nil {
			b.Fail(sqlstate.InvalidParameter.Errorf("there is no option %s; the options are %s",
				excerpt.Quoted(name), strings.Join(slices.Sorted(maps.Keys(choices)), ", ")))
		} else if !slices.Contains(choices[name], choice) {
			b.Fail(sqlstate.InvalidParameter.Errorf("%s cannot be %s; use %s", name, excerpt.Quoted(value), strings.Join(choices[name], " or ")))
		}
		into[name] = value
	}
	b.Expect(")")
}
