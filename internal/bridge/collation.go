package bridge

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import (
	"cmp"
	"unsafe"
)

type collation struct {
	registration
	compare func(a, b string) int
}

// CreateCollation adds a collating sequence to the connection. compare gets UTF-8
// whatever the database's encoding, in SQLite's memory, which lasts only for the call.
func (c *Conn) CreateCollation(name string, compare func(a, b string) int) error {
	defer c.SpareLookaside()()
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return c.check(C.jb_create_collation(c.db, text, newHandle(&collation{c.register(), compare})))
}

//export jbGoCompare
func jbGoCompare(handle C.uintptr_t, a *C.char, aSize C.int, b *C.char, bSize C.int, failure *C.jb_failure) C.int {
	defer contain(failure)
	first := unsafe.String((*byte)(unsafe.Pointer(a)), aSize)
	second := unsafe.String((*byte)(unsafe.Pointer(b)), bSize)
	return C.int(cmp.Compare((*slot(handle)).(*collation).compare(first, second), 0))
}
