package bridge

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

// Promises say what a function's Call gives for some arguments, so that C can answer those without calling Go.
type Promises struct {
	// LargestKept, if set, says that f(n) is n for any integer from -LargestKept to LargestKept.
	LargestKept int64
	// FollowsPath says that f(blob, '$.a.b') is the integer at that path, if there is one.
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

// function is one that its connection has called.
type function struct {
	Body
	name   string
	result Result // kept here so that a call allocates nothing
}

func functionOf(from *C.jb_function) *function {
	if from.handle == 0 {
		makeFunction(from)
	}
	return (*slot(from.handle)).(*function)
}

func makeFunction(from *C.jb_function) {
	g := groupOf(from)
	from.handle = newHandle(&function{Body: g.bodyOf(int(from.place)), name: g.set.declarations[from.place].Name})
}

// begin readies f.result for a call. A function may run SQL that calls the same
// function, so it returns the outer call's result, which end puts back.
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
		fail(&out.failure, f.name, err)
	}
}

//export jbGoCall
func jbGoCall(from *C.jb_function, first *C.jb_value, count C.int, out *C.jb_result) {
	defer contain(&out.failure)
	f, args := functionOf(from), valuesAt(first, count)
	outer := f.begin(from, args, out)
	f.end(outer, out, f.Call(args, &f.result))
}

//export jbGoStep
func jbGoStep(
	from *C.jb_function, state *C.uintptr_t, takesBack C.int, first *C.jb_value, count C.int, out *C.jb_result,
) {
	defer contain(&out.failure)
	f := functionOf(from)
	if *state == 0 {
		*state = newHandle(f.NewAggregate())
	}
	if takesBack != 0 {
		fail(&out.failure, f.name, (*slot(*state)).(WindowAggregate).Inverse(valuesAt(first, count)))
		return
	}
	fail(&out.failure, f.name, (*slot(*state)).(Aggregate).Step(valuesAt(first, count)))
}

//export jbGoFinal
func jbGoFinal(from *C.jb_function, state C.uintptr_t, isLast C.int, out *C.jb_result) {
	defer contain(&out.failure)
	f := functionOf(from)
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
