package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// QualifyReferences writes out the names that SQLite would take for something else.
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
		column := l.ColumnName(ref.Relation, ref.Column) // the e.* of json_agg(e.*)
		if conversion, found := l.Conversions[e]; found {
			l.Conversions[column] = conversion
		}
		return column
	})
}
