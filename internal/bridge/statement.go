package bridge

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import (
	"errors"
	"strconv"
	"strings"
	"unsafe"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Stmt is a prepared statement. It gives values as SQLite holds them.
type Stmt struct {
	conn *Conn
	stmt *C.sqlite3_stmt
	row  []Value
	role role
}

// Column describes a column of a statement's result.
type Column struct {
	Name string
	// Type is the declared type, if the column comes straight from a table.
	Type string
}

// Prepare compiles the first statement in sql, and returns the text after it.
// The statement is nil if there is only space and comments.
func (c *Conn) Prepare(sql string) (_ *Stmt, rest string, _ error) { return c.prepare(sql, 0) }

// PrepareToKeep is [Conn.Prepare] for a statement that will last as long as the connection. It takes no lookaside.
func (c *Conn) PrepareToKeep(sql string) (*Stmt, error) {
	stmt, _, err := c.prepare(sql, C.JB_PREPARE_PERSISTENT)
	return stmt, err
}

func (c *Conn) prepare(sql string, flags C.uint) (_ *Stmt, rest string, _ error) {
	if strings.IndexByte(sql, 0) >= 0 {
		return nil, "", sqlstate.InvalidCharacter.Errorf("SQL cannot hold a NUL byte")
	}
	text := C.CString(sql)
	defer C.free(unsafe.Pointer(text))
	var stmt *C.sqlite3_stmt
	var used C.size_t
	code := C.jb_prepare(c.db, text, flags, &stmt, &used)
	if c.brake.makeWay(code) {
		code = C.jb_prepare(c.db, text, flags, &stmt, &used)
	}
	if err := c.check(code); err != nil {
		return nil, "", err
	}
	if stmt == nil {
		return nil, sql[used:], nil
	}
	return &Stmt{conn: c, stmt: stmt, role: roleOf(sql)}, sql[used:], nil
}

// Query runs every statement in sql, and shows each row to visit, which may be nil.
// The args are bound to the first statement.
func (c *Conn) Query(sql string, visit func(row []Value) error, args ...any) error {
	for sql != "" {
		stmt, rest, err := c.Prepare(sql)
		if sql = rest; stmt != nil {
			err = stmt.Run(visit, args...)
			stmt.Close()
			args = nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Exec is [Conn.Query] for statements whose rows are of no interest.
func (c *Conn) Exec(sql string, args ...any) error { return c.Query(sql, nil, args...) }

// Texts returns the first column of a query's rows, which should be text.
func (c *Conn) Texts(sql string, args ...any) (texts []string, err error) {
	err = c.Query(sql, func(row []Value) error {
		texts = append(texts, strings.Clone(row[0].Bytes()))
		return nil
	}, args...)
	return texts, err
}

// Rows runs a query, and gives its values as text. NULL is empty.
func (c *Conn) Rows(sql string, args ...any) (rows [][]string, err error) {
	err = c.Query(sql, func(values []Value) error {
		row := make([]string, len(values))
		for i := range values {
			row[i] = strings.Clone(values[i].Bytes())
			if values[i].Kind() == Integer {
				row[i] = strconv.FormatInt(values[i].Int(), 10)
			}
		}
		rows = append(rows, row)
		return nil
	}, args...)
	return rows, err
}

// Columns describes the statement's result.
func (s *Stmt) Columns() []Column {
	columns := make([]Column, C.jb_column_count(s.stmt))
	for i := range columns {
		columns[i] = Column{C.GoString(C.jb_column_name(s.stmt, C.int(i))), C.GoString(C.jb_column_type(s.stmt, C.int(i)))}
	}
	return columns
}

// Run binds args, which may be nil, int64, float64, string or []byte, and shows each
// row to visit, which may be nil. A row lasts until visit returns. After an error,
// the statement is good only to be reset or closed.
func (s *Stmt) Run(visit func(row []Value) error, args ...any) error {
	for i, arg := range args {
		if err := s.bind(i+1, arg); err != nil {
			return err
		}
	}
	if err := s.tellBrake(); err != nil {
		return err
	}
	if brake := s.conn.brake; brake != nil && s.role == alone {
		brake.heldOff = true
		defer func() { brake.heldOff = false }()
	}
	var count C.int
	for {
		code := C.jb_step(s.stmt, s.cells(), C.int(len(s.row)), &count)
		if int(count) > len(s.row) {
			s.row = make([]Value, count)
			code = C.jb_read_row(s.stmt, s.cells(), count)
		}
		switch {
		case code == C.JB_DONE:
			return nil
		case s.conn.brake.makeWay(code):
			s.Reset()
		case code != C.JB_ROW:
			return s.conn.check(code)
		case visit != nil:
			if err := visit(s.row[:count]); err != nil {
				return err
			}
		}
	}
}

var errHasRow = errors.New("the statement is on a row")

// Next goes to the next row of a query without parameters, and returns it, or nil at the end. The row lasts until the next call.
func (s *Stmt) Next() (row []Value, err error) {
	err = s.Run(func(found []Value) error {
		row = found
		return errHasRow
	})
	if row != nil {
		return row, nil
	}
	return nil, err
}

// Step goes to the next row, and leaves the statement open on it until [Stmt.Reset] or [Stmt.Close].
func (s *Stmt) Step() (hasRow bool, err error) {
	if err := s.tellBrake(); err != nil {
		return false, err
	}
	return s.step()
}

func (s *Stmt) step() (hasRow bool, err error) {
	var count C.int
	code := C.jb_step(s.stmt, nil, 0, &count)
	if s.conn.brake.makeWay(code) {
		s.Reset()
		return s.step()
	}
	if code == C.JB_ROW || code == C.JB_DONE {
		return code == C.JB_ROW, nil
	}
	return false, s.conn.check(code)
}

func (s *Stmt) tellBrake() error {
	if s.conn.brake == nil {
		return nil
	}
	return s.conn.brake.before(s.role)
}

// Reset ends a run, and lets go of its locks. The statement can then run again, even after an error.
func (s *Stmt) Reset() { C.jb_reset(s.stmt) }

// Recompilations returns how often SQLite has compiled the statement again, as it does when the schema has changed.
func (s *Stmt) Recompilations() int { return int(C.jb_recompilations(s.stmt)) }

func (s *Stmt) cells() *C.jb_value { return (*C.jb_value)(unsafe.Pointer(unsafe.SliceData(s.row))) }

func (s *Stmt) bind(place int, arg any) error {
	var (
		kind    Kind
		integer int64
		float   float64
		bytes   string
	)
	switch arg := arg.(type) {
	case nil:
	case int64:
		kind, integer = Integer, arg
	case float64:
		kind, float = Real, arg
	case string:
		kind, bytes = Text, arg
	case []byte:
		kind, bytes = Blob, unsafe.String(unsafe.SliceData(arg), len(arg))
	default:
		return sqlstate.Internal.Errorf("cannot bind a %T", arg)
	}
	if len(bytes) > s.conn.MaxLength() {
		return sqlstate.LimitExceeded.Errorf("a value is larger than SQLite's limit of %d bytes", s.conn.MaxLength())
	}
	data := (*C.char)(unsafe.Pointer(unsafe.StringData(bytes)))
	return s.conn.check(C.jb_bind(s.stmt, C.int(place), C.int(kind), C.longlong(integer), C.double(float), data, C.int(len(bytes))))
}

// Close frees the statement.
func (s *Stmt) Close() {
	C.jb_finalize(s.stmt)
	s.stmt = nil
}

// IsTable reports whether a schema, or any for "", has a table of this name, and not a view. It reads no file.
func (c *Conn) IsTable(schema, name string) bool {
	// The driver asks this for each query, and C.CString would take two more crossings for each name.
	c.names = append(append(c.names[:0], schema...), 0)
	c.names = append(append(c.names, name...), 0)
	return C.jb_is_table(c.db, (*C.char)(unsafe.Pointer(&c.names[0])), (*C.char)(unsafe.Pointer(&c.names[len(schema)+1]))) != 0
}

// HasRunningStatement reports whether any of the connection's statements has started, and has not ended or been reset.
func (c *Conn) HasRunningStatement() bool { return C.jb_has_running_statement(c.db) != 0 }
