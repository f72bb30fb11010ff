package fuse

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// SQLite tests a condition on the keys of a GROUP BY or a PARTITION BY before it aggregates, which spares the
// other rows their errors. It knows a key by its text, so a key may be a shortcut, but never part of one.
//
//	SELECT sum((e->>'v')::int) FROM ... GROUP BY e->>'kind' HAVING e->>'kind' = 'number'

// groupKeys returns the spellings of a selection's keys.
func groupKeys(l *rewrite.Lowering, selection *syntax.Select) (keys []string) {
	for _, term := range selection.GroupBy {
		keys = append(keys, indexmatch.SpellingOf(groupedBy(l, selection, term)))
	}
	addPartitions := func(n syntax.Node) bool {
		if window, isWindow := n.(*syntax.Window); isWindow {
			for _, term := range window.PartitionBy {
				keys = append(keys, indexmatch.SpellingOf(term))
			}
		}
		_, isQuery := n.(*syntax.Query)
		return !isQuery
	}
	for _, item := range selection.Items {
		syntax.Walk(item, addPartitions)
	}
	for _, window := range selection.Windows {
		syntax.Walk(window, addPartitions)
	}
	return keys
}

// groupedBy returns what a term stands for, which may be a result's name or number.
func groupedBy(l *rewrite.Lowering, selection *syntax.Select, term syntax.Expr) syntax.Expr {
	if item := l.References[syntax.Bare(term)].Item; item != nil {
		return item.X
	}
	text, _ := syntax.NumberOf(term)
	if number, _ := strconv.Atoi(text); 1 <= number && number <= len(selection.Items) {
		return selection.Items[number-1].X
	}
	return term
}

// mayBeGroupKey reports whether e may be one of the keys. Two expressions that have no spelling count as the same.
func (s *shortcuts) mayBeGroupKey(e syntax.Expr) bool {
	return len(s.keys) > 0 && slices.Contains(s.keys, indexmatch.SpellingOf(e))
}
