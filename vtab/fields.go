package vtab

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// withRoute has a function find its document inside its first argument, by a route,
// which is a chain of getters with constant keys. See [helper.Table.Route].
func withRoute(f tableFunction, route string) tableFunction {
	newRows := f.Rows
	f.Rows = func(c *call) rows {
		c.route, c.routeErr = c.compileShortcut(route)
		return newRows(c)
	}
	return f
}

// followRoute is [call.open] for a function with a route. A malformed document is an
// error whatever on_malformed says, as it is for the getters that the route replaces.
func (c *call) followRoute(arg *bridge.Value) (err error) {
	if c.routeErr != nil {
		return c.routeErr
	}
	c.largest = max(c.largest, len(arg.Bytes()))
	bind(c.route, 0, arg)
	if c.root, err = c.route.Document(0); err == nil && c.settings.skipMalformed {
		err = c.root.Validate()
	}
	return err
}

// withFields adds hidden columns that are worked out from each value where it lies. See [helper.Table.Fields].
func withFields(f tableFunction, definition helper.Table) tableFunction {
	inner := f
	for i := range definition.Fields {
		f.Hidden = append(f.Hidden, column{Name: helper.FieldName(i), Type: "BLOB"})
	}
	f.Hidden = append(f.Hidden, column{Name: helper.Unsure, Type: "BLOB"})
	f.Rows = func(c *call) rows {
		r := &fieldRows{call: c, definition: definition, width: len(inner.Columns)}
		r.keepsDigits = inner.Columns[r.width-1].Type == jsonTextValue.Type
		r.inner.Session, r.inner.name = c.Session, c.name
		r.rows = inner.Rows(&r.inner)
		r.program, r.err = c.compileShortcut(definition.Fields...)
		if inner, canSkip := r.rows.(skipper); canSkip {
			return skippingFieldRows{r, inner}
		}
		return r
	}
	return f
}

type fieldRows struct {
	*call
	definition helper.Table
	program    *shortcut.Program
	err        error

	// The function itself, whose last column is the value.
	inner       call
	rows        rows
	width       int
	keepsDigits bool
}

// skippingFieldRows passes over the rows that the function itself would, since a test might fail on one of them.
type skippingFieldRows struct {
	*fieldRows
	skipper
}

func (r *fieldRows) start(args []bridge.Value) (int, error) {
	r.inner.root, r.inner.wanted = jsonb.Value{}, r.wanted[:r.width]
	r.inner.filters, r.inner.from, r.inner.to = r.filters, r.from, r.to
	_, err := r.rows.start(args)
	r.narrow(r.inner.from, r.inner.to)
	r.root, r.largest = r.inner.root, r.inner.largest
	return len(r.wanted), cmp.Or(r.err, err)
}

func (r *fieldRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	found, err := r.rows.next(texts, row[:r.width])
	if !found || err != nil {
		return false, err
	}
	fields, unsure := row[r.width:len(row)-1], &row[len(row)-1]
	isBound := r.program.BindItem(r.inner.item, r.keepsDigits)
	r.rejected = isBound && r.failsFilter()
	if r.rejected {
		return true, nil
	}
	isSure := true
	for i := range fields {
		if !isBound || !r.setField(texts, &fields[i], i) {
			fields[i].SetNull()
			isSure = false
		}
	}
	if isSure {
		unsure.SetEmptyText()
	} else {
		r.setItem(texts, unsure, r.inner.item, r.keepsDigits)
	}
	return true, nil
}

func (r *fieldRows) failsFilter() bool {
	if r.definition.Filter == 0 {
		return false
	}
	holds := r.program.Result(r.definition.Filter - 1)
	return holds != nil && holds.Int == 0
}

func (r *fieldRows) setField(texts *bridge.Texts, into *bridge.Value, field int) (isSure bool) {
	v := r.program.Result(field)
	if v == nil || v.Storage == builtin.StoredBlob {
		return false
	}
	if v.Storage == builtin.StoredText && v.IsJSON != r.program.IsJSON(field) {
		return false
	}
	setResult(texts, into, v)
	return true
}
