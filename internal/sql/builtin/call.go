package builtin

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// Storage is one of SQLite's storage classes.
type Storage uint8

// The storage classes.
const (
	StoredNull Storage = iota
	StoredInteger
	StoredReal
	StoredText
	StoredBlob
)

// Call is one call of a function, as its body sees it. The result starts as NULL.
// Text and JSON that it hands out last only for the call.
type Call interface {
	// Len returns the number of arguments.
	Len() int
	// Storage returns the storage class of an argument.
	Storage(i int) Storage
	// Int returns an argument that is stored as an integer, and Float one that is stored as either number.
	Int(i int) int64
	Float(i int) float64
	// Text returns any argument as text.
	Text(i int) string
	// Bool reads an integer, or text such as 'true'.
	Bool(i int) (bool, error)
	// JSON reads an argument as a document. NULL gives the zero Value. Damage that
	// the function meets in a blob fails the call, whatever the function returns.
	JSON(i int) (jsonb.Value, error)
	// IsJSONText reports whether an argument is text that comes straight from a JSON function.
	IsJSONText(i int) bool
	// WrittenJSON reads an argument as the type json: its text as it was written, and what that parses to.
	// It is good until the next such call.
	WrittenJSON(i int) (text string, root jsonb.Value, err error)
	// JSONTools returns buffers that are kept from call to call.
	JSONTools() *JSONTools

	// Cached returns compile(text), and remembers it for later calls of this function.
	Cached(text string, compile func(string) (any, error)) (any, error)
	// Scratch is a buffer that is kept from call to call.
	Scratch() *[]byte
	// Budget returns the steps that the call may spend on root.
	Budget(root jsonb.Value) *jsonpath.Budget
	// CheckSize fails once a result that is being built is too large for SQLite.
	CheckSize(size int) error
	// Zone is the timezone setting. A function that reads it is not [Immutable].
	Zone() *time.Location

	ReturnInt(n int64)
	ReturnFloat(f float64)
	ReturnBool(b bool)
	ReturnText(text string)
	ReturnBlob(bytes string)
	// ReturnJSONText returns text that is known to be JSON, and marks it so for SQLite's own functions.
	ReturnJSONText(text string)
	// ReturnJSON returns a number as a number, and any other value as minified text. The zero Value is NULL.
	ReturnJSON(v jsonb.Value)
	// ReturnUnquoted returns a value as ->> does.
	ReturnUnquoted(v jsonb.Value)
}

// ToJSON reads an argument as to_jsonb does: text is a string, unless it comes straight from a JSON function.
func ToJSON(c Call, i int) (jsonb.Value, error) {
	switch storage := c.Storage(i); {
	case storage == StoredNull:
		return jsonb.NewNull(), nil
	case storage == StoredText && !c.IsJSONText(i):
		return jsonString(c.Text(i))
	}
	return c.JSON(i)
}

// Accumulator is the state of an aggregate over one group, or over a window's frame.
type Accumulator interface {
	// Add takes the arguments of one more row.
	Add(c Call) error
	// Remove takes back the oldest row that is still held. It gets that row's arguments again.
	Remove(c Call) error
	// Result may be called many times, with rows added and removed between. Its call has no arguments.
	Result(c Call) error
}

// NextRow returns a table function's next value through c, which has no arguments, and reports whether there was one.
// The text of the arguments that the function got lasts until the last row.
type NextRow func(c Call) (bool, error)

// cacheOf returns a function that is compile, remembered by the call. Make it once, not in each call.
func cacheOf[T any](compile func(string) (T, error)) func(c Call, text string) (T, error) {
	untyped := func(text string) (any, error) { return compile(text) }
	return func(c Call, text string) (T, error) {
		found, err := c.Cached(text, untyped)
		compiled, _ := found.(T)
		return compiled, err
	}
}
