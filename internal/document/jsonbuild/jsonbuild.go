// Package jsonbuild gathers JSON values into an array or an object, spaced as one of PostgreSQL's functions does it.
//
//	list := jsonbuild.List{Layout: jsonbuild.Array}
//	list.StartItem(false)
//	list.Text = append(list.Text, "1"...)
//	list.EndItem()
//	text := list.AppendTo(nil) // [1]
//
// The oldest items can be dropped again, which is what a window's frame needs.
package jsonbuild

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Layout is the punctuation of a container. It shows, because the type json keeps its text.
type Layout struct {
	Open, Comma, Colon, Close string
}

// The layouts of jsonb's functions, which are free to have no space, and of json's.
var (
	MinifiedArray  = &Layout{Open: "[", Comma: ",", Close: "]"}
	MinifiedObject = &Layout{Open: "{", Comma: ",", Colon: ":", Close: "}"} // and row_to_json

	Array            = &Layout{Open: "[", Comma: ", ", Close: "]"}
	ArrayOfRows      = &Layout{Open: "[", Comma: ", \n ", Close: "]"} // json_agg of records or arrays
	Object           = &Layout{Open: "{", Comma: ", ", Colon: " : ", Close: "}"}
	AggregatedObject = &Layout{Open: "{ ", Comma: ", ", Colon: " : ", Close: " }"}
	PrettyRow        = &Layout{Open: "{", Comma: ",\n ", Colon: ":", Close: "}"}
)

// IsObject reports whether items have keys.
func (l *Layout) IsObject() bool { return l.Colon != "" }

// List is a container in the making.
type List struct {
	*Layout
	// Text holds the items, each after a comma. The caller appends a value to it.
	Text []byte

	ends    []uint32 // of each item in Text, which SQLite's limit on a value keeps within 32 bits
	dropped int      // how many of those items are gone
}

// NewList returns an empty list, with room for a few items in the same allocation.
func NewList(layout *Layout) *List {
	var room struct {
		List
		text [256]byte
		ends [8]uint32
	}
	room.List = List{Layout: layout, Text: room.text[:0], ends: room.ends[:0]}
	return &room.List
}

// Reset empties the list, and keeps its memory.
func (l *List) Reset(layout *Layout) { *l = List{Layout: layout, Text: l.Text[:0], ends: l.ends[:0]} }

// Len returns the number of items, counting those that have no text.
func (l *List) Len() int { return len(l.ends) - l.dropped }

// StartItem writes the comma before an item. json_agg starts no new line for a NULL.
func (l *List) StartItem(isNull bool) {
	if isNull && l.Layout == ArrayOfRows {
		l.Text = append(l.Text, Array.Comma...)
	} else {
		l.Text = append(l.Text, l.Comma...)
	}
}

// WriteKey writes a member's key and its colon.
func (l *List) WriteKey(key string) { l.Text = append(jsonb.AppendQuoted(l.Text, key), l.Colon...) }

// EndItem ends an item. One that was never started is absent from the container.
func (l *List) EndItem() { l.ends = append(l.ends, uint32(len(l.Text))) }

// DropOldest removes the first item, and gives its memory to later ones once half is unused.
func (l *List) DropOldest() {
	l.dropped++
	if l.dropped <= l.Len() {
		return
	}
	start := l.start()
	l.Text = append(l.Text[:0], l.Text[start:]...)
	l.ends, l.dropped = append(l.ends[:0], l.ends[l.dropped:]...), 0
	for i := range l.ends {
		l.ends[i] -= start
	}
}

func (l *List) start() uint32 {
	if l.dropped == 0 {
		return 0
	}
	return l.ends[l.dropped-1]
}

// AppendTo appends the container.
func (l *List) AppendTo(dst []byte) []byte {
	items := l.Text[l.start():]
	switch {
	case len(items) == 0:
	case l.Layout == ArrayOfRows && items[len(Array.Comma)] != '\n':
		items = items[len(Array.Comma):]
	default:
		items = items[len(l.Comma):]
	}
	return append(append(append(dst, l.Open...), items...), l.Close...)
}

// DuplicateKey is the error for a key that WITH UNIQUE KEYS meets twice.
func DuplicateKey(key string) error {
	return sqlstate.DuplicateJSONKey.Errorf("the key %s is there twice, and must be unique", excerpt.Quoted(key))
}

// CheckUnique fails if any key is there twice.
func CheckUnique(keys []string) error {
	seen := make(map[string]bool, len(keys))
	for _, key := range keys {
		if seen[key] {
			return DuplicateKey(key)
		}
		seen[key] = true
	}
	return nil
}
