package indexmatch

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// This file is the part of [UseStoredSpellings] for an index on a cast with version=2, which rounds 9223372036854775808
// and 9223372036854775810 to the same REAL. That spelling finds the rows, and the current one shows and compares the digits.
//
//	jsonb_cast(x, 'NUMERIC, version=2.1') = y
//	(jsonb_cast(x, 'NUMERIC, version=2') = jsonb_cast(y, 'NUMERIC, version=2') AND jsonb_cast(x, 'NUMERIC, version=2.1') = y)

// keepLongIntegers returns what must stand in n's place if the indexed spelling of an operand would change n's result.
// That is n itself where the index cannot help. It returns nil if respelling is harmless.
func (s IndexedExprs) keepLongIntegers(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Item:
		if s.isRoundedInIndex(n.X) {
			return n
		}
	case *syntax.Call:
		readsDigits := builtin.TraitsOf(n.Name.Key()).Has(builtin.ReadsAllDigits)
		if readsDigits && slices.ContainsFunc(n.Args, s.isRoundedInIndex) {
			if stored, _ := s.asStored(n); stored == nil {
				return n
			}
		}
	case *syntax.Binary:
		// The pass "long-numbers" has already made <, <=, > and >= exact.
		if Mirrored[n.Op] != "" || !syntax.IsComparison(n.Op) || !s.comparesLongIntegers(n.X, n.Y) {
			return nil
		}
		if n.Op != "=" && n.Op != "==" {
			return n
		}
		return s.Fill("($1 = $2 AND $3)", s.asIndexed(n.X), s.asIndexed(n.Y), n)
	case *syntax.In:
		if !s.isRoundedInIndex(n.X) || n.List != nil && !s.comparesLongIntegers(append([]syntax.Expr{n.X}, n.List...)...) {
			return nil
		}
		if n.Not || n.List == nil {
			return n
		}
		byIndex := &syntax.In{X: s.asIndexed(n.X)}
		for _, value := range n.List {
			byIndex.List = append(byIndex.List, s.asIndexed(value))
		}
		return s.Fill("($1 AND $2)", byIndex, n)
	}
	return nil
}

// isRoundedInIndex reports whether e is a cast to numeric that an index has only in version=2.
func (s IndexedExprs) isRoundedInIndex(e syntax.Expr) bool {
	if !strings.HasSuffix(optionsOf(e), casts.NumbersByValue) {
		return false
	}
	stored, _ := s.asStored(e)
	return stored != nil && strings.HasSuffix(optionsOf(stored), casts.IntegersAsReal)
}

// optionsOf returns the last argument of a call of jsonb_cast or jsonb_evaluate, or "" for any other expression.
func optionsOf(e syntax.Expr) (options string) {
	call, isCall := syntax.Bare(e).(*syntax.Call)
	if isCall && len(call.Args) > 0 && (call.Name.Is("jsonb_cast") || call.Name.Is("jsonb_evaluate")) {
		options, _ = syntax.StringOf(call.Args[len(call.Args)-1])
	}
	return options
}

// comparesLongIntegers reports whether one operand is rounded in an index, and another may be a long integer too.
func (s IndexedExprs) comparesLongIntegers(operands ...syntax.Expr) bool {
	long := slices.DeleteFunc(slices.Clone(operands), func(e syntax.Expr) bool { return !s.mayBeLongInteger(e) })
	return len(long) > 1 && slices.ContainsFunc(long, s.isRoundedInIndex)
}

func (s IndexedExprs) mayBeLongInteger(e syntax.Expr) bool {
	v := s.TypeInfoOf(e)
	isComputed := v.Type == builtin.Numeric && !v.Has(check.Stored) && casts.MayBeLongNumber(e)
	return isComputed || strings.HasSuffix(optionsOf(e), casts.NumbersByValue)
}

// asIndexed returns a copy of e that has the value which an index of version=2 would hold for it.
func (s IndexedExprs) asIndexed(e syntax.Expr) syntax.Expr {
	switch {
	case s.isRoundedInIndex(e):
		stored, _ := s.asStored(e)
		return stored
	case s.mayBeLongInteger(e):
		return syntax.NewCall("jsonb_cast", rewrite.CopyOf(s.Lowering, e), syntax.NewString("NUMERIC"+casts.IntegersAsReal))
	}
	return rewrite.CopyOf(s.Lowering, e)
}

// Mirrored maps each of <, <=, > and >= to the operator that means the same with its operands swapped.
var Mirrored = map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<="}
