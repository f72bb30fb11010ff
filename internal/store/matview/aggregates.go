package matview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// aggregate is a call whose running total each group keeps. The nth is in the column a<n> of the tables parts and groups.
type aggregate struct {
	*syntax.Call
	aggregateSQL
}

// aggregateSQL has the templates that maintain one aggregate function.
// They are empty for min and max, which have no total: their value is looked up in an index of the parts.
type aggregateSQL struct {
	// gather is the aggregate function that sums up one part, and addend its argument, for the user's argument {x}.
	gather, addend string
	// add gives {total} with {amount} added, or with a {sign} of -1 taken back.
	add string
	// result gives the aggregate's value from {total}, and from {count} if it is a mean.
	result string
}

// addendOfSum converts a value as SQLite's sum does. That takes a text that spells no number for a REAL, where + makes it an INTEGER.
const addendOfSum = `(SELECT iif(CAST("$n" AS NUMERIC) = "$n", "$n" + 0, "$n" + 0.0) FROM (SELECT {x} AS "$n"))`

func ofDoubles(function, addend string) aggregateSQL {
	return aggregateSQL{
		"jsonb_stream_sum", addend,
		"jsonb_stream_add({total}, {amount}, {sign})", "jsonb_stream_result({total}, '" + function + "')",
	}
}

func ofDecimals(result string) aggregateSQL {
	return aggregateSQL{"pg_numeric_sum", "{x}", "pg_tally_add({total}, {amount}, {sign})", result}
}

var aggregateSQLByName = map[string]aggregateSQL{
	"min": {}, "max": {},
	"count": {"count", "{x}", "{total} + {sign} * {amount}", "{total}"},

	"sum":   ofDoubles("sum", addendOfSum),
	"total": ofDoubles("total", "({x}) + 0"),
	"avg":   ofDoubles("avg", "({x}) + 0"),

	"pg_numeric_sum": ofDecimals("pg_tally_sum({total})"),
	"pg_numeric_avg": ofDecimals("pg_tally_mean({total}, {count})"),
	"pg_float8_sum":  ofDecimals("pg_tally_float({total}, 1)"),
	"pg_float8_avg":  ofDecimals("pg_tally_float({total}, {count})"),
}

func (a aggregate) isMinOrMax() bool { return a.add == "" }

// isDistinctTotal reports whether this is a count, sum or mean with DISTINCT. Each of its parts holds one value, and not a total.
func (a aggregate) isDistinctTotal() bool { return a.Distinct && !a.isMinOrMax() }

func (v *view) aggregateFor(e *syntax.Call) aggregate {
	t, isKnown := aggregateSQLByName[e.Name.Key()]
	if isCallOf(e, "pg_float4_sum", "pg_float4_avg") {
		v.refuse("it adds up a real; cast that to float8")
	} else if !isKnown {
		name := e.Name.Key()
		if name == builtin.Ordered {
			name, _ = syntax.StringOf(e.Args[0])
		}
		name = strings.TrimPrefix(strings.TrimPrefix(name, "pg_"), "sqlite_")
		v.refuse(name + " cannot take a row back; count, sum, total, avg, min and max can")
	}
	if t.addend == addendOfSum {
		cast, isCast := syntax.Bare(e.Args[0]).(*syntax.Cast)
		if isCast && !slices.Contains([]string{"TEXT", "BLOB"}, builtin.AffinityOf(cast.Type)) {
			t.addend = "{x}"
		}
	}
	return aggregate{e, t}
}

// numberOf returns an aggregate's number, from 1, and adds it to those that the groups keep if it is new.
func (v *view) numberOf(e *syntax.Call) int {
	g := v.groups
	at := slices.IndexFunc(g.aggregates, func(other aggregate) bool { return v.textOf(other.Call) == v.textOf(e) })
	if at < 0 {
		at, g.aggregates = len(g.aggregates), append(g.aggregates, v.aggregateFor(e))
	}
	return at + 1
}

const minOrMax = `(
	SELECT {a} FROM {parts} AS p WHERE {sameGroup} AND {a} IS NOT NULL ORDER BY {a} {direction} LIMIT 1)`

// resultOf returns the expression that gives an aggregate's value for a row g of the table groups.
func (v *view) resultOf(e *syntax.Call) syntax.Expr {
	n := v.numberOf(e)
	a, count := v.groups.aggregates[n-1], ""
	if a.isMinOrMax() {
		return v.parse(v.SQL(minOrMax, "a", fmt.Sprint("p.a", n), "sameGroup", v.groups.sameGroup("p", "g"),
			"direction", map[string]string{"max": "DESC"}[e.Name.Key()]))
	}
	if strings.Contains(a.result, "{count}") {
		count = fmt.Sprint("g.a", v.numberOf(countOf(e)))
	}
	return v.parse(v.SQL(a.result, "total", fmt.Sprint("g.a", n), "count", count))
}

const (
	isMarkedJSON = `jsonb_stream_subtype({x}) AND ({filter})`
	withSubtype  = `jsonb_stream_with_subtype({extreme}, iif({extreme} = {ofJSON}, unicode('J'), 0))`
)

// minOrMaxWithSubtype is resultOf for a min or max inside a JSON function. SQLite marks the result as JSON if the value that
// it picked was marked. So a second aggregate is kept over the marked values alone, and the two are compared.
func (v *view) minOrMaxWithSubtype(e *syntax.Call) syntax.Expr {
	if _, isName := syntax.Bare(e.Args[0]).(*syntax.Name); isName {
		return v.resultOf(e)
	}
	filter := "1"
	if e.Filter != nil {
		filter = v.print(e.Filter)
	}
	ofJSON := &syntax.Call{Name: e.Name, Args: e.Args, Filter: v.parse(v.SQL(isMarkedJSON, "x", v.print(e.Args[0]), "filter", filter))}
	return v.parse(v.SQL(withSubtype, "extreme", v.print(v.resultOf(e)), "ofJSON", v.print(v.resultOf(ofJSON))))
}

func countOf(e *syntax.Call) *syntax.Call {
	return &syntax.Call{Name: "count", Distinct: e.Distinct, Args: e.Args, Filter: e.Filter}
}

func (v *view) parse(sql string) syntax.Expr {
	parsed, err := syntax.ParseDetached(sql)
	if v.Fail(err); err != nil {
		return syntax.NewNull()
	}
	return parsed
}

// partOf returns the SQL of what a part holds for an aggregate.
func (v *view) partOf(a aggregate) string {
	filter := "1"
	if a.Filter != nil {
		filter = v.print(a.Filter)
	}
	switch {
	case a.isDistinctTotal():
		return "CASE WHEN " + filter + " THEN " + v.print(a.Args[0]) + " END"
	case a.isMinOrMax() || a.Name.Is("count"):
		return v.print(a.Call)
	}
	return a.gather + "(" + v.SQL(a.addend, "x", v.print(a.Args[0])) + ") FILTER (WHERE " + filter + ")"
}

// Of the parts that hold equal values, as 1 and 1.0, only the first is in the total of a DISTINCT aggregate.
const (
	otherHolders = `FROM {parts} AS p
		WHERE {sameGroup} AND unlikely(p.{a} = {part}.{a}) AND (p.source, p.id) {order} ({part}.source, {part}.id)`
	isOnlyHolder  = `({part}.{a} IS NOT NULL AND NOT EXISTS (SELECT 1 {others}))`
	ifFirstHolder = `CASE WHEN NOT EXISTS (SELECT 1 {earlier}) THEN {addend} END`
	nextHolding   = `(SELECT p.{a} {later} ORDER BY p.source, p.id LIMIT 1)`
)

// change returns the SQL of the nth aggregate's total after a part is added (sign 1) or taken back (sign -1).
func (v *view) change(n int, a aggregate, part string, sign int) string {
	column := fmt.Sprint("a", n)
	add := func(total, amount string, sign int) string {
		return v.SQL(a.add, "total", total, "amount", amount, "sign", strconv.Itoa(sign))
	}
	holders := func(order string) string {
		return v.SQL(otherHolders, "sameGroup", v.groups.sameGroup("p", part), "a", column, "part", part, "order", order)
	}
	ifFirst := func(value string) string {
		return v.SQL(ifFirstHolder, "earlier", holders("<"), "addend", v.SQL(a.addend, "x", value))
	}
	switch {
	case !a.isDistinctTotal():
		return add(column, part+"."+column, sign)
	case a.Name.Is("count"):
		return add(column, v.SQL(isOnlyHolder, "part", part, "a", column, "others", holders("<>")), sign)
	}
	// If this part is the first to hold its value, it takes the place of the next holder in the total, or gives it back.
	next := v.SQL(nextHolding, "a", column, "later", holders(">"))
	return add(add(column, ifFirst(part+"."+column), sign), ifFirst(next), -sign)
}

// asMaintained rewrites an aggregate to sum exactly, as the triggers do. jsonb_check would otherwise see differences in rounding.
func (v *view) asMaintained(e *syntax.Call) syntax.Expr {
	a := v.aggregateFor(e)
	if a.isMinOrMax() || a.Distinct || a.Name.Is("count") {
		return e
	}
	total := v.SQL(a.add, "total", "NULL", "amount", v.partOf(a), "sign", "1")
	return v.parse(v.SQL(a.result, "total", total, "count", v.print(countOf(e))))
}
