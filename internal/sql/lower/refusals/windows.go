package refusals

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Windows refuses the windows over which SQLite's answer would differ from PostgreSQL's.
func Windows(l *rewrite.Lowering, n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Window:
		checkRange(l, n)
	case *syntax.Select:
		for _, call := range syntax.FindOutsideSubqueries[*syntax.Call](n) {
			if call.Over != nil {
				checkOrder(l, call, n.Windows)
			}
		}
	}
}

// checkRange refuses RANGE 1 PRECEDING and the like over a type that may be stored as text. SQLite finds the frame by
// subtracting the offset from the stored value.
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

// checkOrder refuses an aggregate such as array_agg over a partition with no ORDER BY. PostgreSQL's sort leaves the
// rows of a partition in an order that SQLite cannot reproduce. The windows in named are those of the WINDOW clause.
func checkOrder(l *rewrite.Lowering, call *syntax.Call, named []*syntax.Window) {
	isPartitioned, isOrdered := false, false
	// A window may build on an earlier named one, and that on another.
	for w, left := call.Over, named; w != nil; {
		isPartitioned, isOrdered = isPartitioned || w.PartitionBy != nil, isOrdered || w.OrderBy != nil
		at := slices.IndexFunc(left, func(base *syntax.Window) bool { return w.Base != "" && base.Name.Is(w.Base.Name()) })
		if w = nil; at >= 0 {
			w, left = left[at], left[:at]
		}
	}
	if isPartitioned && !isOrdered && dependsOnOrder(l, call) {
		l.RefuseAt(call, call.Name.Key()+" over a partition with no ORDER BY",
			"add one, with ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING")
	}
}

// dependsOnOrder reports whether an aggregate's result shows the order of its rows. A jsonb object does not, since it
// sorts its keys.
func dependsOnOrder(l *rewrite.Lowering, call *syntax.Call) bool {
	name := call.Name.Key()
	sortsKeys := strings.Contains(name, "object") && l.TypeOf(call) == builtin.JSONB
	return strings.Contains(name, "agg") && l.Callees[call].Function != nil && !sortsKeys
}
