package indexmatch

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// UsePostgresGetters lets a query of postgres18 search an index that the postgres dialect has made, with other getters.
//
//	pg_jsonb_get_text(doc, 'k') = 'x'                      with an index on CAST(jsonb_get_text(doc, 'k') AS TEXT)
//	(CAST(jsonb_get_text(doc, 'k') AS TEXT) = 'x' AND pg_jsonb_get_text(doc, 'k') = 'x')
//
// The two give the same text for all but containers and numbers such as 1e2. A table with an index on
// a cast to an integer or a boolean holds none of those, so that cast can stand in for ours altogether.
func UsePostgresGetters(l *rewrite.Lowering) {
	g := releasedGetters{Spellings{Lowering: l}, map[*check.StoredTable]map[string]bool{}}
	for _, r := range l.Relations {
		if r.IsRead() && r.Stored() != nil && len(g.termsOf(r.Stored())) > 0 {
			l.Statement = syntax.Replace(l.Statement, g.change)
			return
		}
	}
}

type releasedGetters struct {
	Spellings
	// terms has what each table's indexes hold for every row, by spelling.
	terms map[*check.StoredTable]map[string]bool
}

func (g releasedGetters) termsOf(table *check.StoredTable) map[string]bool {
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

var releasedCasts = map[syntax.Ident]string{
	"pg_text_to_int2": "CAST(jsonb_cast($1, 'SMALLINT, dialect=postgres') AS INTEGER)",
	"pg_text_to_int4": "CAST(jsonb_cast($1, 'INT, dialect=postgres') AS INTEGER)",
	"pg_text_to_int8": "CAST(jsonb_cast($1, 'BIGINT, dialect=postgres') AS INTEGER)",
	"pg_boolean":      "jsonb_cast($1, 'BOOLEAN, dialect=postgres')",
}

func (g releasedGetters) change(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Upsert:
		return n
	case *syntax.Call:
		if template := releasedCasts[n.Name]; template != "" && len(n.Args) == 1 {
			if stored := g.indexedAs(template, n.Args[0]); stored != nil {
				g.Inherit(n, stored)
				return stored
			}
		}
	case *syntax.Binary:
		if n.Op == "=" {
			return g.narrowed(n, n.X, n.Y)
		}
	case *syntax.In:
		if !n.Not && len(n.List) > 0 {
			return g.narrowed(n, n.X, n.List...)
		}
	}
	return nil
}

// anySpelling holds wherever the text that postgres18 gives is $2. Its last test needs only the index.
const anySpelling = `$1 BETWEEN pg_first_spelling($2) AND pg_last_spelling($2) AND ($1 = $2 OR $1 GLOB '*[-eE[{]*')`

// narrowed returns nil unless text is indexed, and is compared with what no row changes.
func (g releasedGetters) narrowed(comparison, text syntax.Expr, values ...syntax.Expr) syntax.Node {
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
		return &syntax.Paren{X: rewrite.And(g.Fill(anySpelling, stored, rewrite.CopyOf(g.Lowering, values[0])), comparison)}
	}
	return nil
}

func isConstantText(e syntax.Expr) bool {
	if cast, isCast := syntax.Bare(e).(*syntax.Cast); isCast && cast.Type == "TEXT" {
		_, isParameter := syntax.Bare(cast.X).(*syntax.Parameter)
		return isParameter
	}
	_, isString := syntax.StringOf(e)
	return isString
}

// indexedAs returns a template filled with the released spelling of some text, if an index has just that.
func (g releasedGetters) indexedAs(template string, text syntax.Expr) syntax.Expr {
	call, isCall := syntax.Bare(text).(*syntax.Call)
	if !isCall || !strings.HasSuffix(string(call.Name), "_text") {
		return nil
	}
	getter, table := g.released(call), g.TableOf(text, map[string]*syntax.Name{})
	if getter == nil || table == nil {
		return nil
	}
	stored := g.Fill(template, &syntax.Cast{X: getter, Type: "TEXT"})
	if !g.termsOf(table)[SpellingOf(stored)] {
		return nil
	}
	return stored
}

// released returns nil unless e is a column, or getters of one by constant keys.
func (g releasedGetters) released(e syntax.Expr) syntax.Expr {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Name:
		return rewrite.CopyOf(g.Lowering, e)
	case *syntax.Call:
		if !strings.HasPrefix(string(e.Name), "pg_jsonb_get") || len(e.Args) != 2 {
			return nil
		}
		key, isString := syntax.StringOf(e.Args[1])
		// The two read the space before an index differently.
		if document := g.released(e.Args[0]); document != nil && isString && !strings.ContainsAny(key, "\v\f\r") {
			return syntax.NewCall(strings.TrimPrefix(string(e.Name), "pg_"), document, syntax.NewString(key))
		}
	}
	return nil
}
