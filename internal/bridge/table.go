package bridge

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import "unsafe"

// Module makes read-only virtual tables. It can be called by its own name, like a function.
type Module struct {
	Name string
	// Declarable also allows CREATE VIRTUAL TABLE ... USING.
	Declarable bool
	// Connect gets the table's name and the arguments of USING, split at their commas.
	Connect func(table string, args []string) (Table, error)
}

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

type module struct {
	Module
	registration
}

type table struct {
	Table
	name string
}

// CreateModule adds m to the connection, in place of any module of that name.
func (c *Conn) CreateModule(m Module) error {
	return c.setModule(m.Name, m.Declarable, newHandle(&module{m, c.register()}))
}

// DropModule removes a module. Statements that already use it carry on.
func (c *Conn) DropModule(name string) error { return c.setModule(name, false, 0) }

func (c *Conn) setModule(name string, declarable bool, handle C.uintptr_t) error {
	cName := C.CString(name)
	defer C.free(unsafe.Pointer(cName))
	return c.check(C.jb_create_module(c.db, cName, cBool(declarable), handle))
}

//export jbGoConnect
func jbGoConnect(db *C.sqlite3, handle C.uintptr_t, first **C.char, count C.int, into *C.jb_table, failure *C.jb_failure) {
	defer contain(failure)
	m := (*slot(handle)).(*module)
	var words []string // the module, the database, the table, then the arguments
	for _, word := range unsafe.Slice(first, count) {
		words = append(words, C.GoString(word))
	}
	t, err := m.Connect(words[2], words[3:])
	if err != nil {
		fail(failure, m.Name, err)
		return
	}
	schema := t.Schema()
	sql := C.CString(schema.SQL)
	defer C.free(unsafe.Pointer(sql))
	places := (*C.int)(unsafe.Pointer(&schema.Places[0]))
	code := C.jb_declare(db, into, sql, cBool(schema.DirectOnly), places, C.int(len(schema.Places)))
	fail(failure, m.Name, m.conn.check(code))
	into.handle = newHandle(&table{t, schema.Name})
}
