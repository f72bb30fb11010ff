package jsonedit

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// DeleteKeys is - with text: it removes an object's members, or an array's strings. keys must be sorted.
func (e *Editor) DeleteKeys(doc jsonb.Value, keys []string) (string, error) {
	if err := e.openTo("delete from", doc); err != nil {
		return "", err
	}
	isListed := func(key string) bool {
		_, found := slices.BinarySearch(keys, key)
		return found
	}
	e.out = append(e.out, e.text[0])
	start := 1 // of the next item
	pass := func(value jsonb.Value, isDeleted bool) {
		_, end := e.bounds(value)
		if !isDeleted {
			e.out = append(append(e.out, e.text[start:end]...), ',')
		}
		start = end + 1
	}
	e.members = e.root.AppendMembers(e.members[:0])
	for _, member := range e.members {
		pass(member.Value, isListed(member.Key))
	}
	elements := e.root.Elements()
	for element := elements.Next(); element.Exists(); element = elements.Next() {
		pass(element, element.Kind() == jsonb.String && isListed(element.TextIn(&e.decoded)))
	}
	e.closeWith(e.text[len(e.text)-1])
	return e.result(0)
}

// DeleteIndex is - with an integer. A negative one counts from the end.
func (e *Editor) DeleteIndex(doc jsonb.Value, index int64) (string, error) {
	if doc.Kind() == jsonb.Object {
		return "", sqlstate.InvalidParameter.Errorf("cannot delete from an object by position; give the key as text")
	}
	if err := e.openTo("delete from", doc); err != nil {
		return "", err
	}
	element := jsonop.Element(e.root, index)
	if !element.Exists() {
		return e.text, nil
	}
	return e.cut(e.bounds(element))
}

// DeletePath is #-.
func (e *Editor) DeletePath(doc jsonb.Value, path jsonop.Keys) (string, error) {
	if err := e.openTo("delete a path in", doc); err != nil {
		return "", err
	}
	if e.isEmpty() {
		return e.text, nil
	}
	p, err := e.find(path)
	if err != nil || !p.value.Exists() {
		return e.text, err
	}
	from, to := e.bounds(p.value)
	if p.parent.Kind() == jsonb.Object {
		from = e.startOfKey(from)
	}
	return e.cut(from, to)
}

// startOfKey steps back from a member's value. A quote inside a key has a backslash before it, and the first has none.
func (e *Editor) startOfKey(value int) int {
	at := value - len(`"":`)
	for e.text[at] != '"' || e.text[at-1] == '\\' {
		at--
	}
	return at
}

// cut removes an item, and one comma beside it.
func (e *Editor) cut(from, to int) (string, error) {
	if e.text[to] == ',' {
		to++
	} else if e.text[from-1] == ',' {
		from--
	}
	e.out = append(append(e.out, e.text[:from]...), e.text[to:]...)
	return e.result(0)
}
