package ddl

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/ginmarker"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerGinIndex keeps only the terms of a gin index that are documents, and records their operator classes for
// [MarkGinIndex]. It leaves an index with no such term to [DropIndexOptions].
//
//	CREATE INDEX i ON t USING gin (tenant, doc jsonb_path_ops) WHERE live
//	CREATE INDEX i ON t (doc jsonb_path_ops) WHERE live
func LowerGinIndex(l *rewrite.Lowering, definition *syntax.CreateIndex) {
	if !definition.Method.Is("gin") || definition.Unique || definition != l.Statement {
		return
	}
	var documents []*syntax.SortTerm
	for _, term := range definition.Terms {
		if class := classOf(l, term); class != "" {
			documents, l.GinClasses = append(documents, term), append(l.GinClasses, class)
		}
	}
	if documents != nil {
		definition.Terms, definition.Method, definition.Include = documents, "", nil
		definition.Remake()
	}
}

// classOf returns the operator class of a term that is a document, and "" for any other. With strict types, text counts
// as a document only if the user has given it a class.
func classOf(l *rewrite.Lowering, term *syntax.SortTerm) ginmarker.Class {
	if term.Class != "" {
		class := ginmarker.Class(strings.ToLower(term.Class.Name()))
		if class != ginmarker.WithKeys && class != ginmarker.ValuesOnly {
			return ""
		}
		return class
	}
	t := l.TypeOf(term.X)
	_, isColumn := syntax.Bare(term.X).(*syntax.Name)
	mayBeDocument := slices.Contains([]builtin.Type{builtin.Any, builtin.Blob, builtin.Text}, t)
	if t.IsJSON() || !l.Rules.StrictTypes && mayBeDocument || isColumn && t == builtin.Any && isUndeclared(l, term.X) {
		return ginmarker.WithKeys
	}
	return ""
}

// isUndeclared reports whether a column was declared with no type, as opposed to one that we do not know, such as tsvector.
func isUndeclared(l *rewrite.Lowering, e syntax.Expr) bool {
	column := l.References[syntax.Bare(e)].Column
	return column == nil || column.Declared == ""
}

// MarkGinIndex adds the false condition by which a gin index is recognized in the schema. SQLite's own index then stays empty.
//
//	CREATE INDEX i ON t (doc) WHERE live
//	CREATE INDEX i ON t (doc) WHERE 'gin jsonb_path_ops' = '' AND (live)
func MarkGinIndex(l *rewrite.Lowering) {
	ginmarker.Mark(l.Statement.(*syntax.CreateIndex), l.GinClasses)
}
