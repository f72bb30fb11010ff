// Package bridge is all of the cgo: it knows SQLite, and knows no JSON.
//
//	conn, err := bridge.Attach(db, routines)
//	err = conn.CreateFunction(bridge.Declaration{Name: "one"}, bridge.Body{Call: ...})
//
// It reaches SQLite only through the table of routines that an extension is handed, so the
// same code serves a loadable library and a SQLite linked into a Go program.
//
// A call from C into Go costs as much as reading several rows. So a scalar function
// crosses once, and a table crosses once for a [Batch] of rows, which C then serves.
// C holds Go objects by number, never by pointer, and no panic reaches it.
package bridge

/*
#include <stdlib.h>
#include "bridge.h"
*/
import "C"

import (
	"sync"
	"unsafe"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Conn is a SQLite connection. Like the connection itself, it serves one caller at a time.
type Conn struct {
	// State belongs to the caller, who finds it again when the library is loaded twice on one connection.
	State any

	db    *C.sqlite3
	brake *Brake // set inside WithBrake
	names []byte // where IsTable puts its C strings
	// sparesLookaside is true from a call of SpareLookaside until its done.
	sparesLookaside bool
	// SQLite releases functions and modules when it closes, which is our only sign that it has.
	registrations int
}

var (
	attachLock sync.Mutex
	attached   = map[*C.sqlite3]*Conn{}
)

// Attach returns the Conn for a sqlite3*, given the sqlite3_api_routines* of its library.
// Once a function or a module is registered, it returns the same Conn until the connection closes.
func Attach(db, routines unsafe.Pointer) (*Conn, error) {
	attachLock.Lock()
	defer attachLock.Unlock()
	if reason := C.jb_adopt(routines); reason != nil {
		return nil, sqlstate.FeatureNotSupported.Errorf("sqlite-jsonb: cannot load: %s", C.GoString(reason))
	}
	if conn := attached[(*C.sqlite3)(db)]; conn != nil {
		return conn, nil
	}
	return &Conn{db: (*C.sqlite3)(db)}, nil
}

// registration is a group of functions, or a collation, that SQLite holds.
type registration struct{ conn *Conn }

func (c *Conn) register() registration {
	attachLock.Lock()
	defer attachLock.Unlock()
	c.registrations++
	attached[c.db] = c
	return registration{c}
}

func (r registration) release() {
	attachLock.Lock()
	defer attachLock.Unlock()
	if r.conn.registrations--; r.conn.registrations == 0 {
		delete(attached, r.conn.db)
	}
}

// Interrupt asks the running statement to stop. It may be called from any
// goroutine, so long as the connection stays open meanwhile.
func (c *Conn) Interrupt() { C.jb_interrupt(c.db) }

// Interrupted reports whether the running statement has been asked to stop.
// Before SQLite 3.41 there is no way to know, and it reports false.
func (c *Conn) Interrupted() bool { return C.jb_is_interrupted(c.db) != 0 }

// MaxLength returns the size in bytes of the largest text that the connection accepts.
func (c *Conn) MaxLength() int { return int(C.jb_max_length(c.db)) }

// Changes returns how many rows the last finished INSERT, UPDATE or DELETE changed, and the rowid of the last row inserted.
func (c *Conn) Changes() (rows, lastRowid int64) {
	changes := C.jb_last_changes(c.db)
	return int64(changes.rows), int64(changes.last_rowid)
}

// EnforceForeignKeys is PRAGMA foreign_keys, except that it also takes effect inside a transaction.
func (c *Conn) EnforceForeignKeys(on bool) { C.jb_enforce_foreign_keys(c.db, cBool(on)) }

// EnforcesForeignKeys asks without the pragma, which an authorizer may forbid.
func (c *Conn) EnforcesForeignKeys() bool { return C.jb_enforce_foreign_keys(c.db, -1) != 0 }

// LogWarning sends message to sqlite3_log.
func (c *Conn) LogWarning(message string) {
	text := C.CString(message)
	defer C.free(unsafe.Pointer(text))
	C.jb_log_warning(text)
}

func cBool(b bool) C.int {
	if b {
		return 1
	}
	return 0
}
