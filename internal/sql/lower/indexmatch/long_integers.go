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

// This file is the part of useStoredSpellings for an index of version=2, in which 9223372036854775808 and
// 9223372036854775810 are the same REAL. That spelling finds the rows, and today's shows and compares the digits.
//
//	jsonb_cast(x, 'NUMERIC, version=2.1') = y
//	(jsonb_cast(x, 'NUMERIC, version=2') = jsonb_cast(y, 'NUMERIC, version=2') AND jsonb_cast(x, 'NUMERIC, version=2.1') = y)

// keepLongIntegers returns nil unless the stored spelling of one of n's operands would change its answer.
func (s Spellings) keepLongIntegers(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Item:
		if s.isRoundedInIndex(n.X) {
			return n
		}
	case *syntax.Call:
		readsDigits := n.Name.Is("pg_numeric_compare") || n.Name.Is("pg_numeric_key") || n.Name.Is("jsonb_cast")
		if readsDigits && s.hasRoundedOperand(n.Args...) {
			if stored, _ := s.stored(n); stored == nil {
				return n
			}
		}
	case *syntax.Binary:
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
func (s Spellings) isRoundedInIndex(e syntax.Expr) bool {
	if !strings.HasSuffix(optionsOf(e), casts.NumbersByValue) {
		return false
	}
	stored, _ := s.stored(e)
	return stored != nil && strings.HasSuffix(optionsOf(stored), casts.IntegersAsReal)
}

// optionsOf returns the last argument of a call of jsonb_cast or jsonb_evaluate.
func optionsOf(e syntax.Expr) (options string) {
	call, isCall := syntax.Bare(e).(*syntax.Call)
	if isCall && len(call.Args) > 0 && (call.Name.Is("jsonb_cast") || call.Name.Is("jsonb_evaluate")) {
		options, _ = syntax.StringOf(call.Args[len(call.Args)-1])
	}
	return options
}

func (s Spellings) hasRoundedOperand(operands ...syntax.Expr) bool {
	return slices.ContainsFunc(operands, s.isRoundedInIndex)
}

// comparesLongIntegers is true if one operand is rounded in an index, and another may be a long integer too.
func (s Spellings) comparesLongIntegers(operands ...syntax.Expr) bool {
	long := slices.DeleteFunc(slices.Clone(operands), func(e syntax.Expr) bool { return !s.mayBeLongInteger(e) })
	return len(long) > 1 && s.hasRoundedOperand(long...)
}

func (s Spellings) mayBeLongInteger(e syntax.Expr) bool {
	v := s.TypeInfoOf(e)
	isComputed := v.Type == builtin.Numeric && !v.Has(check.Stored) && casts.MayBeLongNumber(e)
	return isComputed || strings.HasSuffix(optionsOf(e), casts.NumbersByValue)
}

// asIndexed returns a copy of e that has the value which an index of version=2 would hold for it.
func (s Spellings) asIndexed(e syntax.Expr) syntax.Expr {
	switch {
	case s.isRoundedInIndex(e):
		stored, _ := s.stored(e)
		return stored
	case s.mayBeLongInteger(e):
		return syntax.NewCall("jsonb_cast", rewrite.CopyOf(s.Lowering, e), syntax.NewString("NUMERIC"+casts.IntegersAsReal))
	}
	return rewrite.CopyOf(s.Lowering, e)
}

var Mirrored = map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<="}
