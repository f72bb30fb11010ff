package pgjsonb

import (
	"bytes"
	"sync"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// CompareTexts orders JSON texts as jsonb does. Malformed text comes after all JSON, in the order of its bytes.
func CompareTexts(a, b string) int {
	if a == b {
		return 0
	}
	c := comparers.Get().(*comparer)
	defer comparers.Put(c)
	return bytes.Compare(c.keyOf(0, a), c.keyOf(1, b))
}

var comparers = sync.Pool{New: func() any { return new(comparer) }}

// comparer remembers the last text on each side, since a merge or a search holds one side still.
type comparer struct {
	printer     Printer
	doc         jsonb.Document
	texts, keys [2][]byte
}

func (c *comparer) keyOf(side int, text string) []byte {
	if c.keys[side] != nil && string(c.texts[side]) == text {
		return c.keys[side]
	}
	c.texts[side] = append(c.texts[side][:0], text...)
	if v, err := c.doc.ParseText(text); err == nil {
		c.keys[side] = c.printer.AppendSortKey(c.keys[side][:0], v)
	} else {
		c.keys[side] = AppendMalformedKey(c.keys[side][:0], text)
	}
	return c.keys[side]
}
