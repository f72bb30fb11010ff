package fuse

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// analysis says whether an expression can be a shortcut, and whether that would pay.
type analysis struct {
	// fits says that it can be one.
	fits bool
	// inputs are its distinct columns, parameters and constants that SQLite must read.
	inputs []syntax.Expr
	// calls counts the calls that depend on a column, terms all the nodes, and conditions the terms of a WHERE that it joins.
	calls, terms, conditions int

	// onJSON, parsesConstant and isCostly say that some call takes or gives JSON, has a constant document, or is not cheap.
	onJSON, parsesConstant, isCostly bool

	// isItem, if set, spots the name of an array subquery's element, which is not an input. items counts its uses.
	isItem func(syntax.Node) bool
	items  int
}

// termInfo is what the analysis of one term tells the term around it.
type termInfo struct {
	readsColumn bool
	// mayBeIndexed is true if an index may hold just this, and SQLite must therefore see it.
	mayBeIndexed bool
}

func (s *shortcuts) analyze(e syntax.Expr) analysis {
	found := analysis{fits: true}
	whole := s.analyzeTerm(&found, e)
	found.fits = found.fits && whole.readsColumn && !whole.mayBeIndexed
	return found
}

func (s *shortcuts) analyzeCondition(e syntax.Expr) analysis {
	found := s.analyze(e)
	found.fits = found.fits && shortcut.CanBeCondition(e) && !s.mayBeGroupKey(e)
	return found
}

// analyzeOperand is analyzeTerm for what is inside an expression.
func (s *shortcuts) analyzeOperand(found *analysis, e syntax.Expr) termInfo {
	own := s.analyzeTerm(found, e)
	if found.fits && own.readsColumn && s.mayBeGroupKey(e) {
		found.fits = false
	}
	return own
}

func (s *shortcuts) analyzeTerm(found *analysis, e syntax.Expr) (own termInfo) {
	found.terms++
	if !found.isWithinLimits() {
		found.fits = false
		return own
	}
	if found.isItem != nil && found.isItem(e) {
		found.items++
		return termInfo{readsColumn: true}
	}
	if isInput(e) {
		if found.numberOf(e) < 0 {
			found.inputs = append(found.inputs, e)
		}
		found.fits = found.fits && found.isWithinLimits()
		_, own.readsColumn = e.(*syntax.Name)
		return own
	}
	found.fits = found.fits && shortcut.Takes(e)
	if !found.fits {
		return own
	}
	switch e := e.(type) {
	case *syntax.Literal:
	case *syntax.Paren:
		return s.analyzeTerm(found, e.X)
	case *syntax.Call:
		return s.analyzeCall(found, e)
	default:
		return s.analyzeOperator(found, e)
	}
	return own
}

func (s *shortcuts) analyzeOperator(found *analysis, e syntax.Expr) (own termInfo) {
	both, isBinary := e.(*syntax.Binary)
	_, isIn := e.(*syntax.In)
	_, isBetween := e.(*syntax.Between)
	maySkip := isIn || isBetween || isBinary && (both.Op == "AND" || both.Op == "OR")
	for i, operand := range syntax.Children(e) {
		columns := found.columns()
		inner := s.analyzeOperand(found, operand.(syntax.Expr))
		own.readsColumn = own.readsColumn || inner.readsColumn
		// A column may stand for an expression that fails, so one that SQLite might skip cannot be read up front.
		readsEarly := maySkip && i > 0 && found.columns() > columns
		found.fits = found.fits && !inner.mayBeIndexed && !readsEarly
	}
	return own
}

func (s *shortcuts) analyzeCall(found *analysis, e *syntax.Call) (own termInfo) {
	f := shortcut.FunctionOf(e)
	hasIndexedArgument, hasOtherCall, hasConstantDocument := false, false, false
	for i, arg := range e.Args {
		inner := s.analyzeOperand(found, arg)
		own.readsColumn = own.readsColumn || inner.readsColumn
		hasIndexedArgument = hasIndexedArgument || inner.mayBeIndexed
		hasOtherCall = hasOtherCall || inner.readsColumn && !inner.mayBeIndexed && !isInput(syntax.Bare(arg))
		hasConstantDocument = hasConstantDocument || !inner.readsColumn && f.TakesDocument(i)
	}
	if !own.readsColumn || !found.fits {
		return own
	}
	found.calls++
	found.onJSON = found.onJSON || f.TakesDocument(0) || f.Result.IsJSON()
	found.parsesConstant = found.parsesConstant || hasConstantDocument
	found.isCostly = found.isCostly || !shortcut.IsCheap(f)
	own.mayBeIndexed = !hasOtherCall && !s.ignoresIndexes && s.MayBeIndexed(e)
	// An index on part of a document cannot find what lies deeper.
	found.fits = !hasIndexedArgument || f.TakesDocument(0) && !f.Has(builtin.JSONSortKey)
	return own
}

// isInput reports whether SQLite must evaluate e and pass it in: a column, a parameter, or a constant such as a REAL,
// which a program might read differently.
func isInput(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Name, *syntax.Parameter:
		return true
	case *syntax.Literal:
		return !shortcut.Takes(e)
	case *syntax.Unary:
		_, isNumber := syntax.NumberOf(e)
		return isNumber && !shortcut.Takes(e)
	}
	return false
}

// numberOf returns -1 for a node that is not among the inputs.
func (found *analysis) numberOf(n syntax.Node) int {
	return slices.IndexFunc(found.inputs, func(input syntax.Expr) bool { return isSameInput(input, n) })
}

func isSameInput(input syntax.Expr, n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Name:
		name, isName := input.(*syntax.Name)
		return isName && name.Schema == n.Schema && name.Table == n.Table && name.Column == n.Column
	case *syntax.Parameter:
		param, isParam := input.(*syntax.Parameter)
		return isParam && param.Number == n.Number
	}
	return n == syntax.Node(input)
}

func (found *analysis) columns() (count int) {
	for _, input := range found.inputs {
		if _, isColumn := input.(*syntax.Name); isColumn {
			count++
		}
	}
	return count
}

// and returns the analysis of two conditions in a row. They fit together only if they read the same columns.
func (found *analysis) and(next analysis) analysis {
	both := *found
	both.inputs = slices.Clip(both.inputs)
	for _, input := range next.inputs {
		if both.numberOf(input) < 0 {
			both.inputs = append(both.inputs, input)
		}
	}
	both.calls += next.calls
	both.terms += next.terms + 1
	both.conditions++
	both.onJSON = both.onJSON || next.onJSON
	both.parsesConstant = both.parsesConstant || next.parsesConstant
	both.isCostly = both.isCostly || next.isCostly
	readsSame := both.columns() == found.columns() && both.columns() == next.columns()
	both.fits = next.fits && readsSame && both.isWithinLimits()
	return both
}

func (found *analysis) isWithinLimits() bool {
	return found.terms <= shortcut.MaxTerms && len(found.inputs) <= shortcut.MaxInputs
}

func (found *analysis) isWorthACall() bool {
	return found.fits && found.onJSON && (found.calls > 1 || found.parsesConstant)
}
