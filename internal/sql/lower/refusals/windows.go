package refusals

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Windows refuses those over which the two engines would differ.
func Windows(l *rewrite.Lowering) {
	rewrite.Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Window:
			checkRange(l, n)
		case *syntax.Select:
			syntax.Walk(n, func(inner syntax.Node) bool {
				if call, ok := inner.(*syntax.Call); ok && call.Over != nil {
					checkOrder(l, call, n.Windows)
				}
				_, isQuery := inner.(*syntax.Query)
				return !isQuery
			})
		}
	})
}

// checkRange refuses a frame that SQLite would measure by subtracting from text.
func checkRange(l *rewrite.Lowering, w *syntax.Window) {
	hasOffset := w.Start != nil && w.Start.Offset != nil || w.End != nil && w.End.Offset != nil
	if w.Unit != "RANGE" || !hasOffset {
		return
	}
	measurable := []sqltype.Family{sqltype.Integer, sqltype.Float, sqltype.Unknown}
	if len(w.OrderBy) != 1 || !slices.Contains(measurable, l.TypeOf(w.OrderBy[0].X).Family) {
		l.RefuseAt(w, "RANGE with an offset over anything but an integer or a float", "order by extract(epoch FROM ...)::float8, or use ROWS")
	}
}

// checkOrder refuses to list the rows of a partition that has no order, since PostgreSQL's sort shuffles them.
func checkOrder(l *rewrite.Lowering, call *syntax.Call, named []*syntax.Window) {
	isPartitioned, isOrdered := false, false
	for w, left := call.Over, named; w != nil; {
		isPartitioned, isOrdered = isPartitioned || w.PartitionBy != nil, isOrdered || w.OrderBy != nil
		at := slices.IndexFunc(left, func(base *syntax.Window) bool { return w.Base != "" && base.Name.Is(w.Base.Name()) })
		if w = nil; at >= 0 {
			w, left = left[at], left[:at]
		}
	}
	if isPartitioned && !isOrdered && showsOrder(l, call) {
		l.RefuseAt(call, call.Name.Key()+" over a partition with no ORDER BY",
			"add one, with ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING")
	}
}

func showsOrder(l *rewrite.Lowering, call *syntax.Call) bool {
	name := call.Name.Key()
	isKeyed := strings.Contains(name, "object") && l.TypeOf(call) == builtin.JSONB
	return strings.Contains(name, "agg") && l.Callees[call].Function != nil && !isKeyed
}
