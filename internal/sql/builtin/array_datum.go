package builtin

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// datum is a value of SQLite's that one function of the table hands to another. The zero datum is NULL.
type datum struct {
	storage Storage
	integer int64
	real    float64
	text    string
}

func textDatum(text string) datum { return datum{storage: StoredText, text: text} }

// datumArg returns an argument. Its text lasts only for the call.
func datumArg(c Call, i int) datum {
	d := datum{storage: c.Storage(i)}
	switch d.storage {
	case StoredInteger:
		d.integer = c.Int(i)
	case StoredReal:
		d.real = c.Float(i)
	case StoredText, StoredBlob:
		d.text = c.Text(i)
	}
	return d
}

// isDouble reports whether d is a number that a float holds exactly.
func (d datum) isDouble() bool {
	return d.storage == StoredReal || d.storage == StoredInteger && -1<<53 < d.integer && d.integer < 1<<53
}

// isSameAs tells 0 from -0.
func (d datum) isSameAs(other datum) bool {
	return d == other && math.Signbit(d.real) == math.Signbit(other.real)
}

func (d datum) String() string {
	switch d.storage {
	case StoredInteger:
		return strconv.FormatInt(d.integer, 10)
	case StoredReal:
		return numeric.FormatFloat(d.real, 64)
	}
	return d.text
}

func (d datum) returnTo(c Call) {
	switch d.storage {
	case StoredInteger:
		c.ReturnInt(d.integer)
	case StoredReal:
		c.ReturnFloat(d.real)
	case StoredText:
		c.ReturnText(d.text)
	case StoredBlob:
		c.ReturnBlob(d.text)
	}
}

// innerCall is a [Call] that is made from within another, and not by SQLite. Its results are copies.
type innerCall struct {
	outer   Call // nil for a cast of a constant, which the compiler makes
	args    []datum
	result  datum
	scratch []byte
}

func (c *innerCall) Len() int              { return len(c.args) }
func (c *innerCall) Storage(i int) Storage { return c.args[i].storage }
func (c *innerCall) Int(i int) int64       { return c.args[i].integer }
func (c *innerCall) Text(i int) string     { return c.args[i].String() }
func (c *innerCall) IsJSONText(int) bool   { return false }

func (c *innerCall) Float(i int) float64 {
	if c.Storage(i) == StoredInteger {
		return float64(c.Int(i))
	}
	return c.args[i].real
}

func (c *innerCall) Bool(i int) (bool, error) {
	if c.Storage(i) == StoredInteger {
		return c.Int(i) != 0, nil
	}
	return numeric.ParseBool(c.Text(i))
}

func (c *innerCall) JSON(i int) (jsonb.Value, error) {
	if c.Storage(i) != StoredBlob {
		return jsonb.Parse(c.Text(i))
	}
	doc, err := new(jsonb.Document).ParseBlob(c.Text(i))
	if err != nil {
		return doc, err
	}
	return doc, doc.Validate()
}

func (c *innerCall) WrittenJSON(i int) (text string, root jsonb.Value, err error) {
	root, err = c.JSON(i)
	if err == nil && c.Storage(i) == StoredBlob {
		return root.String(), root, nil
	}
	return c.Text(i), root, err
}

func (c *innerCall) Cached(text string, compile func(string) (any, error)) (any, error) {
	return compile(strings.Clone(text))
}

func (c *innerCall) Scratch() *[]byte                         { return &c.scratch }
func (c *innerCall) Budget(root jsonb.Value) *jsonpath.Budget { return c.outer.Budget(root) }
func (c *innerCall) Zone() *time.Location                     { return time.UTC }

func (c *innerCall) JSONTools() *JSONTools {
	if c.outer == nil {
		return new(JSONTools)
	}
	return c.outer.JSONTools()
}

func (c *innerCall) CheckSize(size int) error {
	if c.outer == nil {
		return nil // it is in step with the statement's own
	}
	return c.outer.CheckSize(size)
}

func (c *innerCall) ReturnInt(n int64)      { c.result = datum{storage: StoredInteger, integer: n} }
func (c *innerCall) ReturnFloat(f float64)  { c.result = datum{storage: StoredReal, real: f} }
func (c *innerCall) ReturnText(text string) { c.result = textDatum(strings.Clone(text)) }
func (c *innerCall) ReturnBlob(bytes string) {
	c.result = datum{storage: StoredBlob, text: strings.Clone(bytes)}
}
func (c *innerCall) ReturnJSONText(text string) { c.ReturnText(text) }

func (c *innerCall) ReturnBool(b bool) {
	c.ReturnInt(0)
	if b {
		c.ReturnInt(1)
	}
}

func (c *innerCall) ReturnJSON(v jsonb.Value) {
	if v.Exists() {
		c.result = textDatum(v.String())
	}
}

func (c *innerCall) ReturnUnquoted(v jsonb.Value) {
	if v.Kind() > jsonb.Null {
		c.ReturnText(v.Unquoted(&c.scratch))
	}
}
