package jsonfile

import (
	"bytes"
	"io"
	"slices"
	"unicode/utf8"
	"unsafe"
)

const readSize = 256 << 10

// window is the part of the input that has been read but not yet consumed.
type window struct {
	in     io.Reader
	buffer []byte
	start  int
	err    error // what ended the input; io.EOF at its proper end
	position
}

// position is a place in the text, counting from 1.
type position struct{ line, column int64 }

func (p position) after(text []byte) position {
	if last := bytes.LastIndexByte(text, '\n'); last >= 0 {
		p, text = position{p.line + int64(bytes.Count(text, []byte{'\n'})), 1}, text[last+1:]
	}
	p.column += int64(utf8.RuneCount(text))
	return p
}

func (w *window) bytes() []byte { return w.buffer[w.start:] }

// text is good until the next call of more.
func (w *window) text(size int) string { return unsafe.String(unsafe.SliceData(w.bytes()), size) }

func (w *window) consume(size int) {
	w.position = w.after(w.bytes()[:size])
	w.start += size
}

// more reads on, and reports whether it got anything.
func (w *window) more() bool {
	if cap(w.buffer)-len(w.buffer) < readSize/2 {
		if w.start > 0 {
			w.buffer, w.start = w.buffer[:copy(w.buffer, w.bytes())], 0
		}
		w.buffer = slices.Grow(w.buffer, readSize)
	}
	n := 0
	for n == 0 && w.err == nil {
		n, w.err = w.in.Read(w.buffer[len(w.buffer):min(cap(w.buffer), len(w.buffer)+readSize)])
	}
	w.buffer = w.buffer[:len(w.buffer)+n]
	return n > 0
}

// startsWith reads as far as it must to tell.
func (w *window) startsWith(prefix string) bool {
	for len(w.bytes()) < len(prefix) && bytes.HasPrefix([]byte(prefix), w.bytes()) && w.more() {
	}
	return bytes.HasPrefix(w.bytes(), []byte(prefix))
}

const spaces = " \t\r\n"

// skipSpace reports whether anything follows the space.
func (w *window) skipSpace() bool {
	for {
		if w.consume(len(w.bytes()) - len(bytes.TrimLeft(w.bytes(), spaces))); len(w.bytes()) > 0 {
			return true
		}
		if !w.more() {
			return false
		}
	}
}

// extent finds where a value ends, by its quotes and brackets alone. It can be fed a growing text.
type extent struct {
	size, depth int
	inString    bool
}

var (
	endsScalar = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, ',': true, '[': true, ']': true, '{': true, '}': true, '"': true}
	structural = [256]bool{'[': true, ']': true, '{': true, '}': true, '"': true, '\\': true, '\n': true}
)

// scan reports whether the value at the start of text has ended, in which case e.size is its length.
func (e *extent) scan(text []byte) (ended bool) {
	if first := text[0]; first != '"' && first != '[' && first != '{' {
		for e.size = max(e.size, 1); e.size < len(text) && !endsScalar[text[e.size]]; {
			e.size++
		}
		return e.size < len(text)
	}
	at := e.size
	for ; at < len(text) && !ended; at++ {
		if !structural[text[at]] {
			continue
		}
		switch c := text[at]; {
		case c == '"':
			e.inString = !e.inString
		case e.inString && c == '\\':
			at++
		case e.inString:
			ended = c == '\n' // it is malformed, so go no further
		case c == '[' || c == '{':
			e.depth++
		case c == ']' || c == '}':
			e.depth--
		}
		ended = ended || e.depth == 0 && !e.inString
	}
	e.size = at
	return ended
}
