package bridge

// #include "bridge.h"
import "C"

import (
	"math"
	"unsafe"
)

// Kind is one of SQLite's storage classes.
type Kind uint8

// The kinds of [Value].
const (
	Null    Kind = 0
	Integer Kind = C.JB_INTEGER
	Real    Kind = C.JB_FLOAT
	Text    Kind = C.JB_TEXT
	Blob    Kind = C.JB_BLOB

	textInBuffer Kind = C.JB_IN_BUFFER
)

// Value is a SQL value in C's hands; it is jb_value in bridge.h. The zero Value is NULL.
type Value struct {
	bits    uint64
	size    uint32
	kind    Kind
	subtype uint8
}

func valuesAt(first *C.jb_value, count C.int) []Value {
	return unsafe.Slice((*Value)(unsafe.Pointer(first)), count)
}

// Kind returns v's storage class.
func (v *Value) Kind() Kind { return v.kind }

// Subtype returns v's subtype. A function sees it only if it has [ReadsSubtypes].
func (v *Value) Subtype() uint8 { return v.subtype }

// Int returns an Integer.
func (v *Value) Int() int64 { return int64(v.bits) }

// Float returns a Real.
func (v *Value) Float() float64 { return math.Float64frombits(v.bits) }

// Bytes returns a Text or a Blob, and "" for the other kinds. The string is SQLite's own
// memory: it lasts for the call, or for a table's scan, and must be cloned to be kept.
func (v *Value) Bytes() string {
	if v.size == 0 {
		return ""
	}
	return unsafe.String(*(**byte)(unsafe.Pointer(&v.bits)), v.size)
}

// SetNull makes v NULL.
func (v *Value) SetNull() { *v = Value{} }

// SetInt makes v an Integer.
func (v *Value) SetInt(n int64) { v.bits, v.kind = uint64(n), Integer }

// SetFloat makes v a Real.
func (v *Value) SetFloat(f float64) { v.bits, v.kind = math.Float64bits(f), Real }

// SetEmptyText makes v a Text of no bytes.
func (v *Value) SetEmptyText() { *v = Value{bits: emptyText, kind: Text} }

// emptyText is C's, and is never freed. SQLite takes a null pointer for NULL.
var emptyText = uint64(uintptr(unsafe.Pointer(C.CString(""))))

// Texts holds the text of the values that Go hands to C.
type Texts struct {
	buffer *C.jb_buffer
	used   uintptr
	// The first argument's bytes, which are C's already, so that slices of them need no copy.
	lentStart, lentSize uintptr
	outOfMemory         bool
}

func (t *Texts) reset(buffer *C.jb_buffer, args []Value) {
	t.buffer, t.used, t.lentSize, t.outOfMemory = buffer, 0, 0, false
	if len(args) > 0 {
		t.lentStart, t.lentSize = address(args[0].Bytes()), uintptr(args[0].size)
	}
}

func address(s string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(s))) }

// Full reports whether a batch holds text enough, and should take no further row.
func (t *Texts) Full() bool { return t.used >= maxBatchText }

// Lend is the quick half of Set, for inner loops. It succeeds if text is part of the first argument.
func (t *Texts) Lend(v *Value, text string, subtype uint8) bool {
	start := address(text)
	*(*uintptr)(unsafe.Pointer(&v.bits)) = start
	v.size, v.kind, v.subtype = uint32(len(text)), Text, subtype
	return start-t.lentStart < t.lentSize
}

// Set makes v a Text with the given subtype, or none for 0. It keeps no reference to Go's memory.
func (t *Texts) Set(v *Value, text string, subtype uint8) {
	if t.Lend(v, text, subtype) {
		return
	}
	end := t.used + uintptr(len(text))
	if end >= uintptr(t.buffer.capacity) && !t.grow(end) {
		v.SetNull()
		return
	}
	copy(unsafe.Slice((*byte)(unsafe.Pointer(t.buffer.bytes)), end)[t.used:], text)
	v.bits, v.kind = uint64(t.used), textInBuffer
	t.used = end
}

func (t *Texts) grow(size uintptr) bool {
	const leastSpare, mostSpare = 256, 1 << 20
	if size > math.MaxInt32 || C.jb_reserve(t.buffer, C.size_t(size+min(max(size, leastSpare), mostSpare))) == 0 {
		t.outOfMemory = true
		return false
	}
	return true
}
