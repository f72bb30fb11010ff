package indexmatch

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// UseStoredSpellings writes an expression as an index of its table has it, since SQLite matches indexes by their text.
//
//	jsonb_cast(x, 'NUMERIC, version=2.1') < 20                           with an index on jsonb_cast(x, 'DECIMAL')
//	(jsonb_cast(x, 'DECIMAL') < 20 OR jsonb_cast(x, 'DECIMAL') >= '') AND jsonb_cast(x, 'NUMERIC, version=2.1') < 20
//
// A spelling without a version holds some numbers as text, so a comparison finds those too and checks again.
func UseStoredSpellings(l *rewrite.Lowering) {
	switch l.Statement.(type) {
	case *syntax.CreateIndex, *syntax.CreateTable, *syntax.AlterTable:
		return
	}
	s := Spellings{Lowering: l, ByTable: map[*check.StoredTable]map[string]StoredExpr{}}
	for _, r := range l.Relations {
		if r.IsRead() && r.Stored() != nil && len(s.Indexed(r.Stored())) > 0 {
			l.Statement = syntax.Replace(l.Statement, s.respell)
			return
		}
	}
}

type Spellings struct {
	*rewrite.Lowering
	// byTable has each table's indexed expressions by their meaning.
	ByTable map[*check.StoredTable]map[string]StoredExpr
}

// StoredExpr is part of an index. Its spelling passes over only what SQLite does too.
type StoredExpr struct {
	syntax.Expr
	spellings []string
}

func (s Spellings) respell(n syntax.Node) syntax.Node {
	if kept := s.keepLongIntegers(n); kept != nil {
		return kept
	}
	switch n := n.(type) {
	case *syntax.Upsert:
		if len(n.Target) > 0 && n.Target[0].Place().End == 0 {
			return n // useStoredTargets has been here
		}
	case *syntax.Call, *syntax.Cast:
		if stored, _ := s.stored(n.(syntax.Expr)); stored != nil {
			return stored
		}
	case *syntax.Binary:
		if !syntax.IsComparison(n.Op) {
			return nil
		}
		if stored, differs := s.stored(n); stored != nil && !differs {
			return stored
		}
		if n.Op[0] != 'I' {
			return s.checkedAgain(n, &n.X, &n.Y)
		}
	case *syntax.Between:
		return s.checkedAgain(n, &n.X)
	case *syntax.In:
		return s.checkedAgain(n, &n.X)
	}
	return nil
}

// checkedAgain returns nil unless an operand is indexed in a spelling that gives other results.
func (s Spellings) checkedAgain(comparison syntax.Expr, operands ...*syntax.Expr) syntax.Node {
	for _, operand := range operands {
		stored, differs := s.stored(*operand)
		if !differs {
			continue
		}
		current := *operand
		*operand = stored
		byIndex := rewrite.CopyOf(s.Lowering, comparison)
		*operand = current
		if passesText(comparison, operand) {
			return s.Fill("($1 AND $2)", byIndex, comparison) // which a partial index can match
		}
		return s.Fill("(($1 OR $2 >= '') AND $3)", byIndex, stored, comparison)
	}
	return nil
}

// passesText reports whether a comparison with a number holds for any text, which SQLite puts after all numbers.
func passesText(comparison syntax.Expr, operand *syntax.Expr) bool {
	binary, ok := comparison.(*syntax.Binary)
	if !ok || operand != &binary.X || !slices.Contains([]string{">", ">=", "<>", "!="}, binary.Op) {
		return false
	}
	literal, isLiteral := binary.Y.(*syntax.Literal)
	return isLiteral && literal.Kind == syntax.NumberLiteral
}

// stored returns e as an index spells it, or nil if none has it.
func (s Spellings) stored(e syntax.Expr) (_ syntax.Expr, differs bool) {
	columns := map[string]*syntax.Name{}
	table := s.TableOf(e, columns)
	if table == nil || len(s.Indexed(table)) == 0 {
		return nil, false
	}
	spelling := SpellingOf(e)
	found, isIndexed := s.Indexed(table)[Describe(e, true)]
	if !isIndexed {
		return nil, false
	}
	if slices.Contains(found.spellings, spelling) {
		return e, false
	}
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

// TableOf returns the one table whose columns e reads, and gathers them. It gives up on a large expression.
func (s Spellings) TableOf(e syntax.Expr, columns map[string]*syntax.Name) *check.StoredTable {
	const mostNodes = 200
	var only *check.Relation
	nodes := 0
	syntax.Walk(e, func(n syntax.Node) bool {
		nodes++
		if name, ok := n.(*syntax.Name); ok {
			r := s.References[name].Relation
			if r == nil || only != nil && r != only {
				nodes = mostNodes
			}
			only, columns[name.Column.Key()] = r, name
		}
		return nodes < mostNodes
	})
	if only == nil || nodes >= mostNodes {
		return nil
	}
	return only.Stored()
}

func (s Spellings) Indexed(table *check.StoredTable) map[string]StoredExpr {
	if found, known := s.ByTable[table]; known || table.IsView {
		return found
	}
	found := map[string]StoredExpr{}
	s.ByTable[table] = found
	for _, index := range s.IndexesOf(table, "jsonb_") {
		addSpellings(found, index)
	}
	return found
}

// addSpellings takes the outermost calls and casts, and the comparisons of them.
func addSpellings(found map[string]StoredExpr, index *syntax.CreateIndex) {
	syntax.Walk(index, func(n syntax.Node) bool {
		binary, isBinary := n.(*syntax.Binary)
		_, isCall := n.(*syntax.Call)
		_, isCast := n.(*syntax.Cast)
		isComparison := isBinary && syntax.IsComparison(binary.Op)
		if !isCall && !isCast && !isComparison {
			return true
		}
		e := n.(syntax.Expr)
		meaning := Describe(e, true)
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
