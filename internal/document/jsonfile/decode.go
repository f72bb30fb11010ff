package jsonfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// decoded returns the input as UTF-8. It goes by content, never by name.
func decoded(buffered *bufio.Reader) io.Reader {
	head, _ := buffered.Peek(4) // whoever unpacked it has seen any error
	// JSON starts with a character of ASCII, so without a byte-order mark the zeros tell.
	zero := func(i int) bool { return i < len(head) && head[i] == 0 }
	switch {
	case zero(0) && zero(1):
		return &wideReader{in: buffered, order: binary.BigEndian, width: 4}
	case zero(2) && zero(3):
		return &wideReader{in: buffered, order: binary.LittleEndian, width: 4}
	case zero(0) || bytes.HasPrefix(head, []byte{0xFE, 0xFF}):
		return &wideReader{in: buffered, order: binary.BigEndian, width: 2}
	case zero(1) || bytes.HasPrefix(head, []byte{0xFF, 0xFE}):
		return &wideReader{in: buffered, order: binary.LittleEndian, width: 2}
	}
	return buffered
}

var errBadWideText = errors.New("the text is not valid UTF-16 or UTF-32")

// wideReader turns UTF-16 or UTF-32 into UTF-8. Unlike golang.org/x/text's
// decoders, it refuses what is broken rather than putting U+FFFD in its place.
type wideReader struct {
	in    io.Reader
	order binary.ByteOrder
	width int
	unit  [4]byte
}

// Read needs room for one character at least.
func (w *wideReader) Read(into []byte) (n int, err error) {
	for n+utf8.UTFMax <= len(into) {
		r, err := w.next()
		if err == nil && w.width == 2 && utf16.IsSurrogate(r) {
			low, _ := w.next()
			if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
				err = errBadWideText
			}
		}
		if err == nil && !utf8.ValidRune(r) {
			err = errBadWideText
		}
		if err != nil {
			return n, err
		}
		n += utf8.EncodeRune(into[n:], r)
	}
	return n, nil
}

func (w *wideReader) next() (rune, error) {
	_, err := io.ReadFull(w.in, w.unit[:w.width])
	if w.width == 2 {
		return rune(w.order.Uint16(w.unit[:])), err
	}
	return rune(w.order.Uint32(w.unit[:])), err
}
