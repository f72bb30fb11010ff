package rewrite

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// ExpandStars gives a SELECT an item for each of its columns.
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

func (l *Lowering) starColumn(star *syntax.Star, ref check.Reference) syntax.Expr {
	if ref.Relation.Column(ref.Column.Name) != ref.Column {
		l.RefuseAt(star, "a * here, over two columns called "+sqltoken.QuoteName(ref.Column.Name), "give one an alias")
	}
	l.NameInFull(ref.Column)
	name := l.ColumnName(ref.Relation, ref.Column)
	if ref.Merged {
		name.Table = "" // so that an outer join gives whichever side has it
	}
	return name
}

// ItemFor returns the item that a term of ORDER BY, GROUP BY or DISTINCT ON gives by number or name, or nil.
// The stars of s must have been expanded.
func (l *Lowering) ItemFor(s *syntax.Select, key syntax.Expr) *syntax.Item {
	if at, isNumber := check.Position(key); isNumber && at < len(s.Items) {
		return s.Items[at]
	}
	named := l.References[syntax.Bare(key)].Item
	if named == nil {
		return nil
	}
	// Either may be a copy.
	at := slices.IndexFunc(s.Items, func(item *syntax.Item) bool { return item.Place() == named.Place() })
	if at < 0 {
		return nil
	}
	return s.Items[at]
}
