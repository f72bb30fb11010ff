package vtab

import (
	"math"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// A number that spells a double, as 10.199999999999999 does, is a REAL in a table function's column.
// The scalar functions of the first release give it as text, and always will, because indexes hold their results.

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
	setCell(texts, into, &cell, numeric.IsReal)
}

// setItem hands v to SQLite as the JSON column of a table function.
// With keepsDigits, as in postgres18, even a number is text.
func (w *workspace) setItem(texts *bridge.Texts, into *bridge.Value, v jsonb.Value, keepsDigits bool) {
	if keepsDigits && v.Kind() == jsonb.Number {
		texts.Set(into, v.Unquoted(&w.scratch), subtypeJSON)
	} else {
		w.setJSONColumn(texts, into, v)
	}
}
