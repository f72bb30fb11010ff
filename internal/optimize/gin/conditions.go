package gin

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
)

// ginQuestion turns a condition, as the other passes have left it, into a query of one index.
type ginQuestion struct {
	*rewrite.Lowering
	relation *check.Relation
	index    *index.Current
	// operands are those that only the running statement knows.
	operands []syntax.Expr
	// tests counts those that the index can answer.
	tests int
	// isAlternative is true under an OR, where an operand may be one that is never worked out.
	isAlternative bool
}

func (q *ginQuestion) queryOf(condition syntax.Expr) index.Query {
	switch e := syntax.Bare(condition).(type) {
	case *syntax.Call:
		return q.ofCall(e)
	case *syntax.In:
		if !e.Not && e.List != nil {
			return q.either(e.List, func(value syntax.Expr) index.Query { return q.ofText(e.X, value) })
		}
	case *syntax.Binary:
		switch e.Op {
		case "AND":
			return index.All(q.queryOf(e.X), q.queryOf(e.Y))
		case "OR":
			return q.either([]syntax.Expr{e.X, e.Y}, q.queryOf)
		case "=", "==":
			return index.All(q.ofEquality(e.X, e.Y), q.ofEquality(e.Y, e.X))
		}
	}
	return index.Query{}
}

func (q *ginQuestion) either(arms []syntax.Expr, queryOf func(syntax.Expr) index.Query) index.Query {
	before := *q
	q.isAlternative = true
	var queries []index.Query
	for _, arm := range arms {
		queries = append(queries, queryOf(arm))
	}
	q.isAlternative = before.isAlternative
	query := index.Any(queries...)
	if query.IsEveryRow() {
		*q = before
	}
	return query
}

// functionOf returns what e calls, and its arguments. The function is an empty one unless e is a call of one of ours.
func functionOf(e syntax.Expr) (*builtin.Function, []syntax.Expr) {
	if call, isCall := syntax.Bare(e).(*syntax.Call); isCall {
		if f := builtin.Implementation(call.Name.Key()); f != nil {
			return f, call.Args
		}
	}
	return &noFunction, nil
}

var noFunction builtin.Function

// argumentsOf returns nil unless e calls a function that has a trait, with so many arguments.
func argumentsOf(e syntax.Expr, trait builtin.Traits, count int) []syntax.Expr {
	if f, args := functionOf(e); f.Has(trait) && len(args) == count {
		return args
	}
	return nil
}

func (q *ginQuestion) ofCall(call *syntax.Call) index.Query {
	f, args := functionOf(call)
	operator := index.Operator(f.GinOperator)
	fits := len(args) == 2
	if operator == index.PathExists || operator == index.PathMatches {
		// Unless it is silent, it may fail on a row that the index would pass over.
		fits = len(args) == 4 && indexmatch.SpellingOf(args[3]) == "1"
	}
	switch {
	case operator == "" || !fits:
		return index.Query{}
	case operator == "<@":
		return q.test(index.Contains, ginRoute{from: args[1]}, args[0])
	}
	return q.test(operator, ginRoute{from: args[0]}, args[1])
}

// ofEquality also knows the two spellings of equal documents, each of which contains the other.
func (q *ginQuestion) ofEquality(left, right syntax.Expr) index.Query {
	if args := argumentsOf(left, builtin.ComparesJSON, 2); args != nil && indexmatch.SpellingOf(right) == "0" {
		return index.All(
			q.test(index.Contains, ginRoute{from: args[0]}, args[1]),
			q.test(index.Contains, ginRoute{from: args[1]}, args[0]))
	}
	if x, y := argumentsOf(left, builtin.JSONSortKey, 1), argumentsOf(right, builtin.JSONSortKey, 1); x != nil && y != nil {
		return q.test(index.Contains, ginRoute{from: x[0]}, y[0])
	}
	return q.ofText(left, right)
}

func (q *ginQuestion) ofText(text, value syntax.Expr) index.Query {
	if cast, isCast := syntax.Bare(text).(*syntax.Cast); isCast && strings.EqualFold(cast.Type, "TEXT") {
		text = cast.X
	}
	getter, args := functionOf(text)
	route, isRoute := ginRoute{}.through(getter.Keys, args)
	if getter.Result != builtin.Text || !isRoute || q.mayHaveCollation(value) {
		return index.Query{}
	}
	switch syntax.Bare(value).(type) {
	case *syntax.Literal, *syntax.Parameter:
		return q.test(index.TextIs, route, value)
	}
	return q.test(index.TextIsColumn, route, value)
}

// mayHaveCollation reports whether other text than e's own may be equal to it.
func (q *ginQuestion) mayHaveCollation(e syntax.Expr) (may bool) {
	mentionsOne := func(sql string) bool { return strings.Contains(strings.ToLower(sql), "collate") }
	syntax.Walk(e, func(n syntax.Node) bool {
		_, isExplicit := n.(*syntax.Collate)
		may = may || isExplicit
		return !may
	})
	if may || syntax.ColumnsIn(e) == nil {
		return may
	}
	for _, r := range q.Relations {
		if table := r.Stored(); table != nil && r != q.relation && !r.IsFunction() {
			definitions := q.Catalog.Definitions(table.Table)
			may = may || table.IsView || len(definitions) == 0 || mentionsOne(definitions[0])
		}
	}
	return may || mentionsOne(q.Source)
}

// ginRoute is some steps from a document.
type ginRoute struct {
	from  syntax.Expr
	steps []ginStep
	// isSQLites is true if one is SQLite's own ->.
	isSQLites bool
}

type ginStep struct {
	key string
	// mayBePosition is true of a step such as '0' in a list, which goes into an object or an array.
	mayBePosition bool
}

// through returns the route with a getter's steps in front. A position in an array is no step.
func (r ginRoute) through(form builtin.KeyForm, args []syntax.Expr) (_ ginRoute, isGetter bool) {
	if form == builtin.NoGetter || len(args) < 2 {
		return r, false
	}
	var keys []string
	for _, arg := range args[1:] {
		if key, isString := syntax.StringOf(arg); isString {
			keys = append(keys, key)
		} else if form != builtin.OneKey || !isWholeNumber(arg) {
			return r, false
		}
	}
	if form == builtin.KeyList {
		list, err := jsonop.ParseKeys(keys[0])
		if err != nil {
			return r, false
		}
		keys = list.Texts
	}
	var steps []ginStep
	for _, key := range keys {
		_, isPosition := jsonop.ParseIndex(key)
		steps = append(steps, ginStep{key, isPosition && form != builtin.OneKey})
	}
	r.from, r.steps = args[0], append(steps, r.steps...)
	return r, true
}

func isWholeNumber(e syntax.Expr) bool {
	digits := indexmatch.SpellingOf(e)
	return digits != "" && len(digits) < 10 && strings.Trim(digits, "0123456789") == ""
}

// longer returns the route from the document that r.from is a part of.
func (r ginRoute) longer() (_ ginRoute, found bool) {
	switch e := syntax.Bare(r.from).(type) {
	case *syntax.Call:
		if getter, args := functionOf(e); getter.Result.IsJSON() {
			return r.through(getter.Keys, args)
		}
	case *syntax.Binary:
		// SQLite reads any other label as a path, or in a way that depends on its version.
		const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
		label, _ := syntax.StringOf(e.Y)
		if e.Op == "->" && strings.IndexAny(label, letters) == 0 && strings.Trim(label, letters+"0123456789") == "" {
			r.isSQLites = true
			return r.through(builtin.OneKey, []syntax.Expr{e.X, e.Y})
		}
	}
	return r, false
}

// paths returns each that the route may take, or none if they are too many.
func (r ginRoute) paths(root index.Path) []index.Path {
	const most = 16
	paths := []index.Path{root}
	for _, step := range r.steps {
		before := slices.Clone(paths)
		for i := range paths {
			paths[i] = paths[i].Member(step.key)
		}
		if step.mayBePosition {
			paths = append(paths, before...)
		}
		if len(paths) > most {
			return nil
		}
	}
	return paths
}

// test goes back along the route until it comes to something that the index has.
func (q *ginQuestion) test(operator index.Operator, route ginRoute, operand syntax.Expr) index.Query {
	const mostGetters = 16
	for i, found := 0, true; found && i < mostGetters; i++ {
		if n := slices.IndexFunc(q.index.Documents, q.isSameAs(route.from)); n >= 0 {
			return q.testDocument(n, operator, route, operand)
		}
		route, found = route.longer()
	}
	return index.Query{}
}

func (q *ginQuestion) testDocument(n int, operator index.Operator, route ginRoute, operand syntax.Expr) index.Query {
	constant, isConstant := syntax.StringOf(operand)
	paths := route.paths(index.Root(n))
	if paths == nil || !isConstant && (len(q.operands) == index.MostOperands || !q.isKnownEarly(operand)) {
		return index.Query{}
	}
	var queries []index.Query
	for _, path := range paths {
		test := index.Test{Operator: operator, Class: q.index.Classes[n], At: path, Root: index.Root(n)}
		if isConstant {
			queries = append(queries, test.With(index.Operand{Text: constant}))
		} else {
			queries = append(queries, test.Later(len(q.operands)))
		}
	}
	if route.isSQLites {
		queries = append(queries, index.Ambiguous(n))
	}
	query := index.Any(queries...)
	if query.IsEveryRow() {
		return query
	}
	q.tests++
	if !isConstant {
		q.operands = append(q.operands, operand)
	}
	return query
}

// isSameAs returns a test of the marker's expressions, for being e on the rows of the relation.
func (q *ginQuestion) isSameAs(e syntax.Expr) func(syntax.Expr) bool {
	isOurs := true
	syntax.Walk(e, func(n syntax.Node) bool {
		if name, isName := n.(*syntax.Name); isName {
			isOurs = isOurs && q.References[name].Relation == q.relation && !q.References[name].Merged
		}
		return isOurs
	})
	spelling := ginSpelling(e)
	return func(indexed syntax.Expr) bool { return isOurs && spelling != "" && ginSpelling(indexed) == spelling }
}

// isKnownEarly reports whether an operand can be worked out before the relation has a row, to the same value.
func (q *ginQuestion) isKnownEarly(operand syntax.Expr) bool {
	_, isColumn := syntax.Bare(operand).(*syntax.Name)
	isKnown := true
	syntax.Walk(operand, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name:
			r := q.References[n]
			isOthers := r.Relation != nil && r.Relation != q.relation && !r.Merged
			isKnown = isKnown && isOthers && (isColumn || !q.isAlternative)
		case *syntax.Call:
			isKnown = isKnown && isImmutable(n.Name.Key())
		case *syntax.Query, *syntax.TableName, *syntax.TableCall:
			isKnown = false
		}
		return isKnown
	})
	return isKnown
}

// isImmutable reports whether the arguments alone decide the result of a native function.
func isImmutable(native string) bool {
	overloads := builtin.LookupNative(native)
	return len(overloads) > 0 && !slices.ContainsFunc(overloads, func(f *builtin.Function) bool {
		return f.Class != builtin.Scalar || f.Volatility != builtin.Immutable || f.ReadsClock
	})
}

// coversRows reports whether the index has every row that meets some conditions, which the query stands for.
func (q *ginQuestion) coversRows(conditions []syntax.Expr) bool {
	if q.index.Where == nil {
		return true
	}
	for _, needed := range rewrite.AppendConjuncts(nil, syntax.Bare(q.index.Where)) {
		isGiven := func(condition syntax.Expr) bool { return q.isSameAs(condition)(needed) }
		if !slices.ContainsFunc(conditions, isGiven) && !q.leavesOutNulls(needed) {
			return false
		}
	}
	return true
}

// leavesOutNulls spots doc IS NOT NULL, for the one document of the index. No test holds of NULL.
func (q *ginQuestion) leavesOutNulls(e syntax.Expr) bool {
	document := indexmatch.SpellingOf(q.index.Documents[0])
	return len(q.index.Documents) == 1 && document != "" && indexmatch.SpellingOf(e) == "IS NOT("+document+",NULL,)"
}
