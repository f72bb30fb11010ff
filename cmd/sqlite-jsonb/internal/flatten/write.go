package flatten

import (
	"errors"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// errChanged is for a value that the survey did not see.
var errChanged = errors.New("the file changed while it was being read")

// writer takes records apart.
type writer struct {
	members []jsonb.Member
	pending []items // of the rows that are under way
	scratch []byte
}

// items is an array or a map whose rows are due once their parent's is in.
type items struct {
	table *table
	value jsonb.Value
}

func (p *Plan) writeRecords() error {
	enforcesKeys, err := p.integer(`PRAGMA foreign_keys`)
	if err != nil {
		return err
	}
	for _, t := range p.tables {
		defer t.close()
		if err := p.openRows(t, enforcesKeys == 1); err != nil {
			return err
		}
	}
	var w writer
	top := p.tables[0]
	err = p.Each(p.job.Read(Loading, jsonfile.Options{Path: p.Path}), func(record jsonb.Value, keys []string) error {
		if len(keys) > p.keys {
			return errChanged
		}
		row := top.start()
		for i, key := range keys {
			top.waiting.Texts.Set(&row[1+i], key, 0)
		}
		return w.writeRow(top, row, record)
	})
	if err != nil {
		return err
	}
	for _, t := range p.tables {
		if err := t.flush(); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) writeRow(t *table, row []bridge.Value, v jsonb.Value) error {
	first, id := len(w.pending), t.lastID
	if err := w.spread(t, row, t.slot, v); err != nil {
		return err
	}
	if err := t.finish(); err != nil {
		return err
	}
	for _, due := range w.pending[first:] {
		if err := w.writeItems(due.table, id, due.value); err != nil {
			return err
		}
	}
	w.pending = w.pending[:first]
	return nil
}

func (w *writer) writeItems(t *table, parent int64, v jsonb.Value) error {
	const parentPlace, ordinalPlace, keyPlace = 1, 2, 3
	var ordinal int64
	start := func() []bridge.Value {
		row := t.start()
		ordinal++
		row[parentPlace].SetInt(parent)
		row[ordinalPlace].SetInt(ordinal)
		return row
	}
	switch {
	case v.Kind() == jsonb.Array:
		elements := v.Elements()
		for element := elements.Next(); element.Exists(); element = elements.Next() {
			if err := w.writeRow(t, start(), element); err != nil {
				return err
			}
		}
		return nil
	case len(t.own) <= keyPlace:
		return w.writeRow(t, start(), v)
	}
	first := len(w.members)
	w.members = v.AppendMembers(w.members)
	for _, member := range w.members[first:] {
		row := start()
		t.waiting.Texts.Set(&row[keyPlace], member.Key, 0)
		if err := w.writeRow(t, row, member.Value); err != nil {
			return err
		}
	}
	w.members = w.members[:first]
	return nil
}

func (w *writer) spread(t *table, row []bridge.Value, s *slot, v jsonb.Value) error {
	switch kind := v.Kind(); {
	case kind == jsonb.Null:
	case kind == jsonb.Array && s.list != nil, kind == jsonb.Object && s.listsObjects:
		w.pending = append(w.pending, items{s.list, v})
	case kind == jsonb.Object && s.entries != nil:
		w.pending = append(w.pending, items{s.entries, v})
	case kind == jsonb.Object && s.byKey != nil:
		return w.spreadMembers(t, row, s, v)
	case s.column != nil && w.set(&t.waiting.Texts, &row[s.column.place], s.column.typed.sqlType, v):
	case !isEmpty(v):
		return errChanged
	}
	return nil
}

func (w *writer) spreadMembers(t *table, row []bridge.Value, s *slot, object jsonb.Value) error {
	first := len(w.members)
	w.members = object.AppendMembers(w.members)
	for i, member := range w.members[first:] {
		// Keys mostly come in the order that they did before.
		field := s.fields[min(i, len(s.fields)-1)]
		if field.key != member.Key {
			field = s.byKey[member.Key]
		}
		if field == nil {
			return errChanged
		}
		if err := w.spread(t, row, field, member.Value); err != nil {
			return err
		}
	}
	w.members = w.members[:first]
	return nil
}

func isEmpty(v jsonb.Value) bool { return v.IsContainer() && len(v.String()) == len("[]") }

// set reports whether the type holds v.
func (w *writer) set(texts *bridge.Texts, cell *bridge.Value, to sqlType, v jsonb.Value) bool {
	switch kind := v.Kind(); {
	case to == textType && !v.IsContainer():
		texts.Set(cell, v.Unquoted(&w.scratch), 0)
	case kind == jsonb.Number && to.isNumber():
		return setNumber(cell, v)
	case kind == jsonb.Bool && to == booleanType:
		cell.SetInt(0)
		if v.IsTrue() {
			cell.SetInt(1)
		}
	case to == jsonType:
		texts.Set(cell, v.JSONIn(&w.scratch), 0)
	default:
		return false
	}
	return true
}

func setNumber(cell *bridge.Value, v jsonb.Value) bool {
	if n, isInteger := v.Int64(); isInteger {
		cell.SetInt(n)
		return true
	}
	f, roundTrips := v.Float64()
	cell.SetFloat(f)
	return roundTrips || numeric.IsReal(v.NumberText(), f)
}
