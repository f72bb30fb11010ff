package tablefunc

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ExpandRecordStars writes out each * that holds a column for convertLateColumns.
func ExpandRecordStars(l *rewrite.Lowering) {
	rewrite.Visit(l, func(s *syntax.Select) {
		needsCast := func(c check.Column) bool { return c.Has(check.NeedsCast) }
		hasColumnToCast := func(r *check.Relation) bool { return r.IsFunction() && slices.ContainsFunc(r.Visible(), needsCast) }
		if info := l.Selects[s]; info != nil && slices.ContainsFunc(info.Relations, hasColumnToCast) {
			l.ExpandStars(s)
			for _, item := range s.Items {
				l.KeepName(item)
			}
		}
	})
}

// CastRecordColumns gives a record's column the array or the interval that its function cannot make.
//
//	SELECT r.tags FROM jsonb_to_record(doc) r(tags text[])
//	SELECT pg_json_to_array('text', r.tags) FROM jsonb_to_record(doc) r(tags jsonb)
func CastRecordColumns(l *rewrite.Lowering) {
	rewrite.Each(l, func(e *syntax.Name) syntax.Node {
		ref := l.References[e]
		if ref.Column == nil || !ref.Column.Has(check.NeedsCast) || !ref.Relation.IsFunction() {
			return e
		}
		t := ref.Column.Type
		if t.IsArray() {
			return l.Typed(syntax.NewCall("pg_json_to_array", syntax.NewString(t.Element().String()), e), t)
		}
		return l.Typed(casts.To(l, l.Typed(e, builtin.Text), t, t.String()), t)
	})
}

// recordArgument returns the document of jsonb_to_record or a relative. One record is a row even if that is NULL.
func recordArgument(l *rewrite.Lowering, t *syntax.TableCall, callee check.Callee) syntax.Expr {
	last := len(t.Args) - 1
	doc := syntax.Bare(rewrite.Unlabelled(t.Args[last]))
	if callee.Param(last).Type == builtin.JSON {
		doc = syntax.NewCall("pg_json", doc)
	}
	if callee.Native == helper.Record {
		return l.Fill("coalesce($1, '{}')", doc)
	}
	return doc
}
