package bridge

// #include "bridge.h"
import "C"

import (
	"hash/maphash"
	"unsafe"
)

// Cursor makes the rows of a scan. One is used for many scans, and for many statements.
type Cursor interface {
	// Start begins a scan. The plan's description lasts for this call, and args until the next Start.
	Start(plan string, args []Value) (Scan, error)
	// Fill adds rows until the batch is full or there are no more. SQLite gets
	// an error only when it has read the rows that came before it.
	Fill(batch *Batch) (more bool, err error)
	// Close lets go of what the cursor holds, and reports whether it is fit to keep for another statement.
	Close() (reusable bool)
}

// Scan describes the rows that a cursor is about to make.
type Scan struct {
	// Width is the number of cells in a row. Columns placed beyond it are NULL.
	// Cell 0 must be an Integer below 2⁶² that no other row of the scan has.
	Width int
	// Arguments is how many of Start's args are the call's own, and not constraints.
	Arguments int
}

const (
	// The first batch is small so that EXISTS and LIMIT 1 stay cheap. Later
	// ones are as large as fits the first-level cache.
	firstBatchRows = 4
	maxBatchCells  = 1024
	maxBatchText   = 32 << 10
)

// Batch is the rows of one crossing from C into Go. Its memory is C's.
type Batch struct {
	Texts
	cells     []Value
	next      int
	width     int
	mustClose bool
}

// Room reports whether another row should be added.
func (b *Batch) Room() bool { return b.next < len(b.cells) && !b.Full() }

// Row returns the cells of the next row. They hold rubbish: set every one, then call Commit.
func (b *Batch) Row() []Value { return b.cells[b.next : b.next+b.width] }

// Rows is [Batch.Row] for all the rows that there is room for, one after another.
func (b *Batch) Rows() []Value { return b.cells[b.next:] }

// Commit adds that many rows.
func (b *Batch) Commit(rows int) { b.next += rows * b.width }

// MustClose has the cursor closed with its statement, because it has come to hold a file or
// much memory. Otherwise it is kept for the next, which spares a crossing.
func (b *Batch) MustClose() { b.mustClose = true }

type cursor struct {
	Cursor
	name      string
	batch     Batch
	oversized bool // C's buffer of text is
}

func (c *cursor) release() { c.Close() }

//export jbGoClose
func jbGoClose(handle C.uintptr_t) (reusable C.int) {
	defer func() { _ = recover() }() // xClose has nowhere to report to
	c := (*slot(handle)).(*cursor)
	return cBool(c.Close() && !c.oversized)
}

func argumentsOf(c *C.jb_cursor) []Value { return valuesAt(&c.arguments[0], c.argument_count) }

//export jbGoStart
func jbGoStart(tableHandle C.uintptr_t, from *C.jb_cursor, planSize C.int) {
	defer contain(&from.failure)
	if from.handle == 0 {
		t := (*slot(tableHandle)).(*table)
		from.handle = newHandle(&cursor{Cursor: t.NewCursor(), name: t.name})
	}
	c := (*slot(from.handle)).(*cursor)
	scan, err := c.Start(unsafe.String((*byte)(unsafe.Pointer(from.plan)), planSize), argumentsOf(from))
	if err != nil {
		from.must_close = 1
		fail(&from.failure, c.name, err)
		return
	}
	from.width, from.given_count = C.int(scan.Width), C.int(scan.Arguments)
	rows := firstBatchRows
	if from.finished != 0 {
		rows = maxBatchCells
	}
	from.finished = 0
	c.fill(from, rows)
}

//export jbGoFill
func jbGoFill(from *C.jb_cursor) {
	defer contain(&from.failure)
	c := (*slot(from.handle)).(*cursor)
	c.fill(from, 8*len(c.batch.cells)/c.batch.width)
}

func (c *cursor) fill(into *C.jb_cursor, rows int) {
	into.more, into.row, into.end = 0, nil, nil
	b := &c.batch
	b.next, b.width = 0, int(into.width)
	b.reset(&into.text, argumentsOf(into))
	count := max(min(rows, maxBatchCells/b.width), 1) * b.width
	// One cell to spare keeps the pointer to the batch's end inside the allocation.
	if size := C.size_t(count+1) * C.sizeof_jb_value; size > into.cells.capacity && C.jb_reserve(&into.cells, size) == 0 {
		fail(&into.failure, c.name, errNoMemory)
		return
	}
	first := (*C.jb_value)(unsafe.Pointer(into.cells.bytes))
	b.cells = valuesAt(first, C.int(count))

	more, err := c.Fill(b)
	if b.outOfMemory {
		b.next, err = 0, errNoMemory
	}
	into.row, into.end = first, (*C.jb_value)(unsafe.Add(unsafe.Pointer(first), b.next*C.sizeof_jb_value))
	into.more = cBool(more && err == nil)
	if c.oversized = c.oversized || b.used > 2*maxBatchText; b.mustClose || c.oversized {
		into.must_close = 1
	}
	if err != nil {
		fail(&into.failure, c.name, err)
	}
}

// rowidSeed is random, so that no two arguments can be chosen to collide.
var rowidSeed = maphash.MakeSeed()

// jbGoRowidBase makes rowids differ between calls, and agree between equal calls. SQLite runs
// the arms of an OR as separate scans and drops any rowid that it has seen, so numbering
// every call from 1 would lose rows, and numbering every scan afresh would repeat them.
//
//export jbGoRowidBase
func jbGoRowidBase(from *C.jb_cursor) C.longlong {
	var hash maphash.Hash
	hash.SetSeed(rowidSeed)
	for _, arg := range argumentsOf(from)[:from.given_count] {
		if arg.size > 0 {
			_, _ = hash.WriteString(arg.Bytes()) // it cannot fail
		}
		if arg.kind == Text || arg.kind == Blob {
			arg.bits = 0
		}
		maphash.WriteComparable(&hash, arg)
	}
	return C.longlong(hash.Sum64()>>2 | 1)
}
