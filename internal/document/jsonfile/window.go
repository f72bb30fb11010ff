package jsonfile

import (
	"bytes"
	"io"
	"slices"
	"unsafe"
)

const readSize = 256 << 10

// window is the part of the input that has been read but not yet consumed.
type window struct {
	in     io.Reader
	buffer []byte
	start  int
	err    error  // what ended the input; io.EOF at its proper end
	next   extent // of the value at its start, as far as that has been scanned

	offset, line int64
	// Only errors need the column, so it is worked out from that of an earlier place on the line.
	known       int
	knownColumn int64
}

func newWindow(in io.Reader, buffer []byte) window {
	return window{in: in, buffer: buffer[:0], line: 1, knownColumn: 1}
}

// position is a place in the text, counting from 1.
type position struct{ line, column int64 }

func (p position) after(text []byte) position {
	if lines := bytes.Count(text, []byte{'\n'}); lines > 0 {
		p, text = position{p.line + int64(lines), 1}, text[bytes.LastIndexByte(text, '\n')+1:]
	}
	p.column += int64(countCharacters(text))
	return p
}

func (w *window) position() position {
	w.knownColumn = position{column: w.knownColumn}.after(w.buffer[w.known:w.start]).column
	w.known = w.start
	return position{w.line, w.knownColumn}
}

func (w *window) bytes() []byte { return w.buffer[w.start:] }

// text is good until the next call of more.
func (w *window) text(size int) string { return unsafe.String(unsafe.SliceData(w.bytes()), size) }

func (w *window) consume(size int) {
	if size == 0 {
		return
	}
	if lines := bytes.Count(w.bytes()[:size], []byte{'\n'}); lines > 0 {
		w.line += int64(lines)
		w.known, w.knownColumn = w.start+bytes.LastIndexByte(w.bytes()[:size], '\n')+1, 1
	}
	w.start += size
	w.offset += int64(size)
	w.next = extent{}
}

// consumeUnseen passes over a mark that takes up no column.
func (w *window) consumeUnseen(size int) {
	column := w.position().column
	w.consume(size)
	w.known, w.knownColumn = w.start, column
}

// more reads on, and reports whether it got anything.
func (w *window) more() bool {
	if cap(w.buffer)-len(w.buffer) < readSize/2 {
		if w.start > 0 {
			w.position()
			w.buffer, w.start, w.known = w.buffer[:copy(w.buffer, w.bytes())], 0, 0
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

const (
	spaces = " \t\r\n"
	// recordSeparator comes before each value of an RFC 7464 sequence.
	recordSeparator = 0x1E
)

// skipSpace reports whether anything follows the space.
func (w *window) skipSpace() bool {
	for {
		if text := w.bytes(); len(text) > 0 && text[0] > ' ' {
			return true
		}
		if w.consume(len(w.bytes()) - len(bytes.TrimLeft(w.bytes(), spaces))); len(w.bytes()) > 0 {
			return true
		}
		if !w.more() {
			return false
		}
	}
}

// skipLine reports whether anything follows the line.
func (w *window) skipLine() bool {
	for len(w.bytes()) > 0 || w.more() {
		if end := bytes.IndexByte(w.bytes(), '\n'); end >= 0 {
			w.consume(end + 1)
			return len(w.bytes()) > 0 || w.more()
		}
		w.consume(len(w.bytes()))
	}
	return false
}
