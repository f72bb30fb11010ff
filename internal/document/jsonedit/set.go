package jsonedit

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// place is how far a path leads into the document.
type place struct {
	// value is what the whole path leads to, if anything.
	value jsonb.Value
	// parent is what the last step was tried on. It may be a scalar.
	parent jsonb.Value
	// key is that step, and rest are those after it.
	key  string
	rest []string
	// index is the step as a position from the start, if parent is an array. It is negative before the start.
	index int64
}

// find follows a path as far as it goes. Like PostgreSQL, it objects only to a step that it reaches.
func (e *Editor) find(path jsonop.Keys) (p place, err error) {
	steps := path.BeforeNull()
	for i, at := 0, e.root; at.Exists() && i < len(steps); i++ {
		p = place{parent: at, key: steps[i], rest: path.Texts[i+1:]}
		if at.Kind() != jsonb.Array {
			p.value = at.Lookup(p.key)
		} else if err := p.findElement(i); err != nil {
			return p, err
		}
		at = p.value
	}
	switch {
	case !path.HasNull:
		return p, nil
	case p.value.Exists() || len(steps) == 0:
		return p, sqlstate.NullNotAllowed.Errorf("step %d of the path is NULL", len(steps)+1)
	}
	return place{}, nil
}

func (p *place) findElement(step int) error {
	index, isIndex := jsonop.ParseIndex(p.key)
	if !isIndex {
		return sqlstate.InvalidText.Errorf(
			"step %d of the path meets an array, so it must be an integer, not %s", step+1, excerpt.Quoted(p.key))
	}
	if index < 0 {
		index += int64(p.parent.Len())
	}
	p.index, p.value = index, p.parent.Index(int(max(index, -1)))
	return nil
}

// isVacant reports whether only the last step found nothing, in a container that could hold it.
func (p *place) isVacant() bool {
	return !p.value.Exists() && p.parent.IsContainer() && len(p.rest) == 0
}

func (e *Editor) isEmpty() bool { return len(e.text) == len("[]") }

// Set is jsonb_set. Only the last step of the path may be created.
func (e *Editor) Set(doc jsonb.Value, path jsonop.Keys, value jsonb.Value, create bool) (string, error) {
	if err := e.openTo("set a path in", doc); err != nil {
		return "", err
	}
	if e.isEmpty() && !create {
		return e.text, nil
	}
	p, err := e.find(path)
	switch {
	case err == nil && p.value.Exists():
		return e.replace(p.value, value, len(path.Texts))
	case err == nil && create && p.isVacant():
		return e.add(&p, value, len(path.Texts))
	}
	return e.text, err
}

// Insert is jsonb_insert: the value goes beside an element, or under a key that is new.
func (e *Editor) Insert(doc jsonb.Value, path jsonop.Keys, value jsonb.Value, after bool) (string, error) {
	if err := e.openTo("set a path in", doc); err != nil {
		return "", err
	}
	p, err := e.find(path)
	switch {
	case err == nil && p.isVacant():
		return e.add(&p, value, len(path.Texts))
	case err != nil || !p.value.Exists():
		return e.text, err
	case p.parent.Kind() == jsonb.Object:
		return "", sqlstate.InvalidParameter.Errorf(
			"the key %s is there already; use jsonb_set to replace it", excerpt.Quoted(p.key))
	}
	from, to := e.bounds(p.value)
	if !after {
		return e.insertBefore(from, value, len(path.Texts))
	}
	e.out = append(append(e.out, e.text[:to]...), ',')
	return e.finish(value, "", to, len(path.Texts))
}

func (e *Editor) replace(old, value jsonb.Value, depth int) (string, error) {
	from, to := e.bounds(old)
	e.out = append(e.out, e.text[:from]...)
	return e.finish(value, "", to, depth)
}

func (e *Editor) insertBefore(element int, value jsonb.Value, depth int) (string, error) {
	e.out = append(e.out, e.text[:element]...)
	return e.finish(value, ",", element, depth)
}

// add puts value in a vacant place. A position outside an array means its nearer end.
func (e *Editor) add(p *place, value jsonb.Value, depth int) (string, error) {
	if first := p.parent.Index(0); first.Exists() && p.index < 0 {
		from, _ := e.bounds(first)
		return e.insertBefore(from, value, depth)
	}
	return e.finish(value, "", e.startLastItem(p), depth)
}

// startLastItem copies the text up to the parent's closing bracket, begins
// an item there, and returns where the bracket is.
func (e *Editor) startLastItem(p *place) int {
	_, end := e.bounds(p.parent)
	e.out = append(e.out, e.text[:end-1]...)
	e.separate()
	if p.parent.Kind() == jsonb.Object {
		e.writeKey(p.key)
	}
	return end - 1
}

// finish writes a value at some depth, the punctuation after it, and the document from rest on.
func (e *Editor) finish(value jsonb.Value, punctuation string, rest, depth int) (string, error) {
	start := len(e.out)
	e.out = value.AppendJSON(e.out)
	mostDepth := depth + (len(e.out)-start)/2
	e.out = append(append(e.out, punctuation...), e.text[rest:]...)
	return e.result(mostDepth)
}
