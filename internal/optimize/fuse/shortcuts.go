package fuse

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Shortcuts makes one call of each chain of calls on JSON, and of each run of conditions on one document.
//
//	SELECT f(g(doc)) FROM t WHERE g(doc) = 'x' AND h(doc) > ?1
//	SELECT nullif(coalesce(pg_shortcut(doc, 'f(g(c1))'), f(g(doc))), x'00') FROM t
//	WHERE coalesce(pg_shortcut(doc, ?1, 'CASE WHEN g(c1) = ''x'' AND h(c1) > ?2 THEN 1 ELSE 0 END'), CASE WHEN ...)
//
// SQLite evaluates the original only where the shortcut gives up, which keeps every error in its place.
func Shortcuts(l *rewrite.Lowering) {
	if l.GroupsAsPrinted() {
		s := &shortcuts{Lowering: l}
		l.Statement = syntax.Replace(l.Statement, s.change)
	}
}

// shortcuts is the state of the pass within one SELECT.
type shortcuts struct {
	*rewrite.Lowering
	// ignoresIndexes is set inside an array subquery, where no index could be used anyway.
	ignoresIndexes bool

	// selection is the innermost SELECT, and sources are the functions in its FROM that can have fields.
	selection *syntax.Select
	sources   []*fieldSource
	// keys are the spellings of what the selection groups or partitions by.
	keys []string
	// conditions are the expressions that are only tested for truth, and that the walk has not reached yet.
	conditions []syntax.Expr
}

func (s *shortcuts) change(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Query:
		if sortsCompoundByExpression(n) {
			return n
		}
		selection, _ := n.Body.(*syntax.Select)
		return takeShortcutsIn(s.Lowering, n, selection)
	case *syntax.Select:
		if n != s.selection {
			return takeShortcutsIn(s.Lowering, n, n)
		}
	case *syntax.Join:
		s.conditions = append(s.conditions, n.On)
	case *syntax.Update:
		s.conditions = append(s.conditions, n.Where)
	case *syntax.Delete:
		s.conditions = append(s.conditions, n.Where)
	case *syntax.Upsert:
		return n
	case syntax.Expr:
		if at := slices.Index(s.conditions, n); at >= 0 {
			s.conditions = slices.Delete(s.conditions, at, at+1)
			return s.condition(n)
		}
		if shorter := s.value(n); shorter != nil {
			return shorter
		}
		s.noteConditionsOf(n)
	}
	return nil
}

func (s *shortcuts) noteConditionsOf(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Call:
		if e.Filter != nil {
			s.conditions = append(s.conditions, e.Filter)
		}
	case *syntax.Case:
		for i := 0; i < len(e.Whens) && e.Operand == nil; i++ {
			s.conditions = append(s.conditions, e.Whens[i].Condition)
		}
	}
}

// sortsCompoundByExpression reports whether SQLite must match a sort term with a result by their text.
func sortsCompoundByExpression(q *syntax.Query) bool {
	_, isCompound := q.Body.(*syntax.Compound)
	hasCall := func(term *syntax.SortTerm) bool { return syntax.ContainsAny[*syntax.Call](term) }
	return isCompound && slices.ContainsFunc(q.OrderBy, hasCall)
}

func takeShortcutsIn(l *rewrite.Lowering, n syntax.Node, selection *syntax.Select) syntax.Node {
	s := &shortcuts{Lowering: l, selection: selection}
	if selection != nil {
		s.sources, s.keys = withOwnNames(s.fieldSources(selection.From)), groupKeys(s.Lowering, selection)
		s.conditions = append(s.conditions, selection.Where)
	}
	syntax.Replace(n, func(inner syntax.Node) syntax.Node {
		if inner == n {
			return nil
		}
		return s.change(inner)
	})
	s.declareFields()
	return n
}

// value returns what e becomes, or nil to look inside it. A CAST stays outside, for its affinity.
func (s *shortcuts) value(e syntax.Expr) syntax.Expr {
	if !shortcut.CanBeResult(e) {
		return nil
	}
	found := s.analyze(e)
	if source := s.sourceOf(&found); source != nil {
		return s.field(source, e, &found)
	}
	if s.hasFieldsInside(&found) || !found.isWorthACall() {
		return nil
	}
	call := s.call(e, &found)
	if shortcut.FirstOfChain(e) != "" {
		call.Name = shortcut.Chain
		return call
	}
	return orElse(call, e)
}

func orElse(call, original syntax.Expr) syntax.Expr {
	either := syntax.NewCall("coalesce", call, original)
	return syntax.NewCall("nullif", either, &syntax.Literal{Kind: syntax.BlobLiteral, Text: shortcut.NullLiteral})
}

// condition rewrites what is only tested for being true. Its terms stay in their order.
func (s *shortcuts) condition(where syntax.Expr) syntax.Expr {
	isWhere := s.selection != nil && where == s.selection.Where
	if isWhere { // it comes before any grouping
		keys := s.keys
		s.keys = nil
		defer func() { s.keys = keys }()
	}
	terms := rewrite.AppendConjuncts(nil, where)
	if len(terms) > shortcut.MaxTerms { // out of their parentheses, they might be too deep for SQLite
		return syntax.Replace(where, s.change)
	}
	var rewritten syntax.Expr
	for done := 0; done < len(terms); {
		run, found := s.longestRun(terms[done:])
		source := s.sourceOf(&found)
		shorter := s.test(run, &found)
		if source != nil && isWhere {
			s.offerFilter(source, terms[:done])
		}
		if shorter == nil {
			shorter = syntax.Replace(terms[done], s.change)
			found.conditions = 1
		}
		rewritten = rewrite.And(rewritten, shorter)
		done += found.conditions
	}
	return rewritten
}

// longestRun joins the first terms, for as long as they read the same columns.
func (s *shortcuts) longestRun(terms []syntax.Expr) (run syntax.Expr, found analysis) {
	run, found = terms[0], s.analyzeCondition(terms[0])
	found.conditions = 1
	for _, term := range terms[1:] {
		if !found.fits {
			break
		}
		longer := found.and(s.analyzeCondition(term))
		if !longer.fits || (s.sourceOf(&found) == nil) != (s.sourceOf(&longer) == nil) {
			break
		}
		run, found = rewrite.And(run, term), longer
	}
	return run, found
}

// test returns the shortcut for a run of conditions, or nil if it should have none.
func (s *shortcuts) test(run syntax.Expr, found *analysis) syntax.Expr {
	if source := s.sourceOf(found); source != nil {
		return s.field(source, shortcut.Condition(run), found)
	}
	if s.hasFieldsInside(found) || !found.isWorthACall() {
		return nil
	}
	test := shortcut.Condition(run)
	return syntax.NewCall("coalesce", s.call(test, found), test)
}

// call returns the call of pg_shortcut for e.
func (s *shortcuts) call(e syntax.Expr, found *analysis) *syntax.Call {
	call := syntax.NewCall(shortcut.Function)
	for _, input := range found.inputs {
		call.Args = append(call.Args, syntax.Clone(input, func(_, _ syntax.Node) {}))
	}
	call.Args = append(call.Args, syntax.NewString(s.programText(e, found)))
	return call
}

// programText prints e with its inputs numbered.
func (s *shortcuts) programText(e syntax.Expr, found *analysis) string {
	var originals []syntax.Node
	syntax.Replace(e, func(n syntax.Node) syntax.Node {
		if found.isItem != nil && found.isItem(n) {
			originals = append(originals, n)
			return &syntax.Name{Column: shortcut.Item}
		}
		number := found.numberOf(n)
		if number < 0 {
			return nil
		}
		originals = append(originals, n)
		if _, isColumn := n.(*syntax.Name); isColumn {
			return inputNamed(number)
		}
		return &syntax.Parameter{Text: "?" + strconv.Itoa(number+1)}
	})
	text := s.Print(e)
	syntax.Replace(e, func(n syntax.Node) (original syntax.Node) {
		switch n.(type) {
		case *syntax.Name, *syntax.Parameter:
			original, originals = originals[0], originals[1:]
		}
		return original
	})
	return text
}

func inputNamed(number int) *syntax.Name {
	return &syntax.Name{Column: syntax.Ident("c" + strconv.Itoa(number+1))}
}
