package vtab

import (
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// jsonb_array_elements(doc) gives each element of an array as JSON.
//
//	SELECT value FROM jsonb_array_elements('[1, "a"]');  -- 1, "a"
//
// Anything but an array gives no rows, where PostgreSQL raises an error,
// so that one odd document does not abort a join over a whole table.
var arrayElements = tableFunction{
	signature: signature{Name: "jsonb_array_elements", Args: []string{"doc"}},
	Columns:   []column{jsonValue},
	Rows:      func(c *call) rows { return &elementRows{call: c} },
}

// jsonb_array_elements_text(doc) gives each element as text.
//
//	SELECT value FROM jsonb_array_elements_text('[1, "a", null]');  -- 1, a, NULL
var arrayElementsText = tableFunction{
	signature: signature{Name: "jsonb_array_elements_text", Args: []string{"doc"}},
	Columns:   []column{textValue},
	Rows:      func(c *call) rows { return &elementRows{call: c, asText: true} },
}

type elementRows struct {
	*call
	asText   bool
	elements jsonb.Iterator
	// The last element was an integer, or there was none: the next ones may well be.
	tryIntegers bool
	integers    [128]int64
}

func (r *elementRows) start(args []bridge.Value) (int, error) {
	err := r.open(&args[0])
	r.elements, r.tryIntegers = r.root.Elements(), !r.asText
	return 1, err
}

func (r *elementRows) skip(n int64) { r.elements.Skip(int(min(n, math.MaxInt32))) }

func (r *elementRows) nextMany(_ *bridge.Texts, cells []bridge.Value) int {
	if !r.tryIntegers {
		return 0
	}
	count := r.elements.Integers(r.integers[:min(len(r.integers), len(cells)/2)])
	for i, n := range r.integers[:count] {
		cells[2*i+1].SetInt(n)
	}
	return count
}

func (r *elementRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	element := r.elements.Next()
	switch {
	case !r.wanted[0]:
		row[0].SetNull()
	case r.asText:
		r.setText(texts, &row[0], element)
	default:
		r.setJSON(texts, &row[0], element)
	}
	r.tryIntegers = row[0].Kind() == bridge.Integer
	return element.Exists(), nil
}
