package bridge

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import (
	"strings"
	"unsafe"
)

// TransactionState is how far a transaction has got with a database file.
type TransactionState int

// The states, as sqlite3_txn_state documents them.
const (
	TransactionNone  TransactionState = C.JB_TXN_NONE
	TransactionRead  TransactionState = C.JB_TXN_READ
	TransactionWrite TransactionState = C.JB_TXN_WRITE
)

// InTransaction reports whether BEGIN or SAVEPOINT has taken the connection out of autocommit.
func (c *Conn) InTransaction() bool { return C.jb_in_transaction(c.db) != 0 }

// TransactionState returns the state of one schema, or for "" the furthest of any.
// A schema that does not exist has none.
func (c *Conn) TransactionState(schema string) TransactionState {
	var name *C.char
	if schema != "" {
		name = C.CString(schema)
		defer C.free(unsafe.Pointer(name))
	}
	return max(TransactionState(C.jb_transaction_state(c.db, name)), TransactionNone)
}

// Schemas returns the names of the connection's databases. It does not ask
// pragma_database_list, since a table of that name would answer in its place.
func (c *Conn) Schemas() (names []string, err error) {
	err = c.Query(`PRAGMA database_list`, func(row []Value) error {
		names = append(names, strings.Clone(row[1].Bytes()))
		return nil
	})
	return names, err
}
