// Package jsonedit is PostgreSQL's functions that change a jsonb value.
//
//	var editor jsonedit.Editor
//	text, err := editor.Set(root, path, jsonb.NewInt(2), true)
//
// An edit finds its place by the document's index, and copies the bytes before and after it.
// Each result is minified JSON in which members keep their order, and lasts until the next edit.
package jsonedit

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsontext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Editor holds the buffers of one edit at a time. The zero Editor is ready. It must not be copied once used.
type Editor struct {
	// The container being edited: minified, with no duplicate key.
	root jsonb.Value
	text string

	minified, out, decoded []byte
	doc                    jsonb.Document
	members, added         []jsonb.Member
}

// open makes a container the one being edited. Text that is minified already is used where it lies.
func (e *Editor) open(container jsonb.Value) (err error) {
	e.minified, e.out = e.minified[:0], e.out[:0]
	e.root, e.text = container, container.JSONIn(&e.minified)
	if len(e.minified) > 0 {
		e.root, err = e.doc.ParseText(e.text)
	}
	return err
}

// openTo is open for an edit that a scalar cannot take.
func (e *Editor) openTo(verb string, doc jsonb.Value) error {
	if !doc.IsContainer() {
		return sqlstate.InvalidParameter.Errorf("cannot %s a JSON %s; it must be an array or an object", verb, doc.Kind())
	}
	return e.open(doc)
}

func (e *Editor) bounds(v jsonb.Value) (from, to int) { return jsontext.Bounds(e.root, v) }

// result returns what was written, unless it is too deep to be read again. It is read back only if that may be so.
func (e *Editor) result(mostDepth int) (string, error) {
	text := nocopy.String(e.out)
	if mostDepth > jsonb.MaxDepth && strings.Count(text, "[")+strings.Count(text, "{") > jsonb.MaxDepth {
		if _, err := e.doc.ParseText(text); err != nil {
			return "", err
		}
	}
	return text, nil
}

// closeWith ends a list each of whose items was followed by a comma.
func (e *Editor) closeWith(closer byte) {
	if last := len(e.out) - 1; e.out[last] == ',' {
		e.out = e.out[:last]
	}
	e.out = append(e.out, closer)
}

// Concat is ||. Two objects are merged, and anything else is joined as arrays are.
func (e *Editor) Concat(a, b jsonb.Value) (string, error) {
	if a.Kind() == jsonb.Object && b.Kind() == jsonb.Object {
		return e.merge(a, b)
	}
	e.out = append(e.out[:0], '[')
	mostDepth := 0
	for _, side := range [...]jsonb.Value{a, b} {
		items := side.JSONIn(&e.minified)
		if side.Kind() == jsonb.Array {
			items = items[1 : len(items)-1]
		} else {
			mostDepth = max(mostDepth, 1+len(items))
		}
		if items != "" {
			e.out = append(append(e.out, items...), ',')
		}
	}
	e.closeWith(']')
	return e.result(mostDepth)
}

func (e *Editor) merge(a, b jsonb.Value) (string, error) {
	if err := e.open(a); err != nil {
		return "", err
	}
	e.added = pgjsonb.AppendMembers(e.added[:0], b)
	e.members = e.root.AppendMembers(e.members[:0])
	copied := 0
	for _, member := range e.members {
		if value := e.takeAdded(member); value.Exists() {
			from, to := e.bounds(member.Value)
			e.out = value.AppendJSON(append(e.out, e.text[copied:from]...))
			copied = to
		}
	}
	e.out = append(e.out, e.text[copied:len(e.text)-1]...)
	e.members = b.AppendMembers(e.members[:0])
	for _, member := range e.members {
		if e.takeAdded(member).Exists() {
			e.separate()
			e.writeKey(member.Key)
			e.out = member.Value.AppendJSON(e.out)
		}
	}
	e.out = append(e.out, '}')
	return e.result(0)
}

// takeAdded returns the value that is to be added under a member's key, but only once.
func (e *Editor) takeAdded(member jsonb.Member) (value jsonb.Value) {
	if at, found := slices.BinarySearchFunc(e.added, member, pgjsonb.MemberOrder); found {
		value, e.added[at].Value = e.added[at].Value, jsonb.Value{}
	}
	return value
}

// separate writes a comma, unless the next item is a container's first.
func (e *Editor) separate() {
	if last := e.out[len(e.out)-1]; last != '[' && last != '{' {
		e.out = append(e.out, ',')
	}
}

func (e *Editor) writeKey(key string) { e.out = append(jsonb.AppendQuoted(e.out, key), ':') }

// StripNulls leaves out the members that are null at any depth, and on request such elements too.
func (e *Editor) StripNulls(doc jsonb.Value, inArrays bool) (string, error) {
	e.out = jsontext.AppendWithoutNulls(e.out[:0], doc.JSONIn(&e.minified), jsontext.Stripping{InArrays: inArrays})
	return e.result(0)
}
