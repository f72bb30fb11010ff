package portable

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// ReplaceNewerFunctions is for the functions of SQLite's that 3.38 lacks, that a build may
// lack, or whose results have changed. Stored text gets a spelling that is the same everywhere.
//
//	round(price, 1), iif(a, b), octet_length(s), sqrt(n)
//	pg_sqlite_round(price, 1), CASE WHEN a THEN b END, length(CAST(s AS BLOB)), pg_sqlite_math('sqrt', n)
//
// SQLite matches an index by its text, so any statement takes the spelling that an index of its tables has.
func ReplaceNewerFunctions(l *rewrite.Lowering) {
	defer names.KeepWrittenNames(l)()
	indexed := indexedExpressions{Lowering: l}
	isStored := MustBePortable(l)
	rewrite.Each(l, func(e syntax.Expr) syntax.Node {
		portable, isNewer := portableSpelling(l, e)
		if portable == nil {
			return e
		}
		// A query rounds as a view would, or an index would change its answer on an old host.
		call, isCall := e.(*syntax.Call)
		isWanted := isStored || isCall && call.Name.Is("round")
		switch {
		case !isNewer && indexed.has(e):
			return e
		case isStored && isCall && isProgramsOwn(l, call):
			return e
		case isWanted || !indexed.has(e) && indexed.has(portable):
			return portable
		}
		return e
	})
	if isStored {
		rewrite.ForEach(refuseNewerFunction)(l)
	}
}

// UsesSQLiteFunctions counts || as one, and is false outside PostgreSQL's dialects.
func UsesSQLiteFunctions(l *rewrite.Lowering) bool {
	isJoining := func(e *syntax.Binary) bool { return e.Op == "||" }
	return l.Rules.PortableText && (MustBePortable(l) || rewrite.HasOne(rewrite.Bind(l, isCallOfSQLite))(l) || rewrite.HasOne(isJoining)(l))
}

// portableSpelling returns nil if e needs none, or has none. If isNewer, e itself does not run on every host.
func portableSpelling(l *rewrite.Lowering, e syntax.Expr) (_ syntax.Expr, isNewer bool) {
	switch e := e.(type) {
	case *syntax.Binary:
		if e.Op == "||" && (printsReal(l, e.X) || printsReal(l, e.Y)) {
			return &syntax.Binary{X: printed(l, e.X), Op: "||", Y: printed(l, e.Y)}, false
		}
	case *syntax.Call:
		if isCallOfSQLite(l, e) && e.OrderBy == nil {
			return portableCall(l, e), !e.Name.Is("round")
		}
	}
	return nil, false
}

func portableCall(l *rewrite.Lowering, e *syntax.Call) syntax.Expr {
	name, args := e.Name.Key(), slices.Clone(e.Args)
	if name == "string_agg" && len(args) == 2 {
		return &syntax.Call{Name: "pg_sqlite_group_concat", Distinct: e.Distinct, Args: args, Filter: e.Filter, Over: e.Over}
	}
	if e.Filter != nil || e.Over != nil || slices.ContainsFunc(args, rewrite.IsStar) {
		return nil // SQLite will refuse it
	}
	switch count := len(args); {
	case name == "round" && (count == 1 || count == 2):
		return syntax.NewCall("pg_sqlite_round", args...)
	case builtin.IsSQLiteMath(name, count):
		return syntax.NewCall("pg_sqlite_math", append([]syntax.Expr{syntax.NewString(name)}, args...)...)
	case name == "if" && count >= 2, name == "iif" && (count == 2 || count > 3):
		return caseOf(args)
	case name == "octet_length" && count == 1:
		return l.Fill("length(CAST($1 AS BLOB))", printed(l, args[0]))
	case name == "concat" && count >= 1:
		var joined syntax.Expr = syntax.NewString("")
		for _, arg := range args {
			joined = &syntax.Binary{X: joined, Op: "||", Y: l.Fill("coalesce($1, '')", printed(l, arg))}
		}
		return &syntax.Paren{X: joined}
	case name == "concat_ws" && count >= 2:
		for i, arg := range args {
			if l.TypeOf(arg) != builtin.Text && l.TypeOf(arg) != builtin.Untyped {
				args[i] = syntax.NewCall("pg_sqlite_text", arg)
			}
		}
		return syntax.NewCall("pg_concat_ws", args...)
	}
	return nil
}

// caseOf takes conditions and results by turns, and perhaps a last result for when none holds.
func caseOf(args []syntax.Expr) syntax.Expr {
	choice := &syntax.Case{}
	for ; len(args) >= 2; args = args[2:] {
		choice.Whens = append(choice.Whens, &syntax.When{Condition: args[0], Result: args[1]})
	}
	if len(args) == 1 {
		choice.Else = args[0]
	}
	return choice
}

// printsReal reports whether SQLite would have to make text of a REAL, with 15 digits or 17 by its version.
// In a view or a trigger that runs without the extension, those digits are not worth its needing one.
func printsReal(l *rewrite.Lowering, e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Binary, *syntax.Unary, *syntax.Literal:
		return false // SQLite may group an operator otherwise than the tree does, and a constant has its digits
	}
	family := l.TypeOf(e).Family
	mayBeReal := family == sqltype.Float || family == sqltype.Decimal
	return mayBeReal && !l.Rules.StrictTypes && (l.StoredIn() == "" || l.TypeInfoOf(e).Has(check.Foreign))
}

func printed(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if printsReal(l, e) {
		return syntax.NewCall("pg_sqlite_text", e)
	}
	return e
}

// isProgramsOwn reports whether the program has registered a function of its own under a call's name.
func isProgramsOwn(l *rewrite.Lowering, e *syntax.Call) bool {
	evaluator, canEvaluate := l.Catalog.(rewrite.Evaluator)
	if !canEvaluate {
		return false
	}
	name := sqltoken.QuoteString(e.Name.Key())
	found, err := evaluator.Evaluate("EXISTS (SELECT 1 FROM pragma_function_list WHERE name = " + name + " AND NOT builtin)")
	return err == nil && found == "1"
}

// laterFunctions have no spelling in SQLite 3.38, or in some builds of it.
var laterFunctions = strings.Fields(`unhex timediff unistr unistr_quote soundex sinh cosh tanh asinh acosh atanh
	json_error_position json_pretty json_array_insert jsonb_array_insert
	jsonb jsonb_array jsonb_object jsonb_extract jsonb_set jsonb_insert jsonb_replace jsonb_remove jsonb_patch
	jsonb_group_array jsonb_group_object`)

// An old SQLite gives NULL for a modifier or a format of a time that it does not know.
var (
	laterModifier = regexp.MustCompile(`(?i)^(subsec|subsecond|ceiling|floor|[-+]\d{4,5}-\d\d-\d\d.*)$`)
	laterFormat   = regexp.MustCompile(`%[^dfHjJmMsSwWY]`)
)

func refuseNewerFunction(l *rewrite.Lowering, e *syntax.Call) {
	const instead = "use PostgreSQL's function, or create this under the sqlite dialect"
	name := e.Name.Key()
	switch callee := l.Callees[e]; {
	case e.Place().End == 0 || callee.Function != nil && !callee.OfSQLite:
	case slices.Contains(laterFunctions, name) && !isProgramsOwn(l, e):
		refuseToStore(l, e, "a call of SQLite's "+name, instead)
	case name == "json_valid" && len(e.Args) == 2:
		refuseToStore(l, e, "json_valid with flags", "use IS JSON, or create this under the sqlite dialect")
	case callee.Function != nil && callee.ReadsClock:
		for i, arg := range e.Args {
			text, _ := syntax.StringOf(arg)
			isFormat := name == "strftime" && i == 0
			if isFormat && laterFormat.MatchString(strings.ReplaceAll(text, "%%", "")) || !isFormat && laterModifier.MatchString(text) {
				refuseToStore(l, e, excerpt.Quoted(text)+" in "+name, instead)
			}
		}
	}
}

// indexedExpressions has the meanings of all that is in the indexes of a statement's tables, once it has been asked.
type indexedExpressions struct {
	*rewrite.Lowering
	meanings map[string]bool
}

func (x *indexedExpressions) has(e syntax.Expr) bool {
	if x.meanings == nil {
		x.meanings = map[string]bool{}
		x.read()
	}
	return len(x.meanings) > 0 && x.meanings[x.meaningOf(e)]
}

func (x *indexedExpressions) read() {
	if !rewrite.IsQuery(x.Statement) && x.StoredIn() == "" {
		return // a new index or column owes nothing to the old ones
	}
	for _, definition := range x.ExpressionIndexes() {
		tree, err := syntax.Parse(definition, syntax.Options{})
		if err != nil {
			continue
		}
		syntax.Walk(tree.Root, func(n syntax.Node) bool {
			if e, isExpr := n.(syntax.Expr); isExpr {
				x.meanings[x.meaningOf(e)] = true
			}
			return true
		})
	}
	delete(x.meanings, "")
}

func (x *indexedExpressions) meaningOf(e syntax.Expr) string {
	if meaning := indexmatch.MeaningOf(e); meaning != "" {
		return meaning
	}
	// It holds a CASE or the like, so its outermost function must do.
	switch e := syntax.Bare(e).(type) {
	case *syntax.Call:
		return e.Name.Key()
	case *syntax.Case:
		return "case"
	}
	return ""
}
