package bridge

// #include "bridge.h"
import "C"

import (
	"fmt"
	"unsafe"
)

// OnLoad is what sqlite_jsonb_load in entry.c runs. The loadable library sets it, and
// each of its entry points passes a name of its own.
var OnLoad func(conn *Conn, entry string) error

//export jbGoLoad
func jbGoLoad(db, routines unsafe.Pointer, entry *C.char) (reason *C.char) {
	defer func() {
		if cause := recover(); cause != nil {
			reason = C.CString(fmt.Sprint("sqlite-jsonb: internal error, please report it: ", cause))
		}
	}()
	conn, err := Attach(db, routines)
	if err == nil {
		err = OnLoad(conn, C.GoString(entry))
	}
	if err != nil {
		return C.CString(err.Error())
	}
	return nil
}
