package bridge

/*
#include <stdlib.h>
#include "bridge.h"

// The text is not copied. It may go once the statement has run, since every parameter is bound again before the next run.
static int jb_run_with(sqlite3_stmt *statement, const jb_value *cells, int count, const jb_buffer *texts) {
  int code = JB_OK;
  for (int i = 0; i < count && code == JB_OK; i++) {
    const jb_value *cell = &cells[i];
    switch (cell->kind) {
    case JB_INTEGER: code = jb_host.bind_int64(statement, i + 1, cell->as.integer); break;
    case JB_FLOAT: code = jb_host.bind_double(statement, i + 1, cell->as.real); break;
    case JB_IN_BUFFER: code = jb_host.bind_text(statement, i + 1, texts->bytes + cell->as.integer, (int)cell->size, NULL); break;
    default: code = jb_host.bind_null(statement, i + 1);
    }
  }
  int columns;
  return code == JB_OK ? jb_step(statement, NULL, 0, &columns) : code;
}
*/
import "C"

import (
	"unsafe"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Parameters holds values for statements that give no rows, so that each runs in one crossing however many it takes.
type Parameters struct {
	Texts Texts
	Cells []Value
}

// NewParameters returns an empty set, which must be closed.
func NewParameters() *Parameters {
	p := &Parameters{}
	p.Texts.reset((*C.jb_buffer)(C.calloc(1, C.sizeof_jb_buffer)), nil)
	return p
}

// TextSize returns how many bytes of text it holds.
func (p *Parameters) TextSize() int { return int(p.Texts.used) }

// Clear forgets the values.
func (p *Parameters) Clear() {
	p.Texts.reset(p.Texts.buffer, nil)
	p.Cells = p.Cells[:0]
}

// Close frees the text.
func (p *Parameters) Close() {
	C.jb_free(unsafe.Pointer(p.Texts.buffer.bytes))
	C.free(unsafe.Pointer(p.Texts.buffer))
	p.Texts.buffer = nil
}

// RunWith runs the statement with p.Cells[from:to], which must be one for each of its parameters.
func (s *Stmt) RunWith(p *Parameters, from, to int) error {
	if p.Texts.outOfMemory {
		return sqlstate.LimitExceeded.Errorf("there is not memory enough for a row")
	}
	if err := s.tellBrake(); err != nil {
		return err
	}
	cells := (*C.jb_value)(unsafe.Pointer(unsafe.SliceData(p.Cells[from:to])))
	if code := C.jb_run_with(s.stmt, cells, C.int(to-from), p.Texts.buffer); code != C.JB_DONE {
		return s.conn.check(code)
	}
	return nil
}
