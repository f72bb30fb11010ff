package jsonfile

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// maxDocument is the most that SQLite holds in a value, unless it is built otherwise.
const maxDocument = 1_000_000_000

// scanner moves through one text. It can take the next value whole, or step inside it, and validates either way.
type scanner struct {
	name   string
	window window
	open   []container // those that it is inside, outermost first
	doc    jsonb.Document
	line   int64 // on which the last value starts
	err    error

	isLined bool // the last document ended its line, and had no other
}

// container is an array or an object that is being read an item at a time.
type container struct {
	isObject bool
	count    int64  // of the items that have been reached
	key      string // of the last
	step     int    // of the path, which its items are matched against
}

func (s *scanner) first() byte { return s.window.bytes()[0] }

func (s *scanner) atContainer() bool { return s.first() == '[' || s.first() == '{' }

func (s *scanner) innermost() *container { return &s.open[len(s.open)-1] }

// enter steps inside the container that comes next.
func (s *scanner) enter(step int) {
	if len(s.open) == jsonb.MaxDepth {
		s.err = s.errorAt(s.window.position(), sqlstate.TooComplex, "it is nested more deeply than the limit of "+strconv.Itoa(jsonb.MaxDepth))
	}
	s.open = append(s.open, container{isObject: s.first() == '{', step: step})
	s.window.consume(1)
}

// nextItem moves to the next value in the innermost container. At its end it steps outside, and reports false.
func (s *scanner) nextItem() bool {
	c, closer := s.innermost(), byte(']')
	if c.isObject {
		closer = '}'
	}
	if !s.skipSpaceInside() {
		return false
	}
	if s.first() == closer {
		s.window.consume(1)
		s.open = s.open[:len(s.open)-1]
		return false
	}
	if c.count > 0 && !s.expect(',', "expected ',' or '"+string(closer)+"' after a value") {
		return false
	}
	if s.first() == closer {
		s.fail("a trailing comma before '" + string(closer) + "', which JSON does not allow")
		return false
	}
	c.count++
	return !c.isObject || s.readKey(c)
}

func (s *scanner) readKey(c *container) bool {
	if s.first() != '"' {
		return s.expect('"', "expected a key in double quotes")
	}
	var key jsonb.Value
	key, s.err = s.value()
	c.key = strings.Clone(key.Text())
	return s.skipSpaceInside() && s.expect(':', "expected ':' after a key")
}

// expect moves past a mark, to what follows it.
func (s *scanner) expect(mark byte, otherwise string) bool {
	switch s.first() {
	case mark:
		s.window.consume(1)
		return s.skipSpaceInside()
	case '/':
		s.fail("a comment, which JSON does not allow")
	default:
		s.fail(otherwise)
	}
	return false
}

func (s *scanner) skipSpaceInside() bool {
	if s.err == nil && !s.window.skipSpace() {
		kind := map[bool]string{false: "array", true: "object"}[s.innermost().isObject]
		s.err = cmp.Or(s.readError(), s.errorAt(s.window.position(), sqlstate.InvalidText, "the file is cut off: it ends inside its "+kind))
	}
	return s.err == nil
}

// isLongerThan reports whether the next value is a container of more than size bytes, whose start is well formed.
func (s *scanner) isLongerThan(size int) bool {
	w := &s.window
	for s.atContainer() && !w.next.scan(w.bytes()) {
		if len(w.bytes()) > size {
			return !s.isMalformedSoFar()
		}
		if !w.more() {
			return false
		}
	}
	return s.atContainer() && w.next.size > size && !s.isMalformedSoFar()
}

// value reads the next value. After an error the window has not moved.
func (s *scanner) value() (jsonb.Value, error) {
	w := &s.window
	if doc := s.wholeLine(); doc.Exists() {
		return doc, nil
	}
	for checkAt := readSize; !w.next.scan(w.bytes()); {
		if len(w.bytes()) > maxDocument {
			return jsonb.Value{}, s.errorAt(w.position(), sqlstate.LimitExceeded, "a document is larger than the limit of "+strconv.Itoa(maxDocument)+" bytes")
		}
		// A lost bracket must not make the rest of the file one document.
		if w.next.size > checkAt {
			if checkAt *= 4; s.isMalformedSoFar() {
				break
			}
		}
		if !w.more() {
			break
		}
	}
	size := min(w.next.size, len(w.bytes()))
	doc, err := s.doc.ParseText(w.text(size))
	if err != nil || size == len(w.bytes()) && w.failed() {
		return jsonb.Value{}, s.explain(err, size)
	}
	s.line = w.line
	w.consume(size)
	s.isLined = len(s.open) == 0 && s.line == w.line && len(w.bytes()) > 0 && (s.first() == '\n' || s.first() == '\r')
	return doc, nil
}

// wholeLine is the quick half of value. In JSON Lines, a document's end is found by its line break.
func (s *scanner) wholeLine() jsonb.Value {
	w := &s.window
	if !s.isLined || len(s.open) > 0 {
		return jsonb.Value{}
	}
	end := bytes.IndexByte(w.bytes(), '\n')
	doc, err := s.doc.ParseText(w.text(max(end, 0)))
	if err != nil {
		return jsonb.Value{}
	}
	s.line = w.line
	w.consume(end)
	return doc
}

// isMalformedSoFar judges as much of the next value as has been scanned.
func (s *scanner) isMalformedSoFar() bool {
	const longestToken = len(`\u0000`) // an error this near the end may only be the window's edge
	var malformed *jsonb.SyntaxError
	size := min(s.window.next.size, len(s.window.bytes()))
	_, err := s.doc.ParseText(s.window.text(size))
	return errors.As(err, &malformed) && malformed.Offset < size-longestToken
}

// explain gives the error in the first size bytes of the window its place and its likely cause.
func (s *scanner) explain(err error, size int) error {
	w := &s.window
	var malformed *jsonb.SyntaxError
	if !errors.As(err, &malformed) || malformed.Offset == len(w.bytes()) && w.failed() {
		err = cmp.Or(w.err, err)
		return s.errorAt(w.position().after(w.bytes()), codeOf(err), cause(err))
	}
	reason, _, wasJSON5 := strings.Cut(malformed.Reason, "; JSON5")
	switch rest := w.text(size)[malformed.Offset:]; {
	case wasJSON5:
		reason += ", which JSON does not allow"
	case rest == "" && size == len(w.bytes()):
		reason = "the file is cut off: " + reason
	case strings.HasPrefix(rest, "```"):
		reason = "a Markdown code fence; remove it"
	case bytes.HasPrefix(w.bytes(), []byte("SQLite format 3")):
		reason = "this is a SQLite database, and not JSON"
	case strings.Contains(reason, "UTF-8"):
		reason += "; if the file is in a legacy code page such as Windows-1252, convert it with iconv"
	}
	return s.errorAt(w.position().after(w.bytes()[:malformed.Offset]), sqlstate.Of(err), reason)
}

func (s *scanner) errorAt(p position, code sqlstate.Code, reason string) error {
	return code.Errorf("%s, line %d, column %d: %s", Describe(s.name), p.line, p.column, reason)
}

func (s *scanner) fail(reason string) {
	s.err = s.errorAt(s.window.position(), sqlstate.InvalidText, reason)
}

// readError returns what ended the input, unless that was its proper end.
func (s *scanner) readError() error {
	if w := &s.window; w.failed() {
		return s.errorAt(w.position(), codeOf(w.err), cause(w.err))
	}
	return nil
}

func (w *window) failed() bool { return w.err != nil && !errors.Is(w.err, io.EOF) }
