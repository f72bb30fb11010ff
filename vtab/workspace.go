package vtab

import (
	"fmt"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// workspace is the buffers of one call at a time, reused so that a call allocates nothing.
type workspace struct {
	*Session
	doc, second  jsonb.Document
	budget       jsonpath.Budget
	scratch      []byte
	shortcuts    cache[*shortcut.Program]
	shortcutHost shortcut.Host
	expressions  cache[expression]
	orderings    cache[*ordering]
	builtinCall  builtinCall
	largest      int // the size of the largest document so far
}

// isHeavy reports whether the buffers have grown too large to keep for later calls.
// The steps that a path took bound the memory that it used.
func (w *workspace) isHeavy() bool {
	const heavyBytes, heavySteps = 4 << 20, 4 << 20
	largest := max(w.largest, cap(w.scratch), cap(w.builtinCall.buffer))
	return largest > heavyBytes || w.budget.Spent() > heavySteps || w.shortcutHost.IsHeavy()
}

// shed lets go of the buffers if they are heavy. It is for between calls.
func (w *workspace) shed() {
	if w.isHeavy() {
		*w = workspace{Session: w.Session}
	}
}

// pairKey returns one cache key for two texts. It lasts until scratch is next used.
func (w *workspace) pairKey(first, second string) string {
	w.scratch = append(append(append(strconv.AppendInt(w.scratch[:0], int64(len(first)), 10), ' '), first...), second...)
	return nocopy.String(w.scratch)
}

// document reads the call's main JSON argument. NULL gives the zero Value.
func (w *workspace) document(arg *bridge.Value) (jsonb.Value, error) {
	return w.parse(&w.doc, &w.memo, arg)
}

// secondDocument reads another JSON argument. It checks a blob whole, so no damage is left to find.
func (w *workspace) secondDocument(name string, arg *bridge.Value) (jsonb.Value, error) {
	v, err := w.parse(&w.second, nil, arg)
	if err == nil {
		err = v.Validate()
	}
	if err != nil {
		return jsonb.Value{}, fmt.Errorf("%s: %w", name, err)
	}
	return v, nil
}

func (w *workspace) parse(doc *jsonb.Document, memo *jsonb.Memo, arg *bridge.Value) (jsonb.Value, error) {
	bytes := arg.Bytes()
	w.largest = max(w.largest, len(bytes))
	switch arg.Kind() {
	case bridge.Text:
		return memo.ParseText(doc, bytes)
	case bridge.Blob:
		return memo.ParseBlob(doc, bytes)
	case bridge.Integer:
		return jsonb.NewInt(arg.Int()), nil
	case bridge.Real:
		return jsonb.NewFloat(arg.Float())
	}
	return jsonb.Value{}, nil
}

// refill readies the budget for work on root.
func (w *workspace) refill(root jsonb.Value) *jsonpath.Budget {
	w.budget.MaxSteps, w.budget.Interrupted = w.settings.maxSteps, w.interrupted
	w.budget.Refill(root)
	return &w.budget
}

// checkResultSize stops a result that is being built once SQLite could not take it.
func (w *workspace) checkResultSize(size int) error {
	const alwaysFits = 1 << 20 // spares small results the call into C; SQLite checks them itself
	if size > alwaysFits && size > w.conn.MaxLength() {
		return sqlstate.LimitExceeded.Errorf("the result is larger than SQLite's limit of %d bytes", w.conn.MaxLength())
	}
	return nil
}

// textOf returns an argument as text. It lasts no longer than the argument.
func textOf(arg *bridge.Value) string {
	switch arg.Kind() {
	case bridge.Integer:
		return strconv.FormatInt(arg.Int(), 10)
	case bridge.Real:
		if number, err := jsonb.NewFloat(arg.Float()); err == nil {
			return number.NumberText()
		}
		return strconv.FormatFloat(arg.Float(), 'g', -1, 64)
	}
	return arg.Bytes()
}

func anyNull(args []bridge.Value) bool {
	for i := range args {
		if args[i].Kind() == bridge.Null {
			return true
		}
	}
	return false
}

// subtypeJSON tells SQLite's own JSON functions that a text is JSON already.
const subtypeJSON = 'J'

// setCell hands a value to SQLite.
func setCell(texts *bridge.Texts, into *bridge.Value, cell *jsontable.Cell, reals builtin.RealRule) {
	switch storage, isJSON := reals.StorageOf(cell); {
	case storage == builtin.StoredInteger:
		into.SetInt(cell.Int)
	case storage == builtin.StoredReal:
		into.SetFloat(cell.Real)
	case isJSON:
		texts.Set(into, cell.Text, subtypeJSON)
	case storage == builtin.StoredText:
		texts.Set(into, cell.Text, 0)
	default:
		into.SetNull()
	}
}

// setCells hands a table function's row to SQLite, without a call for the commonest cells.
func setCells(texts *bridge.Texts, row []bridge.Value, cells []jsontable.Cell) {
	for i := range cells {
		switch into, cell := &row[i], &cells[i]; {
		case cell.Kind == jsontable.Integer:
			into.SetInt(cell.Int)
		case cell.Kind == jsontable.Real:
			into.SetFloat(cell.Real)
		case cell.Kind != jsontable.Text || !texts.Lend(into, cell.Text, 0):
			setCell(texts, into, cell, numeric.IsReal)
		}
	}
}

// setJSON hands v to SQLite as a number or as JSON text.
func (w *workspace) setJSON(texts *bridge.Texts, into *bridge.Value, v jsonb.Value) {
	if v.Kind() > jsonb.Number {
		texts.Set(into, v.JSONIn(&w.scratch), subtypeJSON)
	} else if units, scale, ok := v.Scaled(); ok && scale == 0 {
		into.SetInt(units)
	} else {
		cell := jsontable.JSONCell(v, &w.scratch)
		setCell(texts, into, &cell, nil)
	}
}

// setText hands v to SQLite as the _text functions do.
func (w *workspace) setText(texts *bridge.Texts, into *bridge.Value, v jsonb.Value) {
	if v.Kind() <= jsonb.Null {
		into.SetNull()
	} else if text := v.Unquoted(&w.scratch); !texts.Lend(into, text, 0) {
		texts.Set(into, text, 0)
	}
}
