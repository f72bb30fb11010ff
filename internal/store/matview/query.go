package matview

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file decides whether a query can be maintained: whether each row of its table
// contributes something that depends on that row alone.

func (b *builder) refuse(reason string) {
	b.Fail(sqlstate.FeatureNotSupported.Errorf("it cannot be maintained: %s", reason))
}

// plainSelect returns the one SELECT that a statement is, or nil.
func (b *builder) plainSelect(root syntax.Statement) *syntax.Select {
	q, isQuery := root.(*syntax.Query)
	if !isQuery {
		q = &syntax.Query{}
	}
	selection, isSelect := q.Body.(*syntax.Select)
	switch _, isCompound := q.Body.(*syntax.Compound); {
	case q.With != nil:
		b.refuse("it has WITH")
	case isCompound:
		b.refuse("it has UNION, INTERSECT or EXCEPT")
	case !isSelect:
		b.refuse("it is not a SELECT")
	case q.OrderBy != nil || q.Limit != nil:
		b.refuse("it has ORDER BY or LIMIT; put them in the query that reads it")
	case selection.DistinctOn != nil:
		b.refuse("it has DISTINCT ON")
	default:
		return selection
	}
	return nil
}

// firstTable returns the table that a query's FROM starts with, or nil.
func (b *builder) firstTable(from syntax.Table) *syntax.TableName {
	switch t := from.(type) {
	case *syntax.Join:
		return b.firstTable(t.Left)
	case *syntax.TableGroup:
		return b.firstTable(t.Inner)
	case *syntax.TableName:
		if t.Schema == "" || t.Schema.Is("main") || t.Schema.Is("public") {
			return t
		}
	}
	b.refuse("its FROM must start with a source or a table of the main database")
	return nil
}

// checkQuery refuses what cannot be maintained. It runs before the query is compiled, so that its errors quote the user's words.
func (v *view) checkQuery(first *syntax.TableName) {
	syntax.Walk(v.query, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Join:
			if n.Kind == syntax.RightJoin || n.Kind == syntax.FullJoin {
				v.refuse("it has a RIGHT or FULL join")
			}
		case *syntax.TableName:
			if n != first {
				v.refuseToRead(n.Name.Name())
			}
		case *syntax.TableQuery, *syntax.With:
			v.refuseToRead("a subquery")
		case *syntax.TableCall:
			v.refuseZone(n.Name)
			if !v.isJSONFunction(n) {
				v.refuseToRead(n.Name.Name())
			}
		case *syntax.Parameter:
			v.refuse("it has a parameter")
		case *syntax.Query:
			v.refuseOuterAggregate(n)
		case *syntax.Window:
			v.refuse("it has a window function")
		case syntax.Expr:
			if call, isCall := n.(*syntax.Call); isCall {
				v.refuseZone(call.Name)
			}
			if !v.isDeterministic(n) {
				v.refuse(excerpt.Plain(v.info.Text(n)) + " is not deterministic")
			}
		}
		return v.Err() == nil
	})
}

// refuseOuterAggregate refuses an aggregate in a subquery that reads only the outer query's columns,
// as in SELECT (SELECT sum(t.x)) FROM t. SQL makes that an aggregate of the outer query.
func (v *view) refuseOuterAggregate(subquery *syntax.Query) {
	isOuter := map[*check.Relation]bool{}
	syntax.Walk(v.query.From, func(n syntax.Node) bool {
		if table, isTable := n.(syntax.Table); isTable {
			isOuter[v.info.Relations[table]] = true
		}
		_, isExpr := n.(syntax.Expr)
		return !isExpr
	})
	for _, call := range syntax.Find[*syntax.Call](subquery) {
		if !v.isAggregate(call) {
			continue
		}
		readsOuter, readsInner := false, false
		for _, name := range syntax.Find[*syntax.Name](call) {
			if r := v.info.References[name].Relation; r != nil {
				readsOuter, readsInner = readsOuter || isOuter[r], readsInner || !isOuter[r]
			}
		}
		if readsOuter && !readsInner {
			v.refuse(excerpt.Plain(v.info.Text(call)) + " belongs to the outer query; take it out of the subquery")
		}
	}
}

func (v *view) refuseZone(function syntax.Ident) {
	name := strings.TrimPrefix(function.Key(), "pg_")
	if strings.HasPrefix(name, "jsonb_path_") && strings.HasSuffix(name, "_tz") {
		v.refuse(name + " is not deterministic, since it goes by the timezone setting")
	}
}

// refuseOtherWindows refuses HOP and SESSION. It reads tokens, since the compiler would reject these calls with a less helpful error.
func (v *view) refuseOtherWindows(query string) {
	for r := v.entry.syntax().Rules().Lexicon.NewReader(query); r.Token.Kind != sqltoken.End; {
		name := r.Take()
		kind := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(name.Text), "_START"), "_END")
		if (kind == "HOP" || kind == "SESSION") && r.At("(") && !v.db.HasFunction(name.Text) {
			v.refuse("it has a " + kind + " window, and only TUMBLE is supported")
		}
	}
}

func (v *view) refuseToRead(what string) {
	v.refuse("it reads " + excerpt.Plain(what) + " too, and only JSON table functions can be joined to its one table")
}

func (v *view) isJSONFunction(t *syntax.TableCall) bool {
	r := v.info.Relations[t]
	switch {
	case r == nil:
		return false
	case r.IsFunction():
		return r.Function.Volatility == builtin.Immutable || r.NeedsHelper()
	}
	isSQLites := slices.ContainsFunc(builtin.Lookup(t.Name.Key()), func(f *builtin.Function) bool { return f.Class == builtin.Table })
	return isSQLites || strings.HasPrefix(t.Name.Key(), helper.NamePrefix) || r.Stored() != nil && r.Stored().TakesDocument
}

func (v *view) isDeterministic(e syntax.Expr) bool {
	call, isCall := e.(*syntax.Call)
	f := v.info.Callees[e].Function
	switch {
	case f != nil && f.ReadsClock:
		return len(call.Args) > timeArgumentOf(f) && !mayBe(call.Args[timeArgumentOf(f)], "subsec", "subsecond") &&
			!slices.ContainsFunc(call.Args, namesTheClock)
	case f != nil && (f.Class == builtin.Table || !f.OfSQLite || f.Volatility != builtin.Immutable):
		return f.Volatility == builtin.Immutable || f.Class == builtin.Table
	case !isCall:
		return true
	}
	// The program may have defined it, even in the place of one of SQLite's.
	return !v.hasFunction(call.Name, func(isScalar, isDeterministic bool) bool { return isScalar && !isDeterministic })
}

// hasFunction reports whether the connection has a function of this name that passes a test.
func (b *builder) hasFunction(name syntax.Ident, test func(isScalar, isDeterministic bool) bool) bool {
	const deterministicFlag = 0x800
	if b.functions == nil {
		b.functions = b.rows("PRAGMA function_list")
	}
	return slices.ContainsFunc(b.functions, func(row []string) bool {
		flags, _ := strconv.Atoi(row[5])
		return name.Is(row[0]) && test(row[2] == "s", flags&deterministicFlag != 0)
	})
}

func timeArgumentOf(f *builtin.Function) int {
	if f.Name == "strftime" {
		return 1
	}
	return 0
}

func namesTheClock(arg syntax.Expr) bool { return mayBe(arg, "now", "localtime", "utc") }

// mayBe reports whether e is one of these strings, or is a coalesce or ifnull that may give one.
func mayBe(e syntax.Expr, words ...string) bool {
	if isCallOf(e, "coalesce", "ifnull") {
		return slices.ContainsFunc(syntax.Bare(e).(*syntax.Call).Args, func(arg syntax.Expr) bool { return mayBe(arg, words...) })
	}
	text, _ := syntax.StringOf(e)
	return slices.Contains(words, strings.ToLower(text))
}

func (b *builder) isAggregate(e syntax.Expr) bool {
	call, isCall := e.(*syntax.Call)
	if !isCall {
		return false
	}
	if call.Filter != nil || builtin.IsAggregate(call.Name.Key(), len(call.Args)) {
		return true
	}
	return b.hasFunction(call.Name, func(isScalar, _ bool) bool { return !isScalar }) &&
		!b.hasFunction(call.Name, func(isScalar, _ bool) bool { return isScalar })
}

// hasAggregate reports whether root holds an aggregate outside any subquery.
func (b *builder) hasAggregate(root syntax.Node) bool {
	return slices.ContainsFunc(syntax.FindOutsideSubqueries[syntax.Expr](root), b.isAggregate)
}

// tableColumn returns the table's own spelling of a column that e is, or "" if it is none.
func (v *view) tableColumn(e syntax.Expr) string {
	ref := v.info.References[syntax.Bare(e)]
	if ref.Relation != v.relation || ref.Column == nil {
		return ""
	}
	return ref.Column.Name
}

// readsOnlyTable reports whether e is the same for all that one row of the table expands to.
func (v *view) readsOnlyTable(e syntax.Expr) bool {
	isOfOther := func(name *syntax.Name) bool { return v.tableColumn(name) == "" }
	return !syntax.ContainsAny[*syntax.Query](e) && !syntax.Contains(e, isOfOther)
}
