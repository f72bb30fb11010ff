package bridge

import "strings"

// Kept is a copy of an argument that outlasts its call. Two are equal if they have the same kind, subtype and content.
type Kept struct {
	header Value
	bytes  string
}

// Keep returns a copy of v.
func (v *Value) Keep() Kept {
	kept := Kept{header: *v, bytes: strings.Clone(v.Bytes())}
	if v.kind == Text || v.kind == Blob {
		kept.header.bits = 0
	}
	return kept
}

// Value returns the argument again. The garbage collector does not see
// its pointer, so the caller must hold k for as long as it uses the result.
func (k *Kept) Value() Value {
	v := k.header
	if k.bytes != "" {
		v.bits = uint64(address(k.bytes))
	}
	return v
}
