package indexmatch

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// UsePostgresGetters lets a query in postgres18 search an index that was made in the dialect postgres. The two compile
// the getters ->, ->>, #> and #>> to different functions.
//
//	pg_jsonb_get_text(doc, 'k') = 'x'                      with an index on CAST(jsonb_get_text(doc, 'k') AS TEXT)
//	(CAST(jsonb_get_text(doc, 'k') AS TEXT) = 'x' AND pg_jsonb_get_text(doc, 'k') = 'x')
//
// Both functions give the same text, except for arrays, objects and numbers such as 1e2. An index on a cast to an
// integer or a boolean would have failed on those, so its table has none, and that cast can replace postgres18's altogether.
func UsePostgresGetters(l *rewrite.Lowering) {
	g := postgresGetters{l, map[*check.StoredTable]map[string]bool{}}
	for _, r := range l.Relations {
		if r.IsRead() && r.Stored() != nil && len(g.termsOf(r.Stored())) > 0 {
			l.Statement = syntax.Replace(l.Statement, g.change)
			return
		}
	}
}

// postgresGetters is the state of [UsePostgresGetters].
type postgresGetters struct {
	*rewrite.Lowering
	// terms has the spellings of the terms of each table's indexes, other than partial ones.
	terms map[*check.StoredTable]map[string]bool
}

func (g postgresGetters) termsOf(table *check.StoredTable) map[string]bool {
	if _, known := g.terms[table]; !known && !table.IsView {
		g.terms[table] = map[string]bool{}
		for _, index := range g.IndexesOf(table, "(jsonb_get") {
			for i := 0; i < len(index.Terms) && index.Where == nil; i++ {
				g.terms[table][SpellingOf(index.Terms[i].X)] = true
			}
		}
	}
	return g.terms[table]
}

// postgresCasts maps a cast from text in postgres18 to the template of the same cast in the dialect postgres.
var postgresCasts = map[syntax.Ident]string{
	"pg_text_to_int2": "CAST(jsonb_cast($1, 'SMALLINT, dialect=postgres') AS INTEGER)",
	"pg_text_to_int4": "CAST(jsonb_cast($1, 'INT, dialect=postgres') AS INTEGER)",
	"pg_text_to_int8": "CAST(jsonb_cast($1, 'BIGINT, dialect=postgres') AS INTEGER)",
	"pg_boolean":      "jsonb_cast($1, 'BOOLEAN, dialect=postgres')",
}

func (g postgresGetters) change(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Upsert:
		return n
	case *syntax.Call:
		if template := postgresCasts[n.Name]; template != "" && len(n.Args) == 1 {
			if stored := g.indexedAs(template, n.Args[0]); stored != nil {
				g.Inherit(n, stored)
				return stored
			}
		}
	case *syntax.Binary:
		if n.Op == "=" {
			return g.withIndexSearch(n, n.X, n.Y)
		}
	case *syntax.In:
		if !n.Not && len(n.List) > 0 {
			return g.withIndexSearch(n, n.X, n.List...)
		}
	}
	return nil
}

// anyFormOfText is a condition on the indexed text $1 that holds wherever postgres18 would give the text $2, though the
// index may have it in another form, such as 1e2 for 100. SQLite can test all of it in the index.
const anyFormOfText = `$1 BETWEEN pg_first_spelling($2) AND pg_last_spelling($2) AND ($1 = $2 OR $1 GLOB '*[-eE[{]*')`

// withIndexSearch puts a condition that an index can serve before a comparison of text with values. It returns nil
// unless text is indexed, and the values are constants or a single parameter.
func (g postgresGetters) withIndexSearch(comparison, text syntax.Expr, values ...syntax.Expr) syntax.Node {
	stored := g.indexedAs("$1", text)
	if stored == nil {
		return nil
	}
	search := &syntax.In{X: stored}
	for _, value := range values {
		constant, isString := syntax.StringOf(value)
		if isString && builtin.HasOneSpelling(constant) {
			search.List = append(search.List, rewrite.CopyOf(g.Lowering, value))
		}
	}
	switch {
	case len(search.List) == len(values):
		return &syntax.Paren{X: rewrite.And(search, comparison)}
	case len(values) == 1 && isConstantText(values[0]):
		return &syntax.Paren{X: rewrite.And(g.Fill(anyFormOfText, stored, rewrite.CopyOf(g.Lowering, values[0])), comparison)}
	}
	return nil
}

// isConstantText reports whether e is a string, or a parameter that is cast to text.
func isConstantText(e syntax.Expr) bool {
	if cast, isCast := syntax.Bare(e).(*syntax.Cast); isCast && cast.Type == "TEXT" {
		_, isParameter := syntax.Bare(cast.X).(*syntax.Parameter)
		return isParameter
	}
	_, isString := syntax.StringOf(e)
	return isString
}

// indexedAs fills a template with text as the dialect postgres spells it. It returns nil unless an index has exactly
// that term.
func (g postgresGetters) indexedAs(template string, text syntax.Expr) syntax.Expr {
	call, isCall := syntax.Bare(text).(*syntax.Call)
	if !isCall || !strings.HasSuffix(string(call.Name), "_text") {
		return nil
	}
	getter := g.inPostgresDialect(call)
	table, _ := TableOf(g.Lowering, text)
	if getter == nil || table == nil {
		return nil
	}
	stored := g.Fill(template, &syntax.Cast{X: getter, Type: "TEXT"})
	if !g.termsOf(table)[SpellingOf(stored)] {
		return nil
	}
	return stored
}

// inPostgresDialect returns e as the dialect postgres compiles it. It returns nil unless e is a column, or a chain of
// getters with constant keys on one.
func (g postgresGetters) inPostgresDialect(e syntax.Expr) syntax.Expr {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Name:
		return rewrite.CopyOf(g.Lowering, e)
	case *syntax.Call:
		f := builtin.Implementation(string(e.Name))
		if f == nil || !f.Has(builtin.KeepsDigits) || f.Keys != builtin.OneKey && f.Keys != builtin.KeyList || len(e.Args) != 2 {
			return nil
		}
		key, isString := syntax.StringOf(e.Args[1])
		// The two dialects differ on whether these characters may precede an array index in a key.
		if document := g.inPostgresDialect(e.Args[0]); document != nil && isString && !strings.ContainsAny(key, "\v\f\r") {
			return syntax.NewCall(strings.TrimPrefix(string(e.Name), "pg_"), document, syntax.NewString(key))
		}
	}
	return nil
}
