package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// QualifyReferences writes as "table"."column" each name that SQLite would resolve differently from the checker, such
// as the alias of a function that stands for its only column.
//
//	SELECT e, value FROM t, jsonb_path_query(doc, '$[*]') e
//	SELECT "e"."value", "t"."value" FROM t, jsonb_path_query(doc, '$[*]') e
func QualifyReferences(l *rewrite.Lowering) {
	rewrite.Visit(l, func(e *syntax.Name) {
		if l.References[e].Respell {
			l.Qualify(e)
		}
	})
	rewrite.Each(l, func(e *syntax.Star) syntax.Node {
		ref := l.References[e]
		if !ref.Respell {
			return e
		}
		return l.HandOver(e, l.ColumnName(ref.Relation, ref.Column)) // the e.* of json_agg(e.*)
	})
}
