package lower

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// checkWindows refuses those over which the two engines would differ.
func (l *lowering) checkWindows() {
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Window:
			l.checkRange(n)
		case *syntax.Select:
			syntax.Walk(n, func(inner syntax.Node) bool {
				if call, ok := inner.(*syntax.Call); ok && call.Over != nil {
					l.checkOrder(call, n.Windows)
				}
				_, isQuery := inner.(*syntax.Query)
				return !isQuery
			})
		}
	})
}

// checkRange refuses a frame that SQLite would measure by subtracting from text.
func (l *lowering) checkRange(w *syntax.Window) {
	hasOffset := w.Start != nil && w.Start.Offset != nil || w.End != nil && w.End.Offset != nil
	if w.Unit != "RANGE" || !hasOffset {
		return
	}
	measurable := []sqltype.Family{sqltype.Integer, sqltype.Float, sqltype.Unknown}
	if len(w.OrderBy) != 1 || !slices.Contains(measurable, l.TypeOf(w.OrderBy[0].X).Family) {
		l.refuse(w, "RANGE with an offset over anything but an integer or a float", "order by extract(epoch FROM ...)::float8, or use ROWS")
	}
}

// checkOrder refuses to list the rows of a partition that has no order, since PostgreSQL's sort shuffles them.
func (l *lowering) checkOrder(call *syntax.Call, named []*syntax.Window) {
	isPartitioned, isOrdered := false, false
	for w, left := call.Over, named; w != nil; {
		isPartitioned, isOrdered = isPartitioned || w.PartitionBy != nil, isOrdered || w.OrderBy != nil
		at := slices.IndexFunc(left, func(base *syntax.Window) bool { return w.Base != "" && base.Name.Is(w.Base.Name()) })
		if w = nil; at >= 0 {
			w, left = left[at], left[:at]
		}
	}
	if isPartitioned && !isOrdered && l.showsOrder(call) {
		l.refuse(call, call.Name.Key()+" over a partition with no ORDER BY",
			"add one, with ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING")
	}
}

func (l *lowering) showsOrder(call *syntax.Call) bool {
	name := call.Name.Key()
	isKeyed := strings.Contains(name, "object") && l.TypeOf(call) == builtin.JSONB
	return strings.Contains(name, "agg") && l.Callees[call].Function != nil && !isKeyed
}

// mendOffsets is for lag and lead with an offset that is computed. SQLite's lag cannot look
// ahead, and for an offset of NULL both give their default.
//
//	lag(x, n, 0) OVER w
//	CASE WHEN n IS NOT NULL THEN lead(x, -n, 0) OVER w END
func (l *lowering) mendOffsets() {
	rewrite(l, func(e *syntax.Call) syntax.Node {
		if e.Over == nil || len(e.Args) < 2 || !e.Name.Is("lag") && !e.Name.Is("lead") {
			return e
		}
		offset := e.Args[1]
		if count, ok := offset.(*syntax.Literal); ok && count.Kind == syntax.NumberLiteral && count.Text[0] != '-' {
			return e
		}
		if e.Name.Is("lag") {
			e.Name, e.Args[1] = "lead", l.fill("-($1)", offset)
			e.Remake()
		}
		return l.fill("CASE WHEN $1 IS NOT NULL THEN $2 END", copyOf(l, offset), e)
	})
}

func isWindowed(e *syntax.Call) bool { return e.Over != nil }
