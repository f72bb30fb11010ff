package rewrite

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// ExpandStars replaces each * in a select list with the columns that it stands for.
func (l *Lowering) ExpandStars(s *syntax.Select) {
	info := l.Selects[s]
	if !info.HasStars {
		return
	}
	var items []*syntax.Item
	for _, item := range s.Items {
		star, isStar := item.X.(*syntax.Star)
		if !isStar {
			items = append(items, item)
			continue
		}
		if l.Stars[star] == nil {
			l.RefuseAt(star, "a * here, over a table whose columns are not known", "name the columns")
		}
		for _, ref := range l.Stars[star] {
			items = append(items, &syntax.Item{X: l.starColumn(star, ref)})
		}
	}
	s.Items, info.HasStars = items, false
	s.Remake()
}

// FixOrderOfStars makes the columns of a SELECT independent of the order of its tables, and reports whether it could.
// Unlike [Lowering.ExpandStars] it never fails, and a view still shows a column that is added to its table later.
//
//	SELECT * FROM a, b
//	SELECT a.*, b.* FROM a, b
func (l *Lowering) FixOrderOfStars(s *syntax.Select) bool {
	if !slices.ContainsFunc(s.Items, isUnqualifiedStar) {
		return true
	}
	tables, isPlain := l.appendPlainTables(nil, s.From)
	if !isPlain {
		return false
	}
	var items []*syntax.Item
	for _, item := range s.Items {
		if !isUnqualifiedStar(item) {
			items = append(items, item)
			continue
		}
		star := item.X.(*syntax.Star)
		for _, r := range tables {
			own := &syntax.Star{Table: l.Qualifier(r)}
			l.Stars[own] = slices.DeleteFunc(slices.Clone(l.Stars[star]), func(ref check.Reference) bool { return ref.Relation != r })
			items = append(items, &syntax.Item{X: own})
		}
	}
	s.Items = items
	s.Remake()
	return true
}

func isUnqualifiedStar(item *syntax.Item) bool {
	star, isStar := item.X.(*syntax.Star)
	return isStar && star.Table == ""
}

// appendPlainTables lists the tables of a FROM. They are not plain if a join merges columns, or if two have one name.
func (l *Lowering) appendPlainTables(tables []*check.Relation, t syntax.Table) (_ []*check.Relation, isPlain bool) {
	if join, isJoin := t.(*syntax.Join); isJoin {
		if tables, isPlain = l.appendPlainTables(tables, join.Left); !isPlain || join.MergesColumns() {
			return nil, false
		}
		return l.appendPlainTables(tables, join.Right)
	}
	r := l.Relations[t]
	hasSameName := func(other *check.Relation) bool { return r.Name != "" && sqltoken.SameName(r.Name, other.Name) }
	return append(tables, r), r != nil && !slices.ContainsFunc(tables, hasSameName)
}

// starColumn returns a reference to one of the columns of a *.
func (l *Lowering) starColumn(star *syntax.Star, ref check.Reference) syntax.Expr {
	if ref.Relation.Column(ref.Column.Name) != ref.Column {
		l.RefuseAt(star, "a * here, over two columns called "+sqltoken.QuoteName(ref.Column.Name), "give one an alias")
	}
	l.RequireName(ref.Column)
	name := l.ColumnName(ref.Relation, ref.Column)
	if ref.Merged {
		name.Table = "" // so that an outer join gives whichever side has it
	}
	return name
}

// ItemFor returns the item of s that a term of ORDER BY or GROUP BY refers to by number or by alias, or nil.
// For a number it first expands the stars of s, so that there is an item for each column.
func (l *Lowering) ItemFor(s *syntax.Select, term syntax.Expr) *syntax.Item {
	if _, isNumber := check.Position(term); isNumber {
		l.ExpandStars(s)
	}
	return l.itemAmong(s.Items, term)
}

func (l *Lowering) itemAmong(items []*syntax.Item, term syntax.Expr) *syntax.Item {
	if at, isNumber := check.Position(term); isNumber && at < len(items) {
		return items[at]
	}
	named := l.References[syntax.Bare(term)].Item
	if named == nil {
		return nil
	}
	// The item may have been copied since the checker saw it, so it is known by its place in the source.
	at := slices.IndexFunc(items, func(item *syntax.Item) bool { return item.Place() == named.Place() })
	if at < 0 {
		return nil
	}
	return items[at]
}
