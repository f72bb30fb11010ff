package jsonfile

import (
	"bytes"
	"regexp"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This is what lies around and between the outermost values of a text.

// lookahead is how much of a first array is held, to see whether it is the only document.
const lookahead = 8 << 20

// assignment is how some archives open, so that a page can load them as scripts.
var assignment = regexp.MustCompile(`^(window\.|(var|let|const) +)[\w$.]+ *=`)

// beginText moves to the first value.
func (r *Reader) beginText() bool {
	w := &r.window
	if !r.skipToDocument() {
		r.endEmptyText()
		return false
	}
	if bytes.IndexByte([]byte("wvlc"), r.first()) >= 0 {
		for len(w.bytes()) < HeadSize && w.more() {
		}
		opening := assignment.Find(w.bytes())
		w.consume(len(opening))
		r.isScript = opening != nil
	}
	if r.isScript && !r.skipToDocument() {
		r.fail("the file is cut off: no value follows the '='")
		return false
	}
	r.files++
	r.isUnmatched = len(r.steps) > 0
	r.isOneArray = len(r.steps) == 0 && r.first() == '[' && !r.firstIsFollowed()
	return true
}

func (r *Reader) endEmptyText() {
	if r.err = r.readError(); r.err != nil {
		return
	}
	r.fail("the file is empty")
	if r.options.OnEmptyFile != nil {
		r.options.OnEmptyFile(r.err)
		r.err = nil
	}
}

// nextDocument moves to the next outermost value, and reports false at the end of the text.
func (r *Reader) nextDocument() bool {
	switch {
	case !r.hasBegun:
		r.hasBegun = true
		return r.beginText()
	case !r.skipToDocument():
		r.err = r.readError()
		return false
	case r.isOneArray:
		r.fail("more follows an array that was too long to be taken for one document among several; put each in a file of its own")
		return false
	}
	return true
}

// firstIsFollowed reports whether anything is seen to follow the first value.
func (r *Reader) firstIsFollowed() bool {
	between := spaces
	if r.isScript {
		between += ";"
	}
	for w := &r.window; ; {
		if w.next.scan(w.bytes()) && len(bytes.TrimLeft(w.bytes()[w.next.size:], between)) > 0 {
			return w.next.depth == 0
		}
		if len(w.bytes()) > lookahead || !w.more() {
			return false
		}
	}
}

// skipToDocument also passes over byte-order marks, which files that were joined have in the middle.
func (r *Reader) skipToDocument() bool {
	const byteOrderMark = "\ufeff"
	for w := &r.window; w.skipSpace(); {
		switch {
		case w.startsWith(byteOrderMark):
			w.consumeUnseen(len(byteOrderMark))
		case r.first() == recordSeparator:
			w.consumeUnseen(1)
		case r.first() == ';' && r.isScript:
			w.consume(1)
		default:
			return true
		}
	}
	return false
}

// failOrSkip deals with an outermost value that could not be read.
func (r *Reader) failOrSkip(err error) {
	if r.options.OnBadLine == nil || len(r.open) > 0 || sqlstate.Of(err) != sqlstate.InvalidText {
		r.err = err
		return
	}
	r.options.OnBadLine(err)
	// Reading goes on at a line that starts a container in its first column, which a line inside an indented document does not.
	for w := &r.window; w.skipLine(); {
		switch first := r.first(); {
		case first == '{' || first == '[' || first == recordSeparator:
			return
		case bytes.IndexByte([]byte(spaces+"]}"), first) < 0:
			r.options.OnBadLine(r.errorAt(w.position(), sqlstate.InvalidText, "it follows a bad line, and starts no object or array"))
		}
	}
}

// checkRestOfLine keeps the first word of a line such as "200 OK" from passing for a document.
func (r *Reader) checkRestOfLine() error {
	w := &r.window
	if !w.next.scan(w.bytes()) {
		return nil
	}
	rest := bytes.TrimLeft(w.bytes()[w.next.size:], " \t")
	if len(rest) == 0 || startsValue.Match(rest[:min(len(rest), len("false"))]) {
		return nil
	}
	return r.errorAt(w.position(), sqlstate.InvalidText, "the line is not JSON")
}

var startsValue = regexp.MustCompile(`^([\r\n\x1E"{\[\d]|-\d|true|false|null)`)
