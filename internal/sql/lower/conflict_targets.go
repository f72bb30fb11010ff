package lower

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// useStoredTargets has ON CONFLICT name an index as it is stored, even where the compiler has since corrected the expression.
//
//	ON CONFLICT (CAST(price AS REAL) / 2)      with a unique index on (price / 2)
//	ON CONFLICT (price / 2)
func (l *lowering) useStoredTargets() {
	visit(l, func(b *syntax.Insert) {
		for _, upsert := range b.Upserts {
			if hasChangedTarget(upsert) && l.Relations[b.Table].Stored() != nil {
				l.useStoredTarget(upsert, l.indexesOf(l.Relations[b.Table].Stored(), "UNIQUE"))
			}
		}
	})
}

func hasChangedTarget(upsert *syntax.Upsert) bool {
	isChanged := func(term *syntax.SortTerm) bool { return syntax.IsChanged(term) }
	return slices.ContainsFunc(upsert.Target, isChanged) || upsert.TargetWhere != nil && syntax.IsChanged(upsert.TargetWhere)
}

func (l *lowering) useStoredTarget(upsert *syntax.Upsert, indexes []*syntax.CreateIndex) {
	for _, text := range []func(syntax.Expr) string{spellingOf, l.gistOf} {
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

// setTargetsAside is for a pass that leaves an index as it is, and so must leave what names one.
func (l *lowering) setTargetsAside() (putBack func()) {
	aside := map[*syntax.Upsert]syntax.Upsert{}
	if has[*syntax.Upsert](l) {
		visit(l, func(upsert *syntax.Upsert) {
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

func spellingOf(e syntax.Expr) string { return describe(e, false) }

// gistOf describes an expression without the conversions that the compiler adds by itself.
func (l *lowering) gistOf(e syntax.Expr) string {
	return describe(syntax.Rewrite(copyOf(l, e), func(n syntax.Node) syntax.Node {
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
			if text, isString := syntax.StringOf(n); isString && shortNumber.MatchString(text) {
				return &syntax.Literal{Kind: syntax.NumberLiteral, Text: text}
			}
		}
		return n
	}), true)
}

// indexesOf returns those of a table's indexes that hold some text, as trees that can be put in the statement.
func (l *lowering) indexesOf(table *check.StoredTable, holding string) (indexes []*syntax.CreateIndex) {
	for _, definition := range l.catalog.Definitions(table.Table) {
		if strings.HasPrefix(definition, "CREATE TABLE") || !strings.Contains(definition, holding) {
			continue
		}
		tree, err := syntax.Parse(definition, syntax.Options{})
		if index, ok := tree.Root.(*syntax.CreateIndex); ok && err == nil {
			syntax.Detach(index)
			indexes = append(indexes, index)
		}
	}
	return indexes
}
