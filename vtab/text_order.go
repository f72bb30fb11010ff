package vtab

import (
	"cmp"
	"math/bits"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// encoding is a database's. SQLite's BINARY collation compares the bytes of text in it.
type encoding uint8

const (
	unknownEncoding encoding = iota
	inUTF8
	inUTF16LE
	inUTF16BE
)

// learnEncoding asks without a pragma, which an authorizer may forbid.
func (s *Session) learnEncoding() error {
	if s.encoding != unknownEncoding {
		return nil
	}
	return s.conn.Query(`SELECT CAST('a' AS BLOB)`, func(row []bridge.Value) error {
		switch row[0].Bytes() {
		case "a\x00":
			s.encoding = inUTF16LE
		case "\x00a":
			s.encoding = inUTF16BE
		default:
			s.encoding = inUTF8
		}
		return nil
	})
}

// compare orders two UTF-8 texts as BINARY does once they are in e.
func (e encoding) compare(a, b string) int {
	for e > inUTF8 && a != "" && b != "" {
		x, sizeOfX := utf8.DecodeRuneInString(a)
		y, sizeOfY := utf8.DecodeRuneInString(b)
		if x != y {
			return cmp.Compare(e.bytesOf(x), e.bytesOf(y))
		}
		a, b = a[sizeOfX:], b[sizeOfY:]
	}
	return strings.Compare(a, b)
}

// bytesOf returns a character in UTF-16, with its first byte the most significant.
func (e encoding) bytesOf(r rune) uint32 {
	first, second := r, rune(0)
	if utf16.RuneLen(r) == 2 {
		first, second = utf16.EncodeRune(r)
	}
	high, low := uint16(first), uint16(second)
	if e == inUTF16LE {
		high, low = bits.ReverseBytes16(high), bits.ReverseBytes16(low)
	}
	return uint32(high)<<16 | uint32(low)
}
