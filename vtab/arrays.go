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
	signature: signatureNamed("jsonb_array_elements"),
	Columns:   []column{jsonValue},
	Rows:      func(c *call) rows { return newElementRows(container{call: c}) },
}

// jsonb_array_elements_text(doc) gives each element as text.
//
//	SELECT value FROM jsonb_array_elements_text('[1, "a", null]');  -- 1, a, NULL
var arrayElementsText = tableFunction{
	signature: signatureNamed("jsonb_array_elements_text"),
	Columns:   []column{textValue},
	Rows:      func(c *call) rows { return newElementRows(container{call: c, asText: true}) },
}

type elementRows struct {
	container
	elements jsonb.Iterator
	integers [128]int64
}

func newElementRows(c container) rows { return &elementRows{container: c} }

func (r *elementRows) start(args []bridge.Value) (int, error) {
	err := r.openContainer(&args[0])
	r.elements = r.root.Elements()
	return 1, err
}

func (r *elementRows) skip(n int64) { r.elements.Skip(int(min(n, math.MaxInt32))) }

func (r *elementRows) nextMany(texts *bridge.Texts, cells []bridge.Value) (count int, more bool) {
	const width = 2
	for free := cells; ; count++ {
		if len(free) < width || texts.Full() {
			return count, true
		}
		element := r.elements.Next()
		if r.setValue(texts, &free[1], element); !element.Exists() || element.Err() != nil || r.failure != nil {
			return count, false
		}
		r.number(&free[0])
		wasInteger := free[1].Kind() == bridge.Integer
		if free = free[width:]; wasInteger {
			run := r.integerRun(free)
			count, free = count+run, free[run*width:]
		}
	}
}

// integerRun makes rows of the integers that come next.
func (r *elementRows) integerRun(cells []bridge.Value) int {
	integers := r.integers[:r.elements.Integers(r.integers[:min(len(r.integers), len(cells)/2)])]
	ordinal := r.ordinal
	for i, n := range integers {
		row := (*[2]bridge.Value)(cells[2*i:])
		ordinal++
		row[0].SetInt(ordinal)
		row[1].SetInt(n)
	}
	r.ordinal = ordinal
	return len(integers)
}

func (r *elementRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	r.item = r.elements.Next()
	r.setValue(texts, &row[0], r.item)
	return r.item.Exists(), r.failure
}
