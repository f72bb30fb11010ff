package indexmatch

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// IndexedExprs finds the expressions with calls of ours that the indexes of a statement's tables hold. It reads each
// table's indexes once.
type IndexedExprs struct {
	*rewrite.Lowering
	// byTable has each table's indexed expressions by their meaning.
	byTable map[*check.StoredTable]map[string]indexedExpr
}

// NewIndexedExprs returns an [IndexedExprs] that has read no table yet.
func NewIndexedExprs(l *rewrite.Lowering) IndexedExprs {
	return IndexedExprs{l, map[*check.StoredTable]map[string]indexedExpr{}}
}

// HasIndexOn reports whether an index of the table has an expression with the meaning of e.
func (s IndexedExprs) HasIndexOn(table *check.StoredTable, e syntax.Expr) bool {
	_, found := s.exprsOf(table)[MeaningOf(e)]
	return found
}

// indexedExpr is the first expression with some meaning in a table's indexes, with all the spellings that they have for it.
type indexedExpr struct {
	syntax.Expr
	spellings []string
}

// exprsOf returns a table's indexed expressions by their meaning.
func (s IndexedExprs) exprsOf(table *check.StoredTable) map[string]indexedExpr {
	if found, known := s.byTable[table]; known || table.IsView {
		return found
	}
	found := map[string]indexedExpr{}
	s.byTable[table] = found
	for _, index := range s.IndexesOf(table, "jsonb_") {
		addSpellings(found, index)
	}
	return found
}

// addSpellings adds to found the outermost calls and casts of an index, and its comparisons.
func addSpellings(found map[string]indexedExpr, index *syntax.CreateIndex) {
	syntax.Walk(index, func(n syntax.Node) bool {
		binary, isBinary := n.(*syntax.Binary)
		_, isCall := n.(*syntax.Call)
		_, isCast := n.(*syntax.Cast)
		isComparison := isBinary && syntax.IsComparison(binary.Op)
		if !isCall && !isCast && !isComparison {
			return true
		}
		e := n.(syntax.Expr)
		meaning := MeaningOf(e)
		if meaning == "" {
			return true
		}
		entry := found[meaning]
		if entry.Expr == nil {
			entry.Expr = e
		}
		entry.spellings = append(entry.spellings, SpellingOf(e))
		found[meaning] = entry
		return isBinary
	})
}

// TableOf returns the table whose columns e reads, and a reference to each of those columns by its folded name. The
// table is nil unless e reads exactly one. It is nil for a large expression too, which keeps a pass that asks at every
// node from taking quadratic time.
func TableOf(l *rewrite.Lowering, e syntax.Expr) (*check.StoredTable, map[string]*syntax.Name) {
	const mostNodes = 200
	var only *check.Relation
	nodes, columns := 0, map[string]*syntax.Name{}
	syntax.Walk(e, func(n syntax.Node) bool {
		nodes++
		if name, ok := n.(*syntax.Name); ok {
			r := l.References[name].Relation
			if r == nil || only != nil && r != only {
				nodes = mostNodes // give up
			}
			only, columns[name.Column.Key()] = r, name
		}
		return nodes < mostNodes
	})
	if only == nil || nodes >= mostNodes {
		return nil, nil
	}
	return only.Stored(), columns
}
