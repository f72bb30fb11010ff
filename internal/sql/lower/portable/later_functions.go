package portable

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// This file is about the functions of SQLite's that have no older spelling. A statement that stores a call of one gets a warning.

// laterFunctions has the version that added each function.
var laterFunctions = map[string]version{
	"unhex": 41, "json_error_position": 42, "timediff": 43, "json_pretty": 46, "unistr": 50, "unistr_quote": 50,
	"json_array_insert": 53, "jsonb_array_insert": 53,
	"jsonb": 45, "jsonb_array": 45, "jsonb_object": 45, "jsonb_extract": 45, "jsonb_set": 45, "jsonb_insert": 45,
	"jsonb_replace": 45, "jsonb_remove": 45, "jsonb_patch": 45, "jsonb_group_array": 45, "jsonb_group_object": 45,
}

// optionalFunctions are left out of some builds of any version.
var optionalFunctions = strings.Fields("soundex sinh cosh tanh asinh acosh atanh")

// timeFeature is a conversion of strftime, or a modifier of a time, for which an older SQLite silently gives NULL.
type timeFeature struct {
	pattern *regexp.Regexp
	since   version
}

// Each list has the latest version first, so the first match is the one to report.
var (
	laterFormats = []timeFeature{
		{regexp.MustCompile(`%[GgUV]`), 46},
		{regexp.MustCompile(`%[eFIklpPRTu]`), 44},
	}
	laterModifiers = []timeFeature{
		{regexp.MustCompile(`(?i)^(ceiling|floor)$`), 46},
		{regexp.MustCompile(`^[-+]\d{4,5}-\d\d-\d\d`), 43},
		{regexp.MustCompile(`(?i)^subsec(ond)?$`), 42},
	}
)

func warnOfNewerFunction(l *rewrite.Lowering, e *syntax.Call) {
	name := e.Name.Key()
	isWritten := e.Place().End > 0
	switch callee := l.Callees[e]; {
	case !isWritten || callee.Function != nil && !callee.OfSQLite:
	case laterFunctions[name] != 0 && !isProgramsOwn(l, e):
		needsToRun(l, "the function "+name, laterFunctions[name])
	case slices.Contains(optionalFunctions, name) && !isProgramsOwn(l, e):
		l.Warn("the function " + name + " needs a build of SQLite that has it; another cannot compute it")
	case name == "json_valid" && len(e.Args) == 2:
		warnOfFlags(l, e)
	case callee.Function != nil && callee.ReadsClock:
		warnOfTimeFeatures(l, e)
	}
}

// warnOfFlags is for json_valid with a second argument. While SQLite reads the definition of
// a table or an index, it passes over a function that it lacks, but not a wrong number of arguments.
func warnOfFlags(l *rewrite.Lowering, e *syntax.Call) {
	const what, since = "json_valid with flags", 45
	if l.StoredIn() != "" || l.Use.IsInTriggers() {
		needsToRun(l, what, since)
	} else {
		needsToRead(l, e, what, since, "use IS JSON")
	}
}

func warnOfTimeFeatures(l *rewrite.Lowering, e *syntax.Call) {
	for i, arg := range e.Args {
		text, _ := syntax.StringOf(arg)
		features := laterModifiers
		if e.Name.Is("strftime") && i == 0 {
			features = laterFormats
		}
		for _, feature := range features {
			if feature.pattern.MatchString(strings.ReplaceAll(text, "%%", "")) {
				needsToRun(l, excerpt.Quoted(text)+" in "+e.Name.Key(), feature.since)
				break
			}
		}
	}
}
