package ddl

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropIndexOptions removes the options of an index that SQLite lacks and that change no answer. It leaves a method that
// it does not know, for the pass "leftover-syntax" to refuse.
//
//	CREATE INDEX i ON t USING btree (a text_pattern_ops, b DESC NULLS LAST) INCLUDE (c)
//	CREATE INDEX i ON t (a, b DESC)
func DropIndexOptions(l *rewrite.Lowering, index *syntax.CreateIndex) {
	if l.Rules.PostgresTables && !index.Unique && slices.ContainsFunc([]string{"gin", "gist"}, index.Method.Is) {
		// This index is not on JSON, so no query could use it. An empty one costs nothing, and keeps the name for DROP INDEX.
		index.Where = syntax.NewInt(0)
	} else if index.Method != "" && !slices.ContainsFunc([]string{"btree", "hash", "brin"}, index.Method.Is) {
		return
	}
	if index.Method != "" || index.Include != nil {
		index.Method, index.Include = "", nil
		index.Remake()
	}
	for _, term := range index.Terms {
		if term.Class != "" || term.Nulls != "" {
			term.Class, term.Nulls = "", ""
			term.Remake()
		}
	}
}

// NameIndex gives an index without a name the one that PostgreSQL would.
//
//	CREATE INDEX ON t (a, b) INCLUDE (c)
//	CREATE INDEX "t_a_b_c_idx" ON t (a, b) INCLUDE (c)
func NameIndex(l *rewrite.Lowering, index *syntax.CreateIndex) {
	if index.Name == "" {
		index.Name = nameFor(l, index)
		index.Remake()
	}
}

// nameFor joins the names of the table and the terms, and adds a number if the table has an index of that name.
func nameFor(l *rewrite.Lowering, index *syntax.CreateIndex) syntax.Ident {
	var parts []syntax.Ident
	for _, term := range index.Terms {
		switch x := syntax.Bare(term.X).(type) {
		case *syntax.Name:
			parts = append(parts, x.Column)
		case *syntax.Call:
			parts = append(parts, x.Name)
		default:
			parts = append(parts, "expr")
		}
	}
	stem := syntax.ImpliedName(index.Table.Name.NameIn(l.Dialect), append(parts, index.Include...), "idx")
	_, others := l.DefinitionsOf(l.Relations[index.Table].Stored())
	name := stem
	for n := 1; slices.ContainsFunc(others, func(other *syntax.CreateIndex) bool { return other.Name.Is(name) }); n++ {
		name = stem + strconv.Itoa(n)
	}
	return syntax.Quote(name)
}
