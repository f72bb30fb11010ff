package lower

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
)

// takeGinIndex keeps the terms of a gin index that are documents. It leaves one that has none as it is.
//
//	CREATE INDEX i ON t USING gin (tenant, doc jsonb_path_ops) WHERE live
//	CREATE INDEX i ON t (doc) WHERE 'gin jsonb_path_ops' = '' AND (live)
func (l *lowering) takeGinIndex(definition *syntax.CreateIndex) {
	if !definition.Method.Is("gin") || definition.Unique || definition != l.root {
		return
	}
	var documents []*syntax.SortTerm
	for _, term := range definition.Terms {
		if class := l.classOf(term); class != "" {
			documents, l.ginClasses = append(documents, term), append(l.ginClasses, class)
		}
	}
	if documents != nil {
		definition.Terms, definition.Method, definition.Include = documents, "", nil
		definition.Remake()
	}
}

// classOf returns none for what is not a document. Under postgres18, text is one only if a class says so.
func (l *lowering) classOf(term *syntax.SortTerm) index.Class {
	if term.Class != "" {
		class := index.Class(strings.ToLower(term.Class.Name()))
		if class != index.WithKeys && class != index.ValuesOnly {
			return ""
		}
		return class
	}
	t := l.TypeOf(term.X)
	_, isColumn := syntax.Bare(term.X).(*syntax.Name)
	mayBeDocument := slices.Contains([]builtin.Type{builtin.Any, builtin.Blob, builtin.Text}, t)
	if t.IsJSON() || !l.isExact() && mayBeDocument || isColumn && t == builtin.Any && l.isUndeclared(term.X) {
		return index.WithKeys
	}
	return ""
}

// isUndeclared tells a column without a type from one of a type that we do not know, such as tsvector.
func (l *lowering) isUndeclared(e syntax.Expr) bool {
	column := l.References[syntax.Bare(e)].Column
	return column == nil || column.Declared == ""
}

// markGinIndex comes last, so that no pass takes the mark for a condition.
func (l *lowering) markGinIndex() { index.Mark(l.root.(*syntax.CreateIndex), l.ginClasses) }

func definesGinIndex(l *lowering) bool { return l.ginClasses != nil }
