package names

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// NumberParameters has each parameter take the argument that it did, wherever it now stands.
//
//	SELECT $2 || $1
//	SELECT ?2 || ?1
//
// SQLite numbers names as it meets them, so a common table expression that nothing uses has it meet them in order.
func NumberParameters(l *rewrite.Lowering) {
	if keepsNumbers(l) {
		return
	}
	rewrite.ForEach(numberExplicitly)(l)
	if keepsNumbers(l) {
		return
	}
	declared := &syntax.Values{}
	byNumber := slices.SortedStableFunc(slices.Values(l.Parameters), func(a, b *syntax.Parameter) int {
		return cmp.Compare(a.Number, b.Number)
	})
	for _, param := range slices.CompactFunc(byNumber, func(a, b *syntax.Parameter) bool { return a.Number == b.Number && a.Text == b.Text }) {
		again := &syntax.Parameter{Text: param.Text, Number: param.Number}
		numberExplicitly(l, again)
		declared.Rows = append(declared.Rows, &syntax.Row{Items: []syntax.Expr{again}})
	}
	declareFirst(l, &syntax.CTE{Name: syntax.Quote("$parameters"), Query: &syntax.Query{Body: declared}})
}

func numberExplicitly(l *rewrite.Lowering, param *syntax.Parameter) {
	if param.Text == "?" || l.Rules.DollarNumbers && param.Text == "$"+strconv.Itoa(param.Number) {
		param.Text = "?" + strconv.Itoa(param.Number)
		param.Remake()
	}
}

// keepsNumbers also minds that a parameter which has been dropped still counts as an argument.
func keepsNumbers(l *rewrite.Lowering) bool {
	var printed []*syntax.Parameter
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		if param, ok := n.(*syntax.Parameter); ok {
			printed = append(printed, param)
		}
		return true
	})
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
	done := false
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		if q, ok := n.(*syntax.Query); ok && !done {
			if q.With == nil {
				q.With = &syntax.With{}
			}
			q.With.Tables, done = append([]*syntax.CTE{table}, q.With.Tables...), true
		}
		return !done
	})
}
