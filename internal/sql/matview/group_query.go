package matview

import (
	"fmt"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// grouping is a query with aggregates, taken apart. A part is what one source row
// gives to one group. A group's totals change by a part at a time, however large it is.
type grouping struct {
	keys       []syntax.Expr
	keyTexts   []string
	window     int // which key is a TUMBLE, or -1
	aggregates []*syntax.Call
	// The select list and HAVING, over a row g of the groups.
	outputs []string
	having  string
}

func (v *view) findGroups() *grouping {
	g, q := &grouping{window: -1, having: "1"}, v.query
	aggregated := len(q.GroupBy) > 0 || q.Having != nil || v.hasAggregate()
	switch {
	case !aggregated && !q.Distinct:
		return nil
	case aggregated && q.Distinct:
		v.refuse("it has both DISTINCT and aggregates")
	case v.info.Selects[q].HasStars:
		v.refuse("it groups a *; name the columns")
		return nil
	case q.Distinct:
		for _, item := range q.Items {
			v.addKey(g, item.X)
		}
	}
	for _, key := range q.GroupBy {
		v.addKey(g, v.unaliased(key))
	}
	for _, item := range q.Items {
		g.outputs = append(g.outputs, v.print(v.overGroup(g, item.X)))
	}
	if q.Having != nil {
		g.having = v.print(v.overGroup(g, q.Having))
	}
	return g
}

func (v *view) hasAggregate() (found bool) {
	for _, item := range v.query.Items {
		syntax.Walk(item, func(n syntax.Node) bool {
			e, isExpr := n.(syntax.Expr)
			found = found || isExpr && v.isAggregate(e)
			_, isQuery := n.(*syntax.Query)
			return !isQuery
		})
	}
	return found
}

func (v *view) addKey(g *grouping, key syntax.Expr) {
	if call, ok := syntax.Bare(key).(*syntax.Call); ok && call.Name.Is("jsonb_tumble_start") && len(call.Args) == 2 && g.window < 0 {
		g.window = len(g.keys)
	}
	g.keys, g.keyTexts = append(g.keys, key), append(g.keyTexts, v.textOf(key))
}

func (v *view) textOf(e syntax.Expr) (text string) {
	v.Fail(syntax.Catch(func() { text = lower.TextOf(v.info, e) }))
	return text
}

// unaliased returns the item that a name or a number stands for, or else e.
func (v *view) unaliased(e syntax.Expr) syntax.Expr {
	if item := v.info.References[e].Item; item != nil {
		return item.X
	}
	return e
}

// overGroup returns e as it reads a group's keys and totals.
func (v *view) overGroup(g *grouping, e syntax.Expr) syntax.Expr {
	return syntax.Replace(check.Copy(v.info, e, func() {}), func(n syntax.Node) syntax.Node {
		e, isExpr := n.(syntax.Expr)
		if _, isQuery := n.(*syntax.Query); isQuery {
			v.refuse("a subquery is neither in GROUP BY nor inside an aggregate")
		}
		if v.Err() != nil {
			return n
		} else if !isExpr {
			return nil
		}
		if item := v.unaliased(e); item != e {
			return &syntax.Paren{X: v.overGroup(g, item)}
		}
		if at := slices.Index(g.keyTexts, v.textOf(e)); at >= 0 {
			return &syntax.Name{Table: "g", Column: syntax.Ident(fmt.Sprint("k", at+1))}
		}
		if v.isAggregate(e) {
			return v.resultOf(g, e.(*syntax.Call))
		}
		if _, isName := e.(*syntax.Name); isName {
			v.refuse(excerpt.Plain(v.print(e)) + " is neither in GROUP BY nor inside an aggregate")
		}
		return nil
	})
}

func isExtreme(e *syntax.Call) bool { return e.Name.Is("min") || e.Name.Is("max") }

// countsValuesOnce reports whether e needs each part to hold one value, not a total.
func countsValuesOnce(e *syntax.Call) bool { return e.Distinct && !isExtreme(e) }

func (v *view) resultOf(g *grouping, e *syntax.Call) syntax.Expr {
	at := slices.IndexFunc(g.aggregates, func(other *syntax.Call) bool { return v.textOf(other) == v.textOf(e) })
	if at < 0 {
		at, g.aggregates = len(g.aggregates), append(g.aggregates, e)
	}
	result := "NULL"
	switch function := e.Name.Key(); function {
	case "count":
		result = fmt.Sprint("g.a", at+1)
	case "sum", "total", "avg":
		result = fmt.Sprintf("jsonb_stream_result(g.a%d, '%s')", at+1, function)
	case "min", "max":
		result = fmt.Sprintf("(SELECT a%d FROM %s AS p WHERE %s AND a%[1]d IS NOT NULL ORDER BY a%[1]d %[4]s LIMIT 1)",
			at+1, v.part("parts"), g.sameGroup("p", "g"), map[string]string{"max": "DESC"}[function])
	default:
		v.refuse(function + " cannot take a row back; count, sum, total, avg, min and max can")
	}
	parsed, err := syntax.ParseDetached(result)
	if err != nil {
		v.Fail(err)
		return e
	}
	return parsed
}

func (g *grouping) sameGroup(a, b string) string {
	return "1" + joined(g.keys, "", func(n int, _ syntax.Expr) string { return fmt.Sprintf(" AND %s.k%d IS %s.k%[2]d", a, n, b) })
}

// partOf is what a part holds for the aggregate e.
func (v *view) partOf(e *syntax.Call) string {
	filter := "1"
	if e.Filter != nil {
		filter = v.print(e.Filter)
	}
	switch {
	case countsValuesOnce(e):
		return fmt.Sprintf("CASE WHEN %s THEN %s END", filter, v.print(e.Args[0]))
	case e.Name.Is("count") || isExtreme(e):
		return v.print(e)
	}
	return fmt.Sprintf("jsonb_stream_sum((%s) + 0) FILTER (WHERE %s)", v.print(e.Args[0]), filter)
}

// change is the assignment that adds a part to the total of the nth aggregate, or takes it back.
func (v *view) change(n int, e *syntax.Call, part string, sign int) string {
	amount := fmt.Sprintf("%s.a%d", part, n)
	if countsValuesOnce(e) {
		alone := fmt.Sprintf("%s IS NOT NULL AND NOT EXISTS (SELECT 1 FROM %s AS p WHERE %s AND p.a%d = %[1]s AND (p.source, p.id) <> (%[5]s.source, %[5]s.id))",
			amount, v.part("parts"), v.groups.sameGroup("p", part), n, part)
		if amount = "CASE WHEN " + alone + " THEN " + amount + " + 0 END"; e.Name.Is("count") {
			amount = "(" + alone + ")"
		}
	}
	switch {
	case isExtreme(e):
		return ""
	case e.Name.Is("count"):
		return fmt.Sprintf(", a%d = a%[1]d + %d * %s", n, sign, amount)
	}
	return fmt.Sprintf(", a%d = jsonb_stream_add(a%[1]d, %s, %d)", n, amount, sign)
}
