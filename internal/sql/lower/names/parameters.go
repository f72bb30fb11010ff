package names

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// NumberParameters keeps each parameter bound to its original argument, though passes have moved, copied or dropped some.
//
//	SELECT $2 || $1
//	SELECT ?2 || ?1
//
// A named parameter such as :id cannot be given a number: SQLite numbers those in the order that it meets them. If that
// order has changed, an unused WITH "$parameters" AS (VALUES (:a), (:b)) at the start lists them all in the right one.
func NumberParameters(l *rewrite.Lowering) {
	if hasOriginalNumbers(l) {
		return
	}
	rewrite.ForEach(numberExplicitly)(l)
	if hasOriginalNumbers(l) {
		return
	}
	declared := &syntax.Values{}
	byNumber := slices.SortedStableFunc(slices.Values(l.Parameters), func(a, b *syntax.Parameter) int {
		return cmp.Compare(a.Number, b.Number)
	})
	isSame := func(a, b *syntax.Parameter) bool { return a.Number == b.Number && a.Text == b.Text }
	for _, param := range slices.CompactFunc(byNumber, isSame) {
		again := &syntax.Parameter{Text: param.Text, Number: param.Number}
		numberExplicitly(l, again)
		declared.Rows = append(declared.Rows, &syntax.Row{Items: []syntax.Expr{again}})
	}
	declareFirst(l, &syntax.CTE{Name: syntax.Quote("$parameters"), Query: &syntax.Query{Body: declared}})
}

// numberExplicitly writes ? and $2 as ?1 and ?2, which mean the same wherever they stand.
func numberExplicitly(l *rewrite.Lowering, param *syntax.Parameter) {
	if param.Text == "?" || l.Rules.DollarNumbers && param.Text == "$"+strconv.Itoa(param.Number) {
		param.Text = "?" + strconv.Itoa(param.Number)
		param.Remake()
	}
}

// hasOriginalNumbers reports whether SQLite would give each parameter its original number. The highest number must be
// the same too, since that is how many arguments the statement takes.
func hasOriginalNumbers(l *rewrite.Lowering) bool {
	printed := syntax.Find[*syntax.Parameter](l.Statement)
	return syntax.NumberedBySQLite(printed) && lastNumber(printed) == lastNumber(l.Parameters)
}

func lastNumber(parameters []*syntax.Parameter) (last int) {
	for _, param := range parameters {
		last = max(last, param.Number)
	}
	return last
}

// declareFirst puts a common table expression before all else in the statement's first query.
func declareFirst(l *rewrite.Lowering, table *syntax.CTE) {
	queries := syntax.Find[*syntax.Query](l.Statement)
	if len(queries) == 0 {
		return
	}
	first := queries[0]
	first.With = cmp.Or(first.With, &syntax.With{})
	first.With.Tables = slices.Insert(first.With.Tables, 0, table)
}
