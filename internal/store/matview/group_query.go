package matview

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// grouping is a query with aggregates or DISTINCT, split into what the table groups keeps and what is computed from that.
// A group's totals change by one part at a time, so a write costs the same however large the group is.
type grouping struct {
	keys   []key
	window int // which key is a TUMBLE, or -1
	// samples are values that a group copies from its first part. GROUP BY doc is an example:
	// the key is the document's sort key, and the document that the view shows is a sample.
	samples []syntax.Expr
	// sampleable has the texts of the expressions that may become samples.
	sampleable []string
	aggregates []aggregate
	// The select list and HAVING, over a row g of the groups.
	outputs []string
	having  string
}

type key struct {
	syntax.Expr
	text, affinity, collation string
}

func (v *view) findGroups() {
	q := v.query
	aggregated := len(q.GroupBy) > 0 || q.Having != nil ||
		slices.ContainsFunc(q.Items, func(item *syntax.Item) bool { return v.hasAggregate(item) })
	if !aggregated && !q.Distinct {
		return
	}
	g := &grouping{window: -1, having: "1"}
	v.groups = g
	if aggregated && q.Distinct {
		v.refuse("it has both DISTINCT and aggregates")
	}
	for _, item := range q.Items {
		if q.Distinct {
			v.addKey(item.X)
		}
	}
	for _, e := range q.GroupBy {
		v.addKey(e)
	}
	for i, item := range q.Items {
		g.outputs = append(g.outputs, v.stored(i+1, v.overGroup(item.X)))
	}
	if q.Having != nil {
		g.having = v.print(v.overGroup(q.Having))
	}
}

// sortKeys maps a collation of ours to a function that gives equal blobs for the texts that it takes for equal.
// Grouping by the blob keeps the collation out of the schema, where a program without the extension would miss it.
var sortKeys = map[string]string{"pg_jsonb": "pg_jsonb_key", "pg_numeric": "pg_numeric_key"}

func (v *view) addKey(e syntax.Expr) {
	g := v.groups
	for inner := e; inner != nil; inner = comparedBy(inner) {
		g.sampleable = append(g.sampleable, v.textOf(inner))
	}
	if collate, isCollate := syntax.Bare(e).(*syntax.Collate); isCollate && sortKeys[collate.Collation.Key()] != "" {
		e = syntax.NewCall(sortKeys[collate.Collation.Key()], collate.X)
	}
	if isCallOf(e, "jsonb_tumble_start") && g.window < 0 {
		g.window = len(g.keys)
	}
	g.keys = append(g.keys, key{e, v.textOf(e), builtin.AffinityOf(v.typeOf(e)), v.collationOf(e)})
}

// comparedBy returns x for "x COLLATE c" or for the sort key of x, and otherwise nil.
func comparedBy(e syntax.Expr) syntax.Expr {
	if collate, isCollate := syntax.Bare(e).(*syntax.Collate); isCollate {
		return collate.X
	}
	if isCallOf(e, "pg_jsonb_key", "pg_numeric_key") {
		return syntax.Bare(e).(*syntax.Call).Args[0]
	}
	return nil
}

func isCallOf(e syntax.Expr, names ...string) bool {
	call, isCall := syntax.Bare(e).(*syntax.Call)
	return isCall && slices.ContainsFunc(names, call.Name.Is)
}

// hasEqualVariants reports whether one group may hold keys that look different, such as 'a' and 'A', or 1 and 1.0.
func (k key) hasEqualVariants() bool {
	return !strings.EqualFold(k.collation, binary) || k.affinity == "BLOB" && !isCallOf(k.Expr, "jsonb_tumble_start")
}

func (v *view) textOf(e syntax.Expr) (text string) {
	v.Fail(syntax.Catch(func() { text = rewrite.TextOf(v.info, e) }))
	return text
}

// overGroup rewrites an expression of the select list or HAVING to read a row g of the table groups.
func (v *view) overGroup(e syntax.Expr) syntax.Expr {
	if v.options["on_malformed"] == "skip" {
		v.evaluateInParts(e)
	}
	return v.replaceByGroup(v.copyOf(e), false)
}

// evaluateInParts has each part evaluate the JSON expressions in root that depend only on keys. If one fails on a
// malformed document, it then fails while the row is staged and can be skipped, and not when the group is shown.
func (v *view) evaluateInParts(root syntax.Expr) {
	syntax.Walk(root, func(n syntax.Node) bool {
		e, isExpr := n.(syntax.Expr)
		if !isExpr || v.hasAggregate(e) {
			return !isExpr || !v.isAggregate(e)
		}
		if !slices.Contains(v.groups.sampleable, v.textOf(e)) && syntax.Contains(e, isOnJSON) {
			v.sample(&syntax.Postfix{X: &syntax.Paren{X: e}, Op: "ISNULL"})
		}
		return false
	})
}

func isOnJSON(n syntax.Node) bool {
	call, isCall := n.(*syntax.Call)
	return isCall && strings.Contains(call.Name.Key(), "json") && !strings.Contains(call.Name.Key(), "tumble")
}

// replaceByGroup replaces keys and aggregates by columns of g, in place. A column does not keep SQLite's mark
// that a text is JSON (its subtype). So inside a JSON function, the mark is kept in a sample and put back.
func (v *view) replaceByGroup(root syntax.Expr, inJSON bool) syntax.Expr {
	return syntax.Replace(root, func(n syntax.Node) syntax.Node {
		e, isExpr := n.(syntax.Expr)
		if _, isQuery := n.(*syntax.Query); isQuery {
			v.refuse("a subquery is neither in GROUP BY nor inside an aggregate")
		}
		if v.Err() != nil {
			return n
		} else if !isExpr {
			return nil
		}
		_, isName := syntax.Bare(e).(*syntax.Name)
		switch column := v.columnFor(e); {
		case column != nil && inJSON && !isName:
			return syntax.NewCall("jsonb_stream_with_subtype", column, v.sample(syntax.NewCall("jsonb_stream_subtype", e)))
		case column != nil:
			return withComparisonRulesOf(e, column)
		case inJSON && isCallOf(e, "min", "max") && v.isAggregate(e):
			return v.minOrMaxWithSubtype(e.(*syntax.Call))
		case v.isAggregate(e):
			return withComparisonRulesOf(e, v.resultOf(e.(*syntax.Call)))
		case isName:
			v.refuse(excerpt.Plain(v.print(e)) + " is neither in GROUP BY nor inside an aggregate")
		case isOnJSON(e) && !inJSON:
			return v.replaceByGroup(e, true)
		}
		return nil
	})
}

// columnFor returns the column of g that holds e, if e is a key or a sample, and otherwise nil.
func (v *view) columnFor(e syntax.Expr) syntax.Expr {
	g, text := v.groups, v.textOf(e)
	if at := slices.IndexFunc(g.keys, func(k key) bool { return k.text == text }); at >= 0 {
		return groupColumn("k", at+1)
	}
	if slices.Contains(g.sampleable, text) {
		return v.sample(e)
	}
	return nil
}

func (v *view) sample(e syntax.Expr) syntax.Expr {
	g := v.groups
	at := slices.IndexFunc(g.samples, func(other syntax.Expr) bool { return v.textOf(other) == v.textOf(e) })
	if at < 0 {
		at, g.samples = len(g.samples), append(g.samples, e)
	}
	return groupColumn("s", at+1)
}

func groupColumn(stem string, n int) syntax.Expr {
	return &syntax.Name{Table: "g", Column: syntax.Ident(fmt.Sprint(stem, n))}
}

// sameGroup returns the condition that two rows of parts or groups, by their aliases, have the same keys.
func (g *grouping) sameGroup(a, b string) string {
	return "1" + track.Joined(g.keys, "", func(n int, _ key) string {
		return " AND " + track.ByIndex(fmt.Sprintf("%s.k%d IS %s.k%[2]d", a, n, b))
	})
}
