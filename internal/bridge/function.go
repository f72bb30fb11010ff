package bridge

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import "unsafe"

// Flags tell SQLite how a function behaves.
type Flags int

// The flags, as sqlite3_create_function documents them.
const (
	Deterministic Flags = C.JB_DETERMINISTIC
	Innocuous     Flags = C.JB_INNOCUOUS
	DirectOnly    Flags = C.JB_DIRECTONLY
	ReadsSubtypes Flags = C.JB_SUBTYPE
	SetsSubtype   Flags = C.JB_RESULT_SUBTYPE
)

// Function is a SQL function of any number of arguments. It has either Call or NewAggregate.
// Its errors are reported with its name in front.
type Function struct {
	Name         string
	Flags        Flags
	Call         func(args []Value, result *Result) error
	NewAggregate func() Aggregate
	// OverWindows promises that NewAggregate gives a [WindowAggregate].
	OverWindows bool
	Promises
}

// Promises say what a function's Call gives for some arguments, so that C can give that without it.
type Promises struct {
	// LargestKept, if set, is the size up to which a lone integer is its own result.
	LargestKept int64
	// FollowsPath is for a blob and a path such as $.a.b, if that leads to an integer.
	FollowsPath bool
}

// Aggregate is the state of an aggregate function over one group.
type Aggregate interface {
	Step(args []Value) error
	Final(result *Result) error
}

// WindowAggregate is the state of an aggregate over a moving frame. Its Final may be called many times.
type WindowAggregate interface {
	Aggregate
	// Inverse takes back the oldest row.
	Inverse(args []Value) error
}

// Result is where a function puts its value. It starts as NULL.
type Result struct {
	Value *Value
	Texts Texts

	isBlob bool
}

// SetText makes the result a Text with the given subtype, or none for 0.
func (r *Result) SetText(text string, subtype uint8) { r.Texts.Set(r.Value, text, subtype) }

// SetNull takes back whatever has been set.
func (r *Result) SetNull() {
	r.Value.SetNull()
	r.isBlob = false
}

// SetBlob makes the result a Blob. Nothing may be set after it.
func (r *Result) SetBlob(bytes string) {
	r.SetText(bytes, 0)
	r.isBlob = true
}

type function struct {
	Function
	registration
	result Result // kept here so that a call allocates nothing
}

// CreateFunction adds f to the connection.
func (c *Conn) CreateFunction(f Function) error {
	name := C.CString(f.Name)
	defer C.free(unsafe.Pointer(name))
	handle := newHandle(&function{Function: f, registration: c.register()})
	promises := C.jb_promises{largest_kept: C.longlong(f.LargestKept), follows_path: cBool(f.FollowsPath)}
	return c.check(C.jb_create_function(c.db, name, C.int(f.Flags), f.kind(), promises, handle))
}

func (f *Function) kind() C.int {
	switch {
	case f.OverWindows:
		return C.JB_WINDOW
	case f.NewAggregate != nil:
		return C.JB_AGGREGATE
	}
	return C.JB_SCALAR
}

// begin returns the result that it displaces, for a function that runs SQL which calls it again.
func (f *function) begin(from *C.jb_function, args []Value, out *C.jb_result) (outer Result) {
	outer = f.result
	f.result.Value = (*Value)(unsafe.Pointer(&out.value))
	f.result.isBlob = false
	f.result.Texts.reset(&from.text, args)
	return outer
}

func (f *function) end(outer Result, out *C.jb_result, err error) {
	if f.result.Texts.outOfMemory {
		err = errNoMemory
	}
	out.is_blob = cBool(f.result.isBlob)
	if f.result = outer; err != nil {
		fail(&out.failure, f.Name, err)
	}
}

//export jbGoCall
func jbGoCall(from *C.jb_function, first *C.jb_value, count C.int, out *C.jb_result) {
	defer contain(&out.failure)
	f, args := (*slot(from.handle)).(*function), valuesAt(first, count)
	outer := f.begin(from, args, out)
	f.end(outer, out, f.Call(args, &f.result))
}

//export jbGoStep
func jbGoStep(
	from *C.jb_function, state *C.uintptr_t, takesBack C.int, first *C.jb_value, count C.int, out *C.jb_result,
) {
	defer contain(&out.failure)
	f := (*slot(from.handle)).(*function)
	if *state == 0 {
		*state = newHandle(f.NewAggregate())
	}
	if takesBack != 0 {
		fail(&out.failure, f.Name, (*slot(*state)).(WindowAggregate).Inverse(valuesAt(first, count)))
		return
	}
	fail(&out.failure, f.Name, (*slot(*state)).(Aggregate).Step(valuesAt(first, count)))
}

//export jbGoFinal
func jbGoFinal(from *C.jb_function, state C.uintptr_t, isLast C.int, out *C.jb_result) {
	defer contain(&out.failure)
	f := (*slot(from.handle)).(*function)
	var aggregate Aggregate
	switch {
	case state == 0:
		aggregate = f.NewAggregate()
	case isLast != 0:
		aggregate = takeHandle(state).(Aggregate)
	default:
		aggregate = (*slot(state)).(Aggregate)
	}
	outer := f.begin(from, nil, out)
	f.end(outer, out, aggregate.Final(&f.result))
}
