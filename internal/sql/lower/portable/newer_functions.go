package portable

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ReplaceNewerFunctions respells calls of the functions that SQLite 3.38 lacks, that a build may leave out,
// or whose results differ between versions. It warns of those that have no other spelling.
//
//	round(price, 1), iif(a, b), octet_length(s), sqrt(n)
//	pg_sqlite_round(price, 1), CASE WHEN a THEN b END, length(CAST(s AS BLOB)), pg_sqlite_math('sqrt', n)
//
// SQLite matches an index by its text, so a statement always takes the spelling that an index of its tables has.
func ReplaceNewerFunctions(l *rewrite.Lowering) {
	defer names.KeepWrittenNames(l)()
	indexed := indexedExpressions{Lowering: l}
	isStored := MustBePortable(l)
	rewrite.Each(l, func(e syntax.Expr) syntax.Node {
		portable := portableSpelling(l, e)
		if portable == nil || indexed.has(e) {
			return e
		}
		// A query must round as views and indexes do. Otherwise, on an old SQLite, to add an index would change its answer.
		call, isCall := e.(*syntax.Call)
		isWanted := isStored || isCall && call.Name.Is("round") || indexed.has(portable)
		if !isWanted || isCall && isProgramsOwn(l, call) {
			return e
		}
		return portable
	})
	if isStored {
		rewrite.ForEach(warnOfNewerFunction)(l)
	}
}

// UsesSQLiteFunctions reports whether [ReplaceNewerFunctions] may have work: the statement is stored, calls a function of SQLite's, or has ||.
func UsesSQLiteFunctions(l *rewrite.Lowering) bool {
	isConcatenation := func(e *syntax.Binary) bool { return e.Op == "||" }
	return MustBePortable(l) || rewrite.HasOne(rewrite.Bind(l, isCallOfSQLite))(l) || rewrite.HasOne(isConcatenation)(l)
}

// portableSpelling returns nil if e needs no other spelling, or has none.
func portableSpelling(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Binary:
		if e.Op == "||" && (printsReal(l, e.X) || printsReal(l, e.Y)) {
			return &syntax.Binary{X: printed(l, e.X), Op: "||", Y: printed(l, e.Y)}
		}
	case *syntax.Call:
		if isCallOfSQLite(l, e) && e.OrderBy == nil {
			return portableCall(l, e)
		}
	}
	return nil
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

// printsReal reports whether e may be a REAL, whose text has 15 digits or 17 by the version of SQLite, and should get ours.
// A view or a trigger gets ours only if e needs the extension anyway, so that plain SQL keeps working without it.
func printsReal(l *rewrite.Lowering, e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Binary, *syntax.Unary, *syntax.Literal:
		// SQLite's || binds more tightly than PostgreSQL's, so it may not take this operand whole. A constant prints as it is written.
		return false
	}
	family := l.TypeOf(e).Family
	mayBeReal := family == sqltype.Float || family == sqltype.Decimal
	return mayBeReal && !l.Rules.StrictTypes && (l.StoredIn() == "" || l.TypeInfoOf(e).Has(check.Foreign))
}

// printed wraps e in the function that makes its text, if it may be a REAL.
func printed(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if printsReal(l, e) {
		return syntax.NewCall("pg_sqlite_text", e)
	}
	return e
}

// isProgramsOwn reports whether the program has registered a function of its own under a call's name.
func isProgramsOwn(l *rewrite.Lowering, e *syntax.Call) bool {
	functions, canTell := l.Catalog.(rewrite.FunctionLister)
	return canTell && functions.IsRegistered(e.Name.Key())
}

// indexedExpressions says whether an expression occurs in an index of the statement's tables. It reads them at the first question.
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
		return // a new index or column need not match the existing indexes
	}
	for _, definition := range x.ExpressionIndexes() {
		tree, err := syntax.Parse(definition, syntax.Options{})
		if err != nil {
			continue
		}
		for _, e := range syntax.Find[syntax.Expr](tree.Root) {
			x.meanings[x.meaningOf(e)] = true
		}
	}
	delete(x.meanings, "")
}

// meaningOf returns a text that is the same for expressions which differ only in how they are written, or "".
func (x *indexedExpressions) meaningOf(e syntax.Expr) string {
	if meaning := indexmatch.MeaningOf(e); meaning != "" {
		return meaning
	}
	// Describe gives up on a CASE and the like. The name of the outermost function is then the best guess.
	switch e := syntax.Bare(e).(type) {
	case *syntax.Call:
		return e.Name.Key()
	case *syntax.Case:
		return "case"
	}
	return ""
}
