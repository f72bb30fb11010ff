// Package pgarray reads and writes PostgreSQL's text for arrays of one dimension.
//
//	elements, err := pgarray.Parse(`{a,"b c",NULL}`)
//
// Elements are text here, whatever their type. More dimensions, and a first
// subscript other than 1, are refused as not supported.
package pgarray

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Element is one element of an array.
type Element struct {
	Text   string
	IsNull bool
}

// Null is the element NULL.
var Null = Element{IsNull: true}

// MaxLength bounds the elements that are held at once, since each takes more memory than its text.
const MaxLength = 1 << 24

const spaces = " \t\n\r\v\f"

var (
	// ErrDimensions refuses an array of arrays.
	ErrDimensions = sqlstate.FeatureNotSupported.Errorf(
		"an array of more than one dimension is not supported; use jsonb")
	// ErrLowerBound refuses an array that starts elsewhere than at 1.
	ErrLowerBound = sqlstate.FeatureNotSupported.Errorf("an array whose first subscript is not 1 is not supported")
	// ErrTooLong refuses an array of more than [MaxLength] elements.
	ErrTooLong = sqlstate.LimitExceeded.Errorf("an array can have at most %d elements", MaxLength)
)

// Parse returns all of an array's elements. They may point into text.
func Parse(text string) (elements []Element, err error) {
	r := NewReader(text)
	for element := range r.All {
		if len(elements) == MaxLength {
			return nil, ErrTooLong
		}
		elements = append(elements, element)
	}
	return elements, r.Err()
}

// Reader gives an array's elements one at a time.
type Reader struct {
	text, rest string
	missing    int // counts down from the length that the text declares, if it does
	declared   bool
	done       bool
	err        error
}

var bounds = regexp.MustCompile(`^\[(?:([-+]?\d+):)?([-+]?\d+)\]\s*([=\[])\s*`)

// NewReader starts to read text.
func NewReader(text string) Reader {
	r := Reader{text: text, rest: text}
	r.skipSpace()
	if strings.HasPrefix(r.rest, "[") {
		r.readBounds()
	}
	if !r.accept('{') {
		r.malformed("it must start with {")
	}
	if r.accept('}') {
		r.finish()
	} else if r.accept('{') {
		r.fail(ErrDimensions)
	}
	return r
}

func (r *Reader) readBounds() {
	match := bounds.FindStringSubmatch(r.rest)
	switch {
	case match == nil:
	case match[3] == "[":
		r.fail(ErrDimensions)
	case match[1] != "" && match[1] != "1":
		r.fail(ErrLowerBound)
	default:
		r.missing, _ = strconv.Atoi(match[2])
		r.declared, r.rest = true, r.rest[len(match[0]):]
		if r.missing < 1 {
			r.fail(sqlstate.ArraySubscriptError.Errorf("the upper bound of an array is below its lower bound"))
		}
	}
}

// Err returns what ended the elements early, if anything did.
func (r *Reader) Err() error { return r.err }

func (r *Reader) fail(err error) {
	if r.err == nil {
		r.err, r.rest, r.done = err, "", true
	}
}

func (r *Reader) malformed(reason string) {
	r.fail(sqlstate.InvalidText.Errorf("%s is not an array: %s", excerpt.Quoted(r.text), reason))
}

func (r *Reader) skipSpace() {
	if r.rest != "" && r.rest[0] <= ' ' {
		r.rest = strings.TrimLeft(r.rest, spaces)
	}
}

// accept takes a sign and any space after it.
func (r *Reader) accept(sign byte) bool {
	if r.rest == "" || r.rest[0] != sign {
		return false
	}
	r.rest = r.rest[1:]
	r.skipSpace()
	return true
}

func (r *Reader) finish() {
	r.done = true
	if r.rest != "" {
		r.malformed("something follows its closing brace")
	} else if r.declared && r.missing != 0 {
		r.malformed("its bounds do not match its elements")
	}
}

// All yields the elements that remain.
func (r *Reader) All(yield func(Element) bool) {
	for {
		element, found := r.Next()
		if !found || !yield(element) {
			return
		}
	}
}

// Next returns the next element, if there is one.
func (r *Reader) Next() (element Element, found bool) {
	if r.done {
		return element, false
	}
	if strings.HasPrefix(r.rest, `"`) {
		r.rest = r.rest[1:]
		element.Text, _ = r.readUntil(`"\`)
		r.accept('"')
	} else {
		text, escapedUpTo := r.readUntil(`,{}"\`)
		element.Text = text[:max(len(strings.TrimRight(text, spaces)), escapedUpTo)]
		if element.Text == "" {
			r.malformed("an element is missing")
		} else if escapedUpTo == 0 && strings.EqualFold(element.Text, "NULL") {
			element = Null
		}
	}
	r.missing--
	if r.accept('}') {
		r.finish()
		return element, true
	}
	if !r.accept(',') {
		r.malformed("expected a comma or a closing brace after an element")
	}
	return element, r.err == nil
}

// readUntil reads up to one of stops. The last of those is the backslash, which instead makes the next byte plain.
func (r *Reader) readUntil(stops string) (text string, escapedUpTo int) {
	var decoded []byte
	for {
		at := strings.IndexAny(r.rest, stops)
		if at < 0 || at == len(r.rest)-1 && r.rest[at] == '\\' {
			r.malformed("it ends too soon")
			return "", 0
		}
		text, r.rest = r.rest[:at], r.rest[at:]
		switch {
		case r.rest[0] == '\\':
			decoded = append(append(decoded, text...), r.rest[1])
			r.rest = r.rest[2:]
		case decoded == nil:
			return text, 0
		default:
			return string(decoded) + text, len(decoded)
		}
	}
}
