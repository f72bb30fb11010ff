package bridge

// #include "bridge.h"
import "C"

import (
	"errors"
	"unsafe"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Error is an error that SQLite reported. Returned from a function, it keeps its result code.
type Error struct {
	Code, ExtendedCode int
	// SystemErrno is the operating system's reason, if a file could not be opened, read or written.
	SystemErrno int
	Message     string
}

func (e *Error) Error() string { return e.Message }

// blamed is an error to be reported under the name of another function than the one that was called.
type blamed struct {
	name string
	error
}

// Blame returns err as the named function's.
func Blame(name string, err error) error { return &blamed{name, err} }

// The result codes that callers tell apart.
const (
	Failed      = C.JB_ERROR
	Busy        = C.JB_BUSY
	Interrupted = C.JB_INTERRUPT
	Denied      = C.JB_AUTH
)

// CodeOf returns SQLite's primary result code for err, or 0 if SQLite did not report it.
func CodeOf(err error) int {
	var reported *Error
	if errors.As(err, &reported) {
		return reported.Code
	}
	return 0
}

var errNoMemory = &Error{Code: C.JB_NOMEM, ExtendedCode: C.JB_NOMEM, Message: "out of memory"}

// check turns a result code into an error with the connection's message.
func (c *Conn) check(code C.int) error {
	switch code {
	case C.JB_OK:
		return nil
	case C.JB_NOMEM:
		return errNoMemory
	}
	const primary = 0xff // a host may have asked for extended codes
	err := &Error{Code: int(code & primary), ExtendedCode: int(code), Message: C.GoString(C.jb_message(c.db))}
	if extended := int(C.jb_extended_code(c.db)); extended&primary == err.Code {
		err.ExtendedCode = extended
	}
	if err.Code == C.JB_IOERR || err.Code == C.JB_CANTOPEN {
		err.SystemErrno = int(C.jb_system_errno(c.db))
	}
	return err
}

// fail leaves err, if there is one, for C to report under the SQL name.
func fail(failure *C.jb_failure, name string, err error) {
	if err == nil || failure.code != C.JB_OK {
		return
	}
	if other, isBlamed := errors.AsType[*blamed](err); isBlamed {
		name, err = other.name, other.error
	}
	failure.code = C.JB_ERROR
	var fromSQLite *Error
	if errors.As(err, &fromSQLite) {
		failure.code = C.int(fromSQLite.ExtendedCode)
	} else if sqlstate.Of(err) == sqlstate.Canceled {
		failure.code = C.JB_INTERRUPT
	}
	if failure.message = copyForSQLite(name + ": " + err.Error()); failure.message == nil {
		failure.code = C.JB_NOMEM
	}
}

func copyForSQLite(text string) *C.char {
	return C.jb_copy((*C.char)(unsafe.Pointer(unsafe.StringData(text))), C.size_t(len(text)))
}

// contain must be deferred by every way in from C. A panic becomes an error of the one statement.
func contain(failure *C.jb_failure) {
	if cause := recover(); cause != nil {
		fail(failure, "sqlite-jsonb", sqlstate.Internal.Errorf("internal error, please report it: %v", cause))
	}
}
