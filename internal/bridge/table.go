package bridge

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import "unsafe"

// Table is one virtual table on one connection.
type Table interface {
	Schema() Schema
	// BestIndex fills in a plan, or reports that these constraints allow none.
	BestIndex(plan *Plan) (possible bool)
	NewCursor() Cursor
}

// Schema describes a table to SQLite.
type Schema struct {
	// Name goes in front of the table's errors.
	Name string
	// SQL is the CREATE TABLE statement that sqlite3_declare_vtab wants.
	SQL string
	// Places says where each column's value is: a cell of the row, or an [ArgumentPlace].
	Places []int32
	// DirectOnly keeps the table out of views and triggers. Otherwise it is innocuous.
	DirectOnly bool
}

// ArgumentPlace returns the place of a column that repeats argument i.
func ArgumentPlace(i int) int32 { return int32(-1 - i) }

type table struct {
	Table
	name string
}

// DropModule removes a table function. Statements that already use it carry on.
func (c *Conn) DropModule(name string) error {
	cName := C.CString(name)
	defer C.free(unsafe.Pointer(cName))
	return c.check(C.jb_drop_module(c.db, cName))
}

//export jbGoConnect
func jbGoConnect(db *C.sqlite3, module *C.jb_function, first **C.char, count C.int, into *C.jb_table, failure *C.jb_failure) {
	defer contain(failure)
	g := groupOf(module)
	name := g.set.declarations[module.place].Name
	var words []string // the module, the database, the table, then the arguments
	for _, word := range unsafe.Slice(first, count) {
		words = append(words, C.GoString(word))
	}
	t, err := g.bodyOf(int(module.place)).Connect(words[2], words[3:])
	if err != nil {
		fail(failure, name, err)
		return
	}
	schema := t.Schema()
	sql := C.CString(schema.SQL)
	defer C.free(unsafe.Pointer(sql))
	places := (*C.int)(unsafe.Pointer(&schema.Places[0]))
	code := C.jb_declare(db, into, sql, cBool(schema.DirectOnly), places, C.int(len(schema.Places)))
	fail(failure, name, g.conn.check(code))
	into.handle = newHandle(&table{t, schema.Name})
}
