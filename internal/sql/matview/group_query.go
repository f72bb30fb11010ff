package matview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// grouping is a query with aggregates, taken apart. A part is what one source row
// gives to one group. A group's totals change by a part at a time, however large it is.
type grouping struct {
	keys       []*dialect.Expr
	window     int // which key is a TUMBLE, or -1
	aggregates []*dialect.Expr
	// The select list and HAVING, over a row g of the groups.
	outputs []string
	having  string
}

func (v *view) findGroups() *grouping {
	g, q := &grouping{window: -1, having: "1"}, v.query
	var items []*dialect.Expr
	for _, it := range q.Items {
		items = append(items, it.Expr)
	}
	aggregated := len(q.GroupBy) > 0 || q.Having != nil
	visit(items, func(e *dialect.Expr) bool {
		aggregated = aggregated || v.isAggregate(e)
		return !e.IsQuery
	})
	switch {
	case !aggregated && !q.Distinct:
		return nil
	case aggregated && q.Distinct:
		v.refuse("it has both DISTINCT and aggregates")
	case slices.Contains(items, nil):
		v.refuse("it groups a *; name the columns")
		return nil
	case q.Distinct:
		g.keys = items
	}
	for _, key := range q.GroupBy {
		if n, err := strconv.Atoi(key.Text); err == nil && 1 <= n && n <= len(items) {
			key = items[n-1]
		}
		g.keys = append(g.keys, v.unaliased(key))
	}
	for i, key := range g.keys {
		if key.Function == dialect.TumbleStart && len(key.Args) == 2 && g.window < 0 {
			g.window = i
		}
	}
	for _, e := range items {
		g.outputs = append(g.outputs, v.overGroup(g, e, false))
	}
	if q.Having != nil {
		g.having = v.overGroup(g, q.Having, true)
	}
	return g
}

// unaliased returns the item that a bare name stands for, where it is no column's.
func (v *view) unaliased(e *dialect.Expr) *dialect.Expr {
	at := slices.IndexFunc(v.query.Items, func(it dialect.Item) bool { return it.Alias != "" && sqltoken.SameName(it.Alias, e.Column) })
	if at < 0 || e.Qualifier != "" {
		return e
	}
	// Backquotes, since SQLite would take an unknown name in double quotes for a string.
	if _, err := v.db.Columns("SELECT `"+strings.ReplaceAll(e.Column, "`", "``")+"` FROM "+v.query.From, v.Helpers); err == nil {
		return e
	}
	return v.query.Items[at].Expr
}

// overGroup rewrites e to read a group's keys and totals.
func (v *view) overGroup(g *grouping, e *dialect.Expr, seesAliases bool) string {
	if seesAliases {
		if item := v.unaliased(e); item != e {
			return "(" + v.overGroup(g, item, false) + ")"
		}
	}
	if at := slices.IndexFunc(g.keys, func(key *dialect.Expr) bool { return sameExpr(key.Text, e.Text) }); at >= 0 {
		return fmt.Sprint("g.k", at+1)
	}
	switch {
	case v.isAggregate(e):
		return v.resultOf(g, e)
	case e.Column != "" || e.IsQuery:
		v.refuse(excerpt.Plain(e.Text) + " is neither in GROUP BY nor inside an aggregate")
	}
	text, done := "", 0
	for _, child := range e.Children {
		start := child.Start - e.Start
		text, done = text+e.Text[done:start]+" "+v.overGroup(g, child, seesAliases)+" ", start+len(child.Text)
	}
	return text + e.Text[done:]
}

func isExtreme(e *dialect.Expr) bool { return e.Function == "min" || e.Function == "max" }

// countsValuesOnce reports whether e needs each part to hold one value, not a total.
func countsValuesOnce(e *dialect.Expr) bool { return e.Distinct && !isExtreme(e) }

func (v *view) resultOf(g *grouping, e *dialect.Expr) string {
	at := slices.IndexFunc(g.aggregates, func(other *dialect.Expr) bool { return other.Text == e.Text })
	if at < 0 {
		at, g.aggregates = len(g.aggregates), append(g.aggregates, e)
	}
	switch e.Function {
	case "count":
		return fmt.Sprint("g.a", at+1)
	case "sum", "total", "avg":
		return fmt.Sprintf("jsonb_stream_result(g.a%d, '%s')", at+1, e.Function)
	case "min", "max":
		return fmt.Sprintf("(SELECT a%d FROM %s AS p WHERE %s AND a%[1]d IS NOT NULL ORDER BY a%[1]d %[4]s LIMIT 1)",
			at+1, v.part("parts"), g.sameGroup("p", "g"), map[string]string{"max": "DESC"}[e.Function])
	}
	v.refuse(e.Function + " cannot take a row back; count, sum, total, avg, min and max can")
	return ""
}

func (g *grouping) sameGroup(a, b string) string {
	return "1" + joined(g.keys, "", func(n int, _ *dialect.Expr) string { return fmt.Sprintf(" AND %s.k%d IS %s.k%[2]d", a, n, b) })
}

// partOf is what a part holds for the aggregate e.
func partOf(e *dialect.Expr) string {
	filter := "1"
	if e.Filter != nil {
		filter = e.Filter.Text
	}
	switch {
	case countsValuesOnce(e):
		return fmt.Sprintf("CASE WHEN %s THEN %s END", filter, e.Args[0].Text)
	case e.Function == "count" || isExtreme(e):
		return e.Text
	}
	return fmt.Sprintf("jsonb_stream_sum((%s) + 0) FILTER (WHERE %s)", e.Args[0].Text, filter)
}

// change is the assignment that adds a part to the total of the nth aggregate, or takes it back.
func (v *view) change(n int, e *dialect.Expr, part string, sign int) string {
	amount := fmt.Sprintf("%s.a%d", part, n)
	if countsValuesOnce(e) {
		alone := fmt.Sprintf("%s IS NOT NULL AND NOT EXISTS (SELECT 1 FROM %s AS p WHERE %s AND p.a%d = %[1]s AND (p.source, p.id) <> (%[5]s.source, %[5]s.id))",
			amount, v.part("parts"), v.groups.sameGroup("p", part), n, part)
		if amount = "CASE WHEN " + alone + " THEN " + amount + " + 0 END"; e.Function == "count" {
			amount = "(" + alone + ")"
		}
	}
	switch {
	case isExtreme(e):
		return ""
	case e.Function == "count":
		return fmt.Sprintf(", a%d = a%[1]d + %d * %s", n, sign, amount)
	}
	return fmt.Sprintf(", a%d = jsonb_stream_add(a%[1]d, %s, %d)", n, amount, sign)
}
