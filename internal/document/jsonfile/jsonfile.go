// Package jsonfile reads the documents in a file, one at a time, whatever its layout and encoding.
//
//	reader := jsonfile.NewReader(file, "export.json")
//	for doc := reader.Next(); doc.Exists(); doc = reader.Next() { ... }
//	err := reader.Err()
//
// A file that is one array gives its elements. Any other gives each of its values, whether
// they are on lines of their own or not. Memory follows the largest document.
package jsonfile

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	// maxDocument is the most that SQLite holds in a value, unless it is built otherwise.
	maxDocument = 1_000_000_000

	// lookahead is how much of a first array is held, to see whether it is the only document.
	lookahead = 8 << 20

	codeNoFile sqlstate.Code = "58P01"
	codeIO     sqlstate.Code = "58030"
)

type state uint8

const (
	atStart state = iota
	betweenDocuments
	afterOpener
	afterElement
	finished
)

// Reader reads one file.
type Reader struct {
	// Skipped, if set, hears of each malformed line of JSON Lines, and reading goes on after it.
	Skipped func(error)

	name   string
	input  io.Reader
	window window
	state  state
	doc    jsonb.Document
	line   int64
	err    error
}

// Open opens a file, or for "-" standard input.
func Open(name string) (io.ReadCloser, error) {
	if name == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, codeNoFile.Errorf("cannot open %s: %s", strconv.Quote(name), cause(err))
	}
	return file, nil
}

func cause(err error) string {
	var withPath *fs.PathError
	if errors.As(err, &withPath) {
		err = withPath.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return "the file is cut off"
	}
	return err.Error()
}

// NewReader returns a reader whose errors call the input by the given name.
func NewReader(input io.Reader, name string) *Reader {
	if name == "-" {
		name = "standard input"
	} else {
		name = strconv.Quote(name)
	}
	return &Reader{name: name, input: input, window: window{position: position{1, 1}}}
}

// Line returns the line on which the last document starts.
func (r *Reader) Line() int64 { return r.line }

// Err returns the error that ended the documents.
func (r *Reader) Err() error { return r.err }

// Next returns the next document, which lasts until the next call, or the zero Value at the end.
func (r *Reader) Next() (doc jsonb.Value) {
	for !doc.Exists() && r.state != finished {
		switch r.state {
		case atStart:
			r.begin()
		case betweenDocuments:
			doc = r.nextDocument()
		default:
			doc = r.nextElement()
		}
	}
	return doc
}

func (r *Reader) begin() {
	w := &r.window
	if w.in, w.err = decoded(r.input); !r.skipToDocument() {
		r.failAtEnd("the file is empty")
		return
	}
	r.state = betweenDocuments
	if w.bytes()[0] == '[' && !r.firstIsFollowed() {
		w.consume(1)
		r.state = afterOpener
	}
}

// firstIsFollowed reports whether anything is seen to follow the first value.
func (r *Reader) firstIsFollowed() bool {
	var first extent
	for w, ended := &r.window, false; ; {
		if ended = ended || first.scan(w.bytes()); ended && len(bytes.TrimLeft(w.bytes()[first.size:], spaces)) > 0 {
			return first.depth == 0
		}
		if len(w.bytes()) > lookahead || !w.more() {
			return false
		}
	}
}

// skipToDocument also passes over byte-order marks, which files that were joined have in the middle.
func (r *Reader) skipToDocument() bool {
	const byteOrderMark = "\ufeff"
	for w := &r.window; w.skipSpace(); w.start += len(byteOrderMark) {
		if !w.startsWith(byteOrderMark) {
			return true
		}
	}
	return false
}

func (r *Reader) nextDocument() jsonb.Value {
	w := &r.window
	if !r.skipToDocument() {
		r.failAtEnd("")
		return jsonb.Value{}
	}
	doc, err := r.value()
	if err != nil && r.Skipped != nil && w.column == 1 && sqlstate.Of(err) == sqlstate.InvalidText {
		r.Skipped(err)
		r.skipToObjectLine()
	} else if err != nil {
		r.state, r.err = finished, err
	}
	return doc
}

// skipToObjectLine moves to the next line that starts a container in its first column,
// which a line inside an indented document does not.
func (r *Reader) skipToObjectLine() {
	for w := &r.window; len(w.bytes()) > 0 || w.more(); {
		if end := bytes.IndexByte(w.bytes(), '\n'); end < 0 {
			w.consume(len(w.bytes()))
		} else if w.consume(end + 1); w.startsWith("{") || w.startsWith("[") {
			return
		}
	}
}

func (r *Reader) nextElement() (doc jsonb.Value) {
	const cutOff = "the file is cut off: it ends inside its array"
	w := &r.window
	if !w.skipSpace() {
		r.failAtEnd(cutOff)
		return doc
	}
	switch next := w.bytes()[0]; {
	case next == ']':
		if w.consume(1); w.skipSpace() {
			r.fail("more follows an array that was too long to be taken for one document among several; put each in a file of its own")
		}
		r.failAtEnd("")
	case r.state == afterOpener:
		var err error
		if doc, err = r.value(); err != nil {
			r.state, r.err = finished, err
		} else {
			r.state = afterElement
		}
	case next == '/':
		r.fail("a comment, which JSON does not allow")
	case next != ',':
		r.fail("expected ',' or ']' after an element")
	default:
		w.consume(1)
		if r.state = afterOpener; w.skipSpace() && w.bytes()[0] == ']' {
			r.fail("a trailing comma before ']', which JSON does not allow")
		}
	}
	return doc
}

// value reads the value that the window starts with. After an error the window has not moved.
func (r *Reader) value() (jsonb.Value, error) {
	w := &r.window
	var found extent
	for checkAt := readSize; !found.scan(w.bytes()); {
		if len(w.bytes()) > maxDocument {
			return jsonb.Value{}, r.errorAt(w.position, sqlstate.LimitExceeded, "a document is larger than the limit of "+strconv.Itoa(maxDocument)+" bytes")
		}
		// A lost bracket must not make the rest of the file one document.
		if len(w.bytes()) > checkAt {
			if checkAt *= 4; r.isMalformedSoFar() {
				break
			}
		}
		if !w.more() {
			break
		}
	}
	size := min(found.size, len(w.bytes()))
	doc, err := r.doc.ParseText(w.text(size))
	if err != nil || size == len(w.bytes()) && w.err != nil && !errors.Is(w.err, io.EOF) {
		return jsonb.Value{}, r.explain(err, size)
	}
	r.line = w.line
	w.consume(size)
	return doc, nil
}

func (r *Reader) isMalformedSoFar() bool {
	const longestToken = len(`\u0000`) // an error this near the end may only be the window's edge
	var malformed *jsonb.SyntaxError
	_, err := r.doc.ParseText(r.window.text(len(r.window.bytes())))
	return errors.As(err, &malformed) && malformed.Offset < len(r.window.bytes())-longestToken
}

// explain gives the error in the first size bytes of the window its place and its likely cause.
func (r *Reader) explain(err error, size int) error {
	w := &r.window
	var malformed *jsonb.SyntaxError
	if !errors.As(err, &malformed) || malformed.Offset == len(w.bytes()) && w.err != nil && !errors.Is(w.err, io.EOF) {
		return r.errorAt(w.after(w.bytes()), codeIO, cause(cmp.Or(w.err, err)))
	}
	reason, _, wasJSON5 := strings.Cut(malformed.Reason, "; JSON5")
	switch rest := w.text(size)[malformed.Offset:]; {
	case wasJSON5:
		reason += ", which JSON does not allow"
	case rest == "" && size == len(w.bytes()):
		reason = "the file is cut off: " + reason
	case strings.HasPrefix(rest, "```"):
		reason = "a Markdown code fence; remove it"
	case strings.Contains(reason, "UTF-8"):
		reason += "; if the file is in a legacy code page such as Windows-1252, convert it with iconv"
	}
	return r.errorAt(w.after(w.bytes()[:malformed.Offset]), sqlstate.Of(err), reason)
}

func (r *Reader) errorAt(p position, code sqlstate.Code, reason string) error {
	return code.Errorf("%s, line %d, column %d: %s", r.name, p.line, p.column, reason)
}

func (r *Reader) fail(reason string) {
	r.state, r.err = finished, r.errorAt(r.window.position, sqlstate.InvalidText, reason)
}

// failAtEnd finishes where the input did, with an error unless that was its proper end and there is no reason.
func (r *Reader) failAtEnd(reason string) {
	switch w := &r.window; {
	case r.state == finished:
	case !errors.Is(w.err, io.EOF):
		r.state, r.err = finished, r.errorAt(w.position, codeIO, cause(w.err))
	case reason != "":
		r.fail(reason)
	default:
		r.state = finished
	}
}
