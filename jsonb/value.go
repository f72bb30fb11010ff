package jsonb

import "unsafe"

// Kind is the JSON type of a value.
type Kind uint8

// The kinds. Missing is the kind of the zero [Value], which stands for "no such value".
const (
	Missing Kind = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

var kindNames = [...]string{"missing", "null", "boolean", "number", "string", "array", "object"}

// String returns the name that jsonb_typeof gives the kind.
func (k Kind) String() string { return kindNames[k] }

// tag says how a value's bytes are spelled.
type tag uint8

const (
	_ tag = iota // the zero Value

	// JSONB's thirteen element types, each one above its number in the format.
	// Their payloads are unchecked until they are read.
	tagNull
	tagTrue
	tagFalse
	tagBlobInt
	tagBlobInt5
	tagBlobFloat
	tagBlobFloat5
	tagBlobText
	tagBlobTextJ
	tagBlobText5
	tagBlobTextRaw
	tagBlobArray
	tagBlobObject

	// From validated text, or made by a constructor.
	tagNumber     // an RFC 8259 number
	tagSmallInt   // held in the value itself, with no bytes
	tagPlain      // a string that needs no escapes
	tagEscaped    // a string as JSON spells it, which may hold escapes
	tagDecoded    // any UTF-8 string
	tagTextArray  // brackets included
	tagTextObject // braces included
	tagMadeObject // its members are those of its Document

	tagBits = 5
	tagMask = 1<<tagBits - 1
)

var kinds = [tagMask + 1]Kind{
	tagNull: Null, tagTrue: Bool, tagFalse: Bool,
	tagBlobInt: Number, tagBlobInt5: Number, tagBlobFloat: Number, tagBlobFloat5: Number,
	tagNumber: Number, tagSmallInt: Number,
	tagBlobText: String, tagBlobTextJ: String, tagBlobText5: String, tagBlobTextRaw: String,
	tagPlain: String, tagEscaped: String, tagDecoded: String,
	tagBlobArray: Array, tagTextArray: Array,
	tagBlobObject: Object, tagTextObject: Object, tagMadeObject: Object,
}

// Value is one JSON value. It is small and meant to be passed by value.
// A method asked of the wrong kind of value returns its zero result.
type Value struct {
	raw string
	doc *Document
	// The tag, and above it the extra: a text container's rank in the index, a blob
	// container's depth, a small integer, or a made string's label. Packed because the
	// compiler keeps a struct in registers only up to four words.
	meta int64
}

func pack(t tag, extra int64) int64 { return extra<<tagBits | int64(t) }
func (v Value) tag() tag            { return tag(v.meta & tagMask) }
func (v Value) extra() int64        { return v.meta >> tagBits }

// NewNull returns JSON's null.
func NewNull() Value { return Value{meta: int64(tagNull)} }

// NewBool returns true or false.
func NewBool(b bool) Value {
	if b {
		return Value{meta: int64(tagTrue)}
	}
	return Value{meta: int64(tagFalse)}
}

// NewString returns the string s, which must be valid UTF-8.
func NewString(s string) Value { return NewLabeledString(s, 0) }

// NewLabeledString is [NewString] with a label that [Value.Label] returns.
// It lets a caller tell its own types, such as dates, from ordinary strings.
func NewLabeledString(s string, label uint8) Value {
	return Value{raw: s, meta: pack(tagDecoded, int64(label))}
}

// NewObject returns an object of the given members, whose keys must be distinct.
func NewObject(members ...Member) Value {
	return Value{doc: &Document{members: members}, meta: int64(tagMadeObject)}
}

// Kind returns the JSON type of v.
func (v Value) Kind() Kind { return kinds[v.tag()] }

// Exists reports whether v is a value at all; JSON's null is one.
func (v Value) Exists() bool { return v.meta != 0 }

// IsContainer reports whether v is an array or an object.
func (v Value) IsContainer() bool { return v.Kind() >= Array }

// IsTrue reports whether v is true.
func (v Value) IsTrue() bool { return v.tag() == tagTrue }

// Label returns the label given to [NewLabeledString], and 0 for every other value.
func (v Value) Label() uint8 {
	if v.tag() != tagDecoded {
		return 0
	}
	return uint8(v.extra())
}

// Size returns the number of input bytes that v covers.
func (v Value) Size() int { return len(v.raw) }

// Err returns the first damage met anywhere in the blob that v came from.
// It is always nil for text.
func (v Value) Err() error {
	if v.doc == nil {
		return nil
	}
	return v.doc.err
}

// Visited returns a running count of the members and elements that lookups have passed
// over in v's document. A caller that limits its work charges itself the difference.
func (v Value) Visited() int {
	if v.doc == nil {
		return 0
	}
	return v.doc.visited
}

// OffsetIn returns how many bytes into root the container v starts,
// and false if the two are not from the same input.
func (v Value) OffsetIn(root Value) (int, bool) {
	if v.doc == nil || v.doc != root.doc || v.tag() == tagMadeObject {
		return 0, false
	}
	return v.offset() - root.offset(), true
}

// offset returns where v's bytes start in its document's source.
func (v Value) offset() int {
	return int(uintptr(unsafe.Pointer(unsafe.StringData(v.raw))) - uintptr(v.doc.source.base))
}
