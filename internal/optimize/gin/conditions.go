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

// matcher turns a condition, as the other passes have left it, into a query of one index.
type matcher struct {
	*rewrite.Lowering
	relation *check.Relation
	index    *index.Current
	// operands are the values to search for that are known only when the statement runs.
	operands []syntax.Expr
	// tests counts the parts of the condition that the index can answer.
	tests int
	// isAlternative is true under an OR, where an operand may be one that is never worked out.
	isAlternative bool
}

func (m *matcher) queryOf(condition syntax.Expr) index.Query {
	switch e := syntax.Bare(condition).(type) {
	case *syntax.Call:
		return m.ofCall(e)
	case *syntax.In:
		if !e.Not && e.List != nil {
			return m.either(e.List, func(value syntax.Expr) index.Query { return m.ofText(e.X, value) })
		}
	case *syntax.Binary:
		switch e.Op {
		case "AND":
			return index.All(m.queryOf(e.X), m.queryOf(e.Y))
		case "OR":
			return m.either([]syntax.Expr{e.X, e.Y}, m.queryOf)
		case "=", "==":
			return index.All(m.ofEquality(e.X, e.Y), m.ofEquality(e.Y, e.X))
		}
	}
	return index.Query{}
}

func (m *matcher) either(arms []syntax.Expr, queryOf func(syntax.Expr) index.Query) index.Query {
	before := *m
	m.isAlternative = true
	var queries []index.Query
	for _, arm := range arms {
		queries = append(queries, queryOf(arm))
	}
	m.isAlternative = before.isAlternative
	query := index.Any(queries...)
	if query.IsEveryRow() {
		*m = before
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

func (m *matcher) ofCall(call *syntax.Call) index.Query {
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
		return m.test(index.Contains, getterChain{from: args[1]}, args[0])
	}
	return m.test(operator, getterChain{from: args[0]}, args[1])
}

// ofEquality returns the query for left = right. The compiler has two spellings for the equality of
// documents, and both become containment, since equal documents contain each other.
func (m *matcher) ofEquality(left, right syntax.Expr) index.Query {
	if args := argumentsOf(left, builtin.ComparesJSON, 2); args != nil && indexmatch.SpellingOf(right) == "0" {
		return index.All(
			m.test(index.Contains, getterChain{from: args[0]}, args[1]),
			m.test(index.Contains, getterChain{from: args[1]}, args[0]))
	}
	if x, y := argumentsOf(left, builtin.JSONSortKey, 1), argumentsOf(right, builtin.JSONSortKey, 1); x != nil && y != nil {
		return m.test(index.Contains, getterChain{from: x[0]}, y[0])
	}
	return m.ofText(left, right)
}

func (m *matcher) ofText(text, value syntax.Expr) index.Query {
	if cast, isCast := syntax.Bare(text).(*syntax.Cast); isCast && strings.EqualFold(cast.Type, "TEXT") {
		text = cast.X
	}
	getter, args := functionOf(text)
	chain, isChain := getterChain{}.through(getter.Keys, args)
	if getter.Result != builtin.Text || !isChain || m.mayHaveCollation(value) {
		return index.Query{}
	}
	switch syntax.Bare(value).(type) {
	case *syntax.Literal, *syntax.Parameter:
		return m.test(index.TextIs, chain, value)
	}
	return m.test(index.TextIsColumn, chain, value)
}

// mayHaveCollation reports whether other text than e's own may be equal to it.
func (m *matcher) mayHaveCollation(e syntax.Expr) (may bool) {
	mentionsOne := func(sql string) bool { return strings.Contains(strings.ToLower(sql), "collate") }
	may = syntax.ContainsAny[*syntax.Collate](e)
	if may || syntax.ColumnsIn(e) == nil {
		return may
	}
	for _, r := range m.Relations {
		if table := r.Stored(); table != nil && r != m.relation && !r.IsFunction() {
			definitions := m.Catalog.Definitions(table.Table)
			may = may || table.IsView || len(definitions) == 0 || mentionsOne(definitions[0])
		}
	}
	return may || mentionsOne(m.Source)
}

// getterChain is a document, and the keys that getters follow from it.
type getterChain struct {
	from  syntax.Expr
	steps []step
	// isSQLites is true if one of the getters is SQLite's own ->.
	isSQLites bool
}

type step struct {
	key string
	// mayBePosition is true of a step such as '0' in a list, which goes into an object or an array.
	mayBePosition bool
}

// through returns the chain with a getter's steps in front. A position in an array is no step.
func (r getterChain) through(form builtin.KeyForm, args []syntax.Expr) (_ getterChain, isGetter bool) {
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
	var steps []step
	for _, key := range keys {
		_, isPosition := jsonop.ParseIndex(key)
		steps = append(steps, step{key, isPosition && form != builtin.OneKey})
	}
	r.from, r.steps = args[0], append(steps, r.steps...)
	return r, true
}

func isWholeNumber(e syntax.Expr) bool {
	digits := indexmatch.SpellingOf(e)
	return digits != "" && len(digits) < 10 && strings.Trim(digits, "0123456789") == ""
}

// longer returns the chain from the document that r.from is a part of.
func (r getterChain) longer() (_ getterChain, found bool) {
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

// paths returns each path in the index that the chain may take, or nil if there are too many.
func (r getterChain) paths(root index.Path) []index.Path {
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

// test returns the query for an operator. It unwraps getters until it comes to a document that the index has.
func (m *matcher) test(operator index.Operator, chain getterChain, operand syntax.Expr) index.Query {
	const mostGetters = 16
	for i, found := 0, true; found && i < mostGetters; i++ {
		if n := slices.IndexFunc(m.index.Documents, m.isSameAs(chain.from)); n >= 0 {
			return m.testDocument(n, operator, chain, operand)
		}
		chain, found = chain.longer()
	}
	return index.Query{}
}

func (m *matcher) testDocument(n int, operator index.Operator, chain getterChain, operand syntax.Expr) index.Query {
	constant, isConstant := syntax.StringOf(operand)
	paths := chain.paths(index.Root(n))
	if paths == nil || !isConstant && (len(m.operands) == index.MostOperands || !m.isKnownEarly(operand)) {
		return index.Query{}
	}
	var queries []index.Query
	for _, path := range paths {
		test := index.Test{Operator: operator, Class: m.index.Classes[n], At: path, Root: index.Root(n)}
		if isConstant {
			queries = append(queries, test.With(index.Operand{Text: constant}))
		} else {
			queries = append(queries, test.Later(len(m.operands)))
		}
	}
	if chain.isSQLites {
		queries = append(queries, index.Ambiguous(n))
	}
	query := index.Any(queries...)
	if query.IsEveryRow() {
		return query
	}
	m.tests++
	if !isConstant {
		m.operands = append(m.operands, operand)
	}
	return query
}

// isSameAs returns a function that reports whether an expression in the index's definition is the same as e.
func (m *matcher) isSameAs(e syntax.Expr) func(syntax.Expr) bool {
	isOurs := !syntax.Contains(e, func(name *syntax.Name) bool {
		return m.References[name].Relation != m.relation || m.References[name].Merged
	})
	spelling := spellingOf(e)
	return func(indexed syntax.Expr) bool { return isOurs && spelling != "" && spellingOf(indexed) == spelling }
}

// isKnownEarly reports whether an operand can be worked out before the relation has a row, to the same value.
func (m *matcher) isKnownEarly(operand syntax.Expr) bool {
	_, isColumn := syntax.Bare(operand).(*syntax.Name)
	isKnown := true
	syntax.Walk(operand, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name:
			r := m.References[n]
			isOthers := r.Relation != nil && r.Relation != m.relation && !r.Merged
			isKnown = isKnown && isOthers && (isColumn || !m.isAlternative)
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
func (m *matcher) coversRows(conditions []syntax.Expr) bool {
	if m.index.Where == nil {
		return true
	}
	for _, needed := range rewrite.AppendConjuncts(nil, syntax.Bare(m.index.Where)) {
		isGiven := func(condition syntax.Expr) bool { return m.isSameAs(condition)(needed) }
		if !slices.ContainsFunc(conditions, isGiven) && !m.leavesOutNulls(needed) {
			return false
		}
	}
	return true
}

// leavesOutNulls spots doc IS NOT NULL, for the one document of the index. No test holds of NULL.
func (m *matcher) leavesOutNulls(e syntax.Expr) bool {
	document := indexmatch.SpellingOf(m.index.Documents[0])
	return len(m.index.Documents) == 1 && document != "" && indexmatch.SpellingOf(e) == "IS NOT("+document+",NULL,)"
}
