// Package jsonb is one read-only view over JSON text and over SQLite's JSONB blobs.
//
//	var doc jsonb.Document
//	root, err := doc.ParseText(`{"tags": ["gift", "rush"]}`)
//	tags := root.Lookup("tags").Elements()
//	for tag := tags.Next(); tag.Exists(); tag = tags.Next() { ... }
//
// Nothing is copied or decoded until it is asked for, and numbers keep every digit.
// Members keep document order; a duplicate key keeps its first place and its last value.
//
// A [Value] points into the input and into its [Document], so it lasts until that
// Document parses again. Text is validated whole, up front. A blob is checked as it is
// read: damage ends the walk and is kept in [Value.Err], which must be consulted before
// an answer is trusted.
package jsonb

import (
	"fmt"
	"math"
	"strings"
	"unsafe"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	// MaxDepth is the deepest nesting of arrays and objects. It is SQLite's own limit.
	MaxDepth = 1000

	// maxSize is SQLite's largest possible value, and lets an offset fit 32 bits.
	maxSize = math.MaxInt32

	// maxExponentDigits keeps exponent arithmetic exact in an int. PostgreSQL stops at six.
	maxExponentDigits = 9

	byteOrderMark = "\xef\xbb\xbf"
)

// Document holds the buffers behind a parsed value and reuses them from one parse to
// the next. The zero Document is ready to use. It is not safe for concurrent use,
// nor are its values, and it must not be copied.
type Document struct {
	source source // the text without surrounding space, or the blob
	short  [wordSize]byte
	index
	err     error
	visited int
	members []Member // a stack of scratch members; for NewObject, the object itself
	slots   []uint32 // scratch hash table for finding duplicate keys
}

// SyntaxError reports malformed JSON text or a damaged blob.
type SyntaxError struct {
	Offset int    // in bytes from the start of the input, counting from 0
	Reason string // what was expected or found there
	code   sqlstate.Code
	format string
}

// Error returns the offset, the reason and the SQLSTATE on one line.
func (e *SyntaxError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the error as a [*sqlstate.Error].
func (e *SyntaxError) Unwrap() error {
	return &sqlstate.Error{Code: e.code, Message: fmt.Sprintf("%s at byte %d: %s", e.format, e.Offset, e.Reason)}
}

// Parse reads JSON text into a Document of its own.
func Parse(text string) (Value, error) { return new(Document).ParseText(text) }

// ParseText validates strict RFC 8259 text to its end and returns its root.
// A leading byte-order mark is skipped.
func (d *Document) ParseText(text string) (Value, error) { return d.parseText(text, nil) }

func (d *Document) parseText(text string, memo *Memo) (Value, error) {
	if len(text) > maxSize {
		return Value{}, sqlstate.LimitExceeded.Errorf("the document is larger than the limit of %d bytes", maxSize)
	}
	body := trimSpace(strings.TrimPrefix(text, byteOrderMark))
	body = d.setSource(body)
	if body == "" || !opensContainer(body[0]) {
		if err := checkSyntax(text); err != nil {
			return Value{}, err
		}
		d.stringTag = tagEscaped
		return d.textScalar(0, len(body)), nil
	}
	if !memo.recall(body, &d.index) {
		if !d.build(d.source, body) {
			return Value{}, explain(text)
		}
		memo.remember(body, &d.index)
	}
	return d.textContainer(0, len(body), 0), nil
}

// setSource returns input, or a copy of it if it is too short to be read a word at a time.
func (d *Document) setSource(input string) string {
	if len(input) < wordSize {
		input = nocopy.String(d.short[:copy(d.short[:], input)])
	}
	d.source, d.err = source{unsafe.Pointer(unsafe.StringData(input)), max(len(input), wordSize)}, nil
	return input
}

// explain says why the index refused text; the index itself only knows that it did.
func explain(text string) error {
	if err := checkSyntax(text); err != nil {
		return err
	}
	return sqlstate.Internal.Errorf("valid JSON could not be indexed")
}

// ParseBlob reads the bytes of a SQLite BLOB. As in SQLite, they are JSONB when their
// first header describes exactly their length, and JSON text otherwise.
func (d *Document) ParseBlob(blob string) (Value, error) { return d.parseBlob(blob, nil) }

func (d *Document) parseBlob(blob string, memo *Memo) (Value, error) {
	if root := d.blobRoot(blob); root.Exists() {
		return root, nil
	}
	return d.parseText(blob, memo)
}

// trimSpace removes JSON white space, and only that, from both ends.
func trimSpace(s string) string {
	for s != "" && isSpace(s[0]) {
		s = s[1:]
	}
	for s != "" && isSpace(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r') }

func isDigit(c byte) bool { return c-'0' <= 9 }

// opensContainer reports whether c is '[' or '{', which differ in one bit.
func opensContainer(c byte) bool { return c|0x20 == '{' }
