// Package packed writes SQL values one after another as one text, and reads them back exactly.
//
//	text := packed.AppendText(packed.AppendInt(nil, 7), "a;b")  // i7;t3;a;b
//
// The text lasts only within a statement, so it is no stored format.
package packed

import (
	"math"
	"strconv"
	"strings"
)

// Kind is the first byte of a value.
type Kind byte

// The kinds of value.
const (
	Null    Kind = 'n'
	Integer Kind = 'i'
	Real    Kind = 'r'
	Text    Kind = 't'
)

// Value is one that has been read.
type Value struct {
	Kind Kind
	Int  int64
	Real float64
	Text string
}

func appendHead(dst []byte, kind Kind, n int64) []byte {
	return append(strconv.AppendInt(append(dst, byte(kind)), n, 10), ';')
}

// AppendNull appends NULL.
func AppendNull(dst []byte) []byte { return appendHead(dst, Null, 0) }

// AppendInt appends an integer.
func AppendInt(dst []byte, n int64) []byte { return appendHead(dst, Integer, n) }

// AppendReal appends a float.
func AppendReal(dst []byte, f float64) []byte {
	return appendHead(dst, Real, int64(math.Float64bits(f)))
}

// AppendText appends a text.
func AppendText(dst []byte, text string) []byte {
	return append(appendHead(dst, Text, int64(len(text))), text...)
}

// Cut reads the first value of text. It reports false if there is none.
func Cut(text string) (v Value, rest string, ok bool) {
	head, rest, _ := strings.Cut(text, ";")
	if head == "" {
		return v, "", false
	}
	n, err := strconv.ParseInt(head[1:], 10, 64)
	v = Value{Kind: Kind(head[0]), Int: n, Real: math.Float64frombits(uint64(n))}
	if v.Kind != Text {
		return v, rest, err == nil && (v.Kind == Null || v.Kind == Integer || v.Kind == Real)
	}
	if err != nil || n < 0 || n > int64(len(rest)) {
		return v, "", false
	}
	v.Text = rest[:n]
	return v, rest[n:], true
}
