package fuse

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// survey is what it would take to make a shortcut of an expression.
type survey struct {
	fits bool
	// inputs are its distinct columns, parameters and constants that SQLite must read.
	inputs []syntax.Expr
	// calls counts those that depend on a column.
	calls, terms, conditions int

	onJSON, parsesConstant, isCostly bool

	// isItem, if set, tells the names that are no inputs, but a gathering's element. Items counts those.
	isItem func(syntax.Node) bool
	items  int
}

// part is what a survey says of one term.
type part struct {
	readsColumn bool
	// mayBeIndexed is true if an index may hold just this, and SQLite must therefore see it.
	mayBeIndexed bool
}

func (s *shortcuts) survey(e syntax.Expr) survey {
	found := survey{fits: true}
	whole := s.surveyTerm(&found, e)
	found.fits = found.fits && whole.readsColumn && !whole.mayBeIndexed
	return found
}

func (s *shortcuts) surveyCondition(e syntax.Expr) survey {
	found := s.survey(e)
	found.fits = found.fits && shortcut.CanBeCondition(e) && !s.mayBeGroupKey(e)
	return found
}

// surveyOperand is surveyTerm for what is inside an expression.
func (s *shortcuts) surveyOperand(found *survey, e syntax.Expr) part {
	own := s.surveyTerm(found, e)
	if found.fits && own.readsColumn && s.mayBeGroupKey(e) {
		found.fits = false
	}
	return own
}

func (s *shortcuts) surveyTerm(found *survey, e syntax.Expr) (own part) {
	found.terms++
	if !found.isWithinLimits() {
		found.fits = false
		return own
	}
	if found.isItem != nil && found.isItem(e) {
		found.items++
		return part{readsColumn: true}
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
		return s.surveyTerm(found, e.X)
	case *syntax.Call:
		return s.surveyCall(found, e)
	default:
		return s.surveyOperator(found, e)
	}
	return own
}

func (s *shortcuts) surveyOperator(found *survey, e syntax.Expr) (own part) {
	both, isBinary := e.(*syntax.Binary)
	_, isIn := e.(*syntax.In)
	_, isBetween := e.(*syntax.Between)
	maySkip := isIn || isBetween || isBinary && (both.Op == "AND" || both.Op == "OR")
	for i, operand := range syntax.Children(e) {
		columns := found.columns()
		inner := s.surveyOperand(found, operand.(syntax.Expr))
		own.readsColumn = own.readsColumn || inner.readsColumn
		// A column may stand for an expression that fails, so one that SQLite might skip cannot be read up front.
		readsEarly := maySkip && i > 0 && found.columns() > columns
		found.fits = found.fits && !inner.mayBeIndexed && !readsEarly
	}
	return own
}

func (s *shortcuts) surveyCall(found *survey, e *syntax.Call) (own part) {
	f := shortcut.FunctionOf(e)
	hasIndexedArgument, hasOtherCall, hasConstantDocument := false, false, false
	for i, arg := range e.Args {
		inner := s.surveyOperand(found, arg)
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

// isInput also leaves to SQLite the constants that only it is sure to read as it does.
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
func (found *survey) numberOf(n syntax.Node) int {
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

func (found *survey) columns() (count int) {
	for _, input := range found.inputs {
		if _, isColumn := input.(*syntax.Name); isColumn {
			count++
		}
	}
	return count
}

// and returns the survey of two conditions in a row. They fit together only if they read the same columns.
func (found *survey) and(next survey) survey {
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

func (found *survey) isWithinLimits() bool {
	return found.terms <= shortcut.MaxTerms && len(found.inputs) <= shortcut.MaxInputs
}

func (found *survey) isWorthACall() bool {
	return found.fits && found.onJSON && (found.calls > 1 || found.parsesConstant)
}
