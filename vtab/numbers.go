package vtab

import (
	"math"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// A number that spells a double, as 10.199999999999999 does, is a REAL in a table function's column.
// The first scalar functions give it as text, through setCell and setJSON, and always will: indexes hold
// their results. So the functions here are for tables, and for the spellings that name a version.

// setColumn is [setCell], but gives every double as a REAL.
func setColumn(texts *bridge.Texts, into *bridge.Value, cell *jsontable.Cell) {
	setByRule(texts, into, cell, numeric.IsReal)
}

func setByRule(texts *bridge.Texts, into *bridge.Value, cell *jsontable.Cell, rule builtin.RealRule) {
	if rule.Holds(cell) {
		into.SetFloat(cell.Real)
	} else {
		setCell(texts, into, cell)
	}
}

// setJSONColumn is [workspace.setJSON], but gives every double as a REAL.
func (w *workspace) setJSONColumn(texts *bridge.Texts, into *bridge.Value, v jsonb.Value) {
	if v.Kind() > jsonb.Number {
		texts.Set(into, v.JSONIn(&w.scratch), subtypeJSON)
		return
	}
	units, scale, scaled := v.Scaled()
	if scaled && scale == 0 {
		into.SetInt(units)
		return
	}
	const shortUnits = 1e15 // fewer digits always spell a double, and are read more quickly
	if v.Kind() == jsonb.Number && (!scaled || max(units, -units) >= shortUnits) {
		text := v.NumberText()
		f, _ := strconv.ParseFloat(text, 64)
		if f != math.Trunc(f) && numeric.IsReal(text, f) {
			into.SetFloat(f)
			return
		}
	}
	cell := jsontable.JSONCell(v, &w.scratch)
	setColumn(texts, into, &cell)
}
