//go:build !(amd64 || arm64) || race || asan || checkbounds

package jsonb

import (
	"encoding/binary"
	"unsafe"
)

func (s source) bytes() []byte { return unsafe.Slice((*byte)(s.base), s.size) }

func (s source) at(i int) byte { return s.bytes()[i] }

// load returns the eight bytes at i, first byte lowest.
func (s source) load(i int) uint64 { return binary.LittleEndian.Uint64(s.bytes()[i:]) }

func (s source) store(i int, word uint64) { binary.LittleEndian.PutUint64(s.bytes()[i:], word) }

// slice returns s[from:to]. Even when it is empty it has the address of s[from], which must exist.
func (s source) slice(from, to int) string {
	return unsafe.String(&s.bytes()[from], len(s.bytes()[from:to]))
}
