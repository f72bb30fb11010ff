package vtab

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// c1 to c64 of json_table have one affinity for every type that a call may give them. It is NUMERIC,
// so that c1 > '9' is right on an INT. But that also makes '00501' equal '501' on a TEXT, so
// the cursor decides each comparison that SQLite offers it, and compares two texts as texts.

func (t *table) isUntyped(column int) bool {
	hidden := column - t.ordinalityColumn() - 1
	return hidden >= 0 && t.Hidden[hidden].Untyped
}

// isEquality reports whether SQLite's own test of op lets through every row that should pass.
func isEquality(op bridge.Op) bool { return op == bridge.Equal || op == bridge.Is }

// admits reports whether an untyped column's cell passes the filter.
func (f *filter) admits(cell *jsontable.Cell, e encoding) bool {
	bothText := cell.Kind == jsontable.Text && f.kind == bridge.Text
	if isEquality(f.op) {
		return !bothText || cell.Text == nocopy.String(f.text)
	}
	var order int
	switch {
	case cell.Kind == jsontable.Null || f.kind == bridge.Null:
		return false
	case f.kind == bridge.Blob:
		order = -1
	case bothText:
		order = e.compare(cell.Text, nocopy.String(f.text))
	default:
		order = compareOperands(operandOfCell(cell), f.operand())
	}
	switch f.op {
	case bridge.Less:
		return order < 0
	case bridge.LessOrEqual:
		return order <= 0
	case bridge.Greater:
		return order > 0
	case bridge.GreaterOrEqual:
		return order >= 0
	}
	return order != 0
}

// operand is a value with NUMERIC affinity applied: an Integer, a Real, or a Text that is no number.
type operand struct {
	kind    bridge.Kind
	integer int64
	float   float64
	text    string
}

func (f *filter) operand() operand {
	if f.kind == bridge.Text {
		return operandOfText(nocopy.String(f.text))
	}
	return operand{kind: f.kind, integer: f.integer, float: f.float}
}

func operandOfCell(cell *jsontable.Cell) operand {
	switch cell.Kind {
	case jsontable.Integer, jsontable.Boolean:
		return operand{kind: bridge.Integer, integer: cell.Int}
	case jsontable.Real:
		return operand{kind: bridge.Real, float: cell.Real}
	}
	return operandOfText(cell.Text)
}

func operandOfText(text string) operand {
	number := strings.Trim(text, " \t\n\v\f\r")
	if strings.TrimLeft(number, "+-0123456789") == "" {
		if n, err := strconv.ParseInt(number, 10, 64); err == nil {
			return operand{kind: bridge.Integer, integer: n}
		}
	}
	if strings.TrimLeft(number, "+-0123456789.eE") == "" {
		if f, err := strconv.ParseFloat(number, 64); err == nil || math.IsInf(f, 0) {
			return operand{kind: bridge.Real, float: f}
		}
	}
	return operand{kind: bridge.Text, text: text}
}

// compareOperands has SQLite's order: numbers by exact value, and then text.
func compareOperands(a, b operand) int {
	switch {
	case a.kind == b.kind && a.kind == bridge.Integer:
		return cmp.Compare(a.integer, b.integer)
	case a.kind == b.kind && a.kind == bridge.Real:
		return cmp.Compare(a.float, b.float)
	case a.kind == b.kind:
		return strings.Compare(a.text, b.text)
	case a.kind > b.kind:
		return -compareOperands(b, a)
	case b.kind == bridge.Text, b.float >= math.MaxInt64:
		return -1
	case float64(a.integer) != b.float:
		return cmp.Compare(float64(a.integer), b.float)
	}
	return cmp.Compare(a.integer, int64(b.float))
}
