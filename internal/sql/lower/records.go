package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// nameLateColumns writes out each * that holds a column for convertLateColumns.
func (l *lowering) nameLateColumns() {
	visit(l, func(s *syntax.Select) {
		isLate := func(c check.Column) bool { return c.Has(check.Late) }
		hasLate := func(r *check.Relation) bool { return r.IsFunction() && slices.ContainsFunc(r.Visible(), isLate) }
		if info := l.Selects[s]; info != nil && slices.ContainsFunc(info.Relations, hasLate) {
			l.expandStars(s)
			for _, item := range s.Items {
				l.keepName(item)
			}
		}
	})
}

// convertLateColumns gives a record's column the array or the interval that its function cannot make.
//
//	SELECT r.tags FROM jsonb_to_record(doc) r(tags text[])
//	SELECT pg_json_to_array('text', r.tags) FROM jsonb_to_record(doc) r(tags jsonb)
func (l *lowering) convertLateColumns() {
	rewrite(l, func(e *syntax.Name) syntax.Node {
		ref := l.References[e]
		if ref.Column == nil || !ref.Column.Has(check.Late) || !ref.Relation.IsFunction() {
			return e
		}
		t := ref.Column.Type
		if t.IsArray() {
			return l.typed(syntax.NewCall("pg_json_to_array", syntax.NewString(t.Element().String()), e), t)
		}
		return l.typed(l.cast(l.typed(e, builtin.Text), t, t.String()), t)
	})
}

// recordArgument returns the document of jsonb_to_record or a relative. One record is a row even if that is NULL.
func (l *lowering) recordArgument(t *syntax.TableCall, callee check.Callee) syntax.Expr {
	last := len(t.Args) - 1
	doc := syntax.Bare(unlabelled(t.Args[last]))
	if callee.Param(last).Type == builtin.JSON {
		doc = syntax.NewCall("pg_json", doc)
	}
	if callee.Native == helper.Record {
		return l.fill("coalesce($1, '{}')", doc)
	}
	return doc
}
