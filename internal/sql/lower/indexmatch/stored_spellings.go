package indexmatch

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// UseStoredSpellings writes an expression as an index of its table has it.
//
//	jsonb_cast(x, 'NUMERIC, version=2.1') < 20                           with an index on jsonb_cast(x, 'DECIMAL')
//	(jsonb_cast(x, 'DECIMAL') < 20 OR jsonb_cast(x, 'DECIMAL') >= '') AND jsonb_cast(x, 'NUMERIC, version=2.1') < 20
//
// A cast without a version gives some numbers as text. So a comparison that uses one also accepts all text, and then
// tests again with the current spelling.
func UseStoredSpellings(l *rewrite.Lowering) {
	if l.DefinesTableOrIndex() {
		return
	}
	s := NewIndexedExprs(l)
	for _, r := range l.Relations {
		if r.IsRead() && r.Stored() != nil && len(s.exprsOf(r.Stored())) > 0 {
			l.Statement = syntax.Replace(l.Statement, s.respell)
			return
		}
	}
}

// respell is a function for [syntax.Replace] that gives n its indexed spelling.
func (s IndexedExprs) respell(n syntax.Node) syntax.Node {
	if kept := s.keepLongIntegers(n); kept != nil {
		return kept
	}
	switch n := n.(type) {
	case *syntax.Upsert:
		if len(n.Target) > 0 && n.Target[0].Place().End == 0 {
			return n // MatchConflictTargets has already copied the target from its index
		}
	case *syntax.Call, *syntax.Cast:
		if stored, _ := s.asStored(n.(syntax.Expr)); stored != nil {
			return stored
		}
	case *syntax.Binary:
		if !syntax.IsComparison(n.Op) {
			return nil
		}
		if stored, differs := s.asStored(n); stored != nil && !differs {
			return stored
		}
		if !strings.HasPrefix(n.Op, "IS") {
			return s.checkedAgain(n, &n.X, &n.Y)
		}
	case *syntax.Between:
		return s.checkedAgain(n, &n.X)
	case *syntax.In:
		return s.checkedAgain(n, &n.X)
	}
	return nil
}

// checkedAgain rewrites a comparison in which an operand is indexed in a spelling that may give another result. The
// indexed spelling finds the rows, and the original comparison tests them. It returns nil if there is no such operand.
func (s IndexedExprs) checkedAgain(comparison syntax.Expr, operands ...*syntax.Expr) syntax.Node {
	for _, operand := range operands {
		stored, differs := s.asStored(*operand)
		if !differs {
			continue
		}
		// Copy the comparison with the indexed spelling in the operand's place.
		current := *operand
		*operand = stored
		byIndex := rewrite.CopyOf(s.Lowering, comparison)
		*operand = current
		if passesText(comparison, operand) {
			return s.Fill("($1 AND $2)", byIndex, comparison) // without the OR, it can match the WHERE of a partial index
		}
		return s.Fill("(($1 OR $2 >= '') AND $3)", byIndex, stored, comparison)
	}
	return nil
}

// passesText reports whether a comparison of operand with a number holds for any text, which SQLite puts after all numbers.
func passesText(comparison syntax.Expr, operand *syntax.Expr) bool {
	binary, ok := comparison.(*syntax.Binary)
	if !ok || operand != &binary.X || !slices.Contains([]string{">", ">=", "<>", "!="}, binary.Op) {
		return false
	}
	literal, isLiteral := binary.Y.(*syntax.Literal)
	return isLiteral && literal.Kind == syntax.NumberLiteral
}

// asStored returns e as an index spells it, or nil if no index has it. The result differs is true if one spelling has a
// version that the other lacks, so that they may give different values.
func (s IndexedExprs) asStored(e syntax.Expr) (_ syntax.Expr, differs bool) {
	table, columns := TableOf(s.Lowering, e)
	if table == nil || len(s.exprsOf(table)) == 0 {
		return nil, false
	}
	spelling := SpellingOf(e)
	found, isIndexed := s.exprsOf(table)[MeaningOf(e)]
	if !isIndexed {
		return nil, false
	}
	if slices.Contains(found.spellings, spelling) {
		return e, false
	}
	// The index names its columns bare. The query's own references take their place.
	respelled := syntax.Replace(rewrite.CopyOf(s.Lowering, found.Expr), func(n syntax.Node) syntax.Node {
		if name, ok := n.(*syntax.Name); ok {
			return rewrite.CopyOf(s.Lowering, columns[name.Column.Key()])
		}
		return nil
	})
	s.Inherit(e, respelled)
	differs = strings.Count(spelling, ", version=") != strings.Count(found.spellings[0], ", version=")
	return respelled, differs
}
