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

// ExpandRecordStars expands each * that includes a column which [CastRecordColumns] must cast.
func ExpandRecordStars(l *rewrite.Lowering, s *syntax.Select) {
	needsCast := func(c check.Column) bool { return c.Has(check.NeedsCast) }
	hasColumnToCast := func(r *check.Relation) bool { return r.IsFunction() && slices.ContainsFunc(r.Visible(), needsCast) }
	if info := l.Selects[s]; info != nil && slices.ContainsFunc(info.Relations, hasColumnToCast) {
		l.ExpandStars(s)
		for _, item := range s.Items {
			l.KeepName(item)
		}
	}
}

// CastRecordColumns adds a cast at each use of a column of jsonb_to_record whose type the function cannot produce, such
// as an array or an interval. The function returns JSON or text for it.
//
//	SELECT r.tags FROM jsonb_to_record(doc) r(tags text[])
//	SELECT pg_json_to_array('text', r.tags) FROM jsonb_to_record(doc) r(tags text[])
func CastRecordColumns(l *rewrite.Lowering, e *syntax.Name) syntax.Node {
	ref := l.References[e]
	if ref.Column == nil || !ref.Column.Has(check.NeedsCast) || !ref.Relation.IsFunction() {
		return e
	}
	t := ref.Column.Type
	if t.IsArray() {
		return l.Typed(syntax.NewCall("pg_json_to_array", syntax.NewString(t.Element().String()), e), t)
	}
	return l.Typed(casts.To(l, l.Typed(e, builtin.Text), t, t.String()), t)
}

// recordArgument returns the document to pass to jsonb_to_record or a relative.
func recordArgument(l *rewrite.Lowering, t *syntax.TableCall, callee check.Callee) syntax.Expr {
	last := len(t.Args) - 1
	doc := syntax.Bare(rewrite.Unlabelled(t.Args[last]))
	if callee.Param(last).Type == builtin.JSON {
		doc = syntax.NewCall("pg_json", doc)
	}
	// A function that returns a single record gives a row of NULLs for a NULL document.
	if callee.Native == helper.Record {
		return l.Fill("coalesce($1, '{}')", doc)
	}
	return doc
}
