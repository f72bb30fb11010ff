package indexmatch

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// MatchConflictTargets writes the target of ON CONFLICT as its unique index is stored. SQLite rejects a target that
// matches no index, and the release that made the index may have compiled the expression differently.
//
//	ON CONFLICT (CAST(price AS REAL) / 2)      with a unique index on (price / 2)
//	ON CONFLICT (price / 2)
func MatchConflictTargets(l *rewrite.Lowering, b *syntax.Insert) {
	for _, upsert := range b.Upserts {
		if hasChangedTarget(upsert) && l.Relations[b.Table].Stored() != nil {
			useStoredTarget(l, upsert, l.IndexesOf(l.Relations[b.Table].Stored(), "UNIQUE"))
		}
	}
}

func hasChangedTarget(upsert *syntax.Upsert) bool {
	isChanged := func(term *syntax.SortTerm) bool { return syntax.IsChanged(term) }
	return slices.ContainsFunc(upsert.Target, isChanged) || upsert.TargetWhere != nil && syntax.IsChanged(upsert.TargetWhere)
}

// useStoredTarget copies the terms of the first index that matches the target: by spelling if any does, and otherwise loosely.
func useStoredTarget(l *rewrite.Lowering, upsert *syntax.Upsert, indexes []*syntax.CreateIndex) {
	for _, text := range []func(syntax.Expr) string{SpellingOf, rewrite.Bind(l, looseMeaningOf)} {
		same := func(a, b syntax.Expr) bool { return text(a) != "" && text(a) == text(b) }
		sameTerm := func(a, b *syntax.SortTerm) bool { return same(a.X, b.X) }
		for _, index := range indexes {
			sameRows := index.Where == nil || upsert.TargetWhere != nil && same(index.Where, upsert.TargetWhere)
			if index.Unique && sameRows && slices.EqualFunc(index.Terms, upsert.Target, sameTerm) {
				upsert.Target, upsert.TargetWhere = index.Terms, index.Where
				upsert.Remake()
				return
			}
		}
	}
}

// looseMeaningOf is [MeaningOf] without the conversions that the compiler adds by itself.
func looseMeaningOf(l *rewrite.Lowering, e syntax.Expr) string {
	return MeaningOf(syntax.Rewrite(rewrite.CopyOf(l, e), func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Cast:
			if n.Type == "REAL" {
				return n.X
			}
		case *syntax.Call:
			if operand, conversion := castIn(n); strings.HasPrefix(conversion, "JSONB FROM") {
				return operand
			}
		case *syntax.Literal:
			if text, isString := syntax.StringOf(n); isString && casts.ShortNumber.MatchString(text) {
				return &syntax.Literal{Kind: syntax.NumberLiteral, Text: text}
			}
		}
		return n
	}))
}

// SetTargetsAside removes the target of each ON CONFLICT from the tree until putBack is called. A pass that does not
// change the expressions of indexes uses it, so that the targets still match them.
//
//	defer indexmatch.SetTargetsAside(l)()
func SetTargetsAside(l *rewrite.Lowering) (putBack func()) {
	aside := map[*syntax.Upsert]syntax.Upsert{}
	if rewrite.Has[*syntax.Upsert](l) {
		rewrite.Visit(l, func(upsert *syntax.Upsert) {
			aside[upsert] = *upsert
			upsert.Target, upsert.TargetWhere = nil, nil
		})
	}
	return func() {
		for upsert, before := range aside {
			upsert.Target, upsert.TargetWhere = before.Target, before.TargetWhere
		}
	}
}
