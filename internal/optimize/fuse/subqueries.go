package fuse

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ArraySubqueries makes a shortcut of each subquery that builds an array from the elements of another.
//
//	(SELECT jsonb_agg(f(e.value)) FROM jsonb_array_elements(doc) AS e WHERE g(e.value))
//	nullif(coalesce(pg_shortcut(doc, 'jsonb_agg(jsonb_array_elements(c1), f(item), g(item))'), (SELECT ...)), x'00')
func ArraySubqueries(l *rewrite.Lowering) {
	if !l.GroupsAsPrinted() {
		return
	}
	rewrite.Each(l, func(e *syntax.Subquery) syntax.Node {
		selection, aggregate := loneAggregate(e)
		if aggregate == nil {
			return e
		}
		from, isCall := selection.From.(*syntax.TableCall)
		if !isCall || len(from.Args) != 1 || l.Relations[from] == nil {
			return e
		}
		table, isOurs := helperOf(l, from)
		if !isOurs || len(table.Calls) != 1 {
			return e
		}
		array, value := from.Args[0], aggregate.Args[0]
		subquery := shortcut.ArraySubquery(string(aggregate.Name), table.Calls[0].Function, array, value, selection.Where)
		if subquery == nil {
			return e
		}
		s := &shortcuts{Lowering: l, ignoresIndexes: true}
		r := l.Relations[from]
		found := s.analyzeArraySubquery(check.Reference{Relation: r, Column: r.Column(table.Names[0])}, array, value, selection.Where)
		if !found.fits {
			return e
		}
		return orElse(s.call(subquery, &found), e)
	})
}

// loneAggregate returns the call of one argument that is all that a subquery selects, or nil.
func loneAggregate(e *syntax.Subquery) (*syntax.Select, *syntax.Call) {
	q := e.Query
	s, isSelect := q.Body.(*syntax.Select)
	if e.Exists || q.With != nil || q.OrderBy != nil || q.Limit != nil || !isSelect {
		return nil, nil
	}
	if len(s.Items) != 1 || s.Distinct || s.GroupBy != nil || s.Having != nil {
		return nil, nil
	}
	call, isCall := s.Items[0].X.(*syntax.Call)
	if !isCall || len(call.Args) != 1 || call.Distinct || call.OrderBy != nil || call.Filter != nil || call.Over != nil {
		return nil, nil
	}
	return s, call
}

func (s *shortcuts) analyzeArraySubquery(item check.Reference, array, value, test syntax.Expr) analysis {
	found := analysis{fits: true}
	hasColumn := s.analyzeTerm(&found, array).readsColumn
	ofArray := len(found.inputs)
	found.isItem = func(n syntax.Node) bool {
		name, isName := n.(*syntax.Name)
		return isName && s.References[name].Relation == item.Relation && s.References[name].Column == item.Column
	}
	s.analyzeTerm(&found, value)
	isOwnAggregate := found.items > 0 // SQLite gives any other to the query outside
	for _, term := range rewrite.AppendConjuncts(nil, test) {
		items := found.items
		found.terms++ // its AND
		s.analyzeTerm(&found, term)
		isTestedInLoop := found.items > items // SQLite tests any other first, even if there are no elements
		found.fits = found.fits && shortcut.CanBeCondition(term) && isTestedInLoop
	}
	for i, input := range found.inputs {
		if _, isColumn := input.(*syntax.Name); isColumn {
			r := s.References[input].Relation
			// Only the array is sure to be read, and any column but a table's own might fail.
			cannotFail := i < ofArray || s.TypeInfoOf(input).Has(check.Stored)
			found.fits = found.fits && r != nil && r != item.Relation && cannotFail
		}
	}
	found.fits = found.fits && hasColumn && isOwnAggregate
	return found
}
