//go:build (amd64 || arm64) && !race && !asan && !checkbounds

package jsonb

import "unsafe"

// These are source_checked.go's accessors without the bounds checks. Besides their own cost,
// the checks push the functions built on them over the compiler's budget for inlining.

func (s source) at(i int) byte { return *(*byte)(unsafe.Add(s.base, i)) }

func (s source) load(i int) uint64 { return *(*uint64)(unsafe.Add(s.base, i)) }

func (s source) store(i int, word uint64) { *(*uint64)(unsafe.Add(s.base, i)) = word }

func (s source) slice(from, to int) string {
	return *(*string)(unsafe.Pointer(&source{unsafe.Add(s.base, from), to - from}))
}
