package bridge

// #include "bridge.h"
import "C"

import "unsafe"

// Form is how SQL calls a function.
type Form int

// The forms. A table can be called by its own name, like a function, and a declarable one also in CREATE VIRTUAL TABLE.
const (
	ScalarForm          Form = C.JB_SCALAR
	AggregateForm       Form = C.JB_AGGREGATE
	WindowForm          Form = C.JB_WINDOW
	TableForm           Form = C.JB_TABLE
	DeclarableTableForm Form = C.JB_DECLARABLE_TABLE
)

// Declaration is all that SQLite needs to know of a function before it calls it.
// It takes any number of arguments, and its errors are reported with its name in front.
type Declaration struct {
	Name  string
	Form  Form
	Flags Flags
	Promises
}

// Body is what a function does on one connection. It has the one field that the function's form needs.
type Body struct {
	Call func(args []Value, result *Result) error
	// NewAggregate must give a [WindowAggregate] if the form is [WindowForm].
	NewAggregate func() Aggregate
	// Connect gets the table's name and the arguments of USING, split at their commas.
	Connect func(table string, args []string) (Table, error)
}

// Set is a list of declarations, laid out for C. It never changes, so every connection can share one.
type Set struct {
	declarations []Declaration
	forC         []C.jb_declaration
	names        []byte
	onlyTables   bool
}

// NewSet returns the set of some declarations, in their order.
func NewSet(declarations ...Declaration) *Set {
	s := &Set{declarations: declarations, onlyTables: true}
	for _, d := range declarations {
		s.forC = append(s.forC, C.jb_declaration{
			name_offset: C.int(len(s.names)), form: C.int(d.Form), flags: C.int(d.Flags),
			promises: C.jb_promises{largest_kept: C.longlong(d.LargestKept), follows_path: cBool(d.FollowsPath)},
		})
		s.names = append(append(s.names, d.Name...), 0)
		s.onlyTables = s.onlyTables && (d.Form == TableForm || d.Form == DeclarableTableForm)
	}
	return s
}

// group is a set on one connection.
type group struct {
	registration
	set    *Set
	bodyOf func(place int) Body
}

// Register adds a set to the connection, in place of any functions of the same names.
//
// A connection calls few of its functions. So this makes one crossing into C and nothing in Go for each
// function, and bodyOf is asked for a function's body, by its place in the set, when SQL first calls it.
func (c *Conn) Register(set *Set, bodyOf func(place int) Body) error {
	if !set.onlyTables { // SQLite keeps a module's record on the heap
		defer c.SpareLookaside()()
	}
	handle := newHandle(&group{c.register(), set, bodyOf})
	names := (*C.char)(unsafe.Pointer(unsafe.SliceData(set.names)))
	return c.check(C.jb_register(c.db, unsafe.SliceData(set.forC), C.int(len(set.forC)), names, handle))
}

// CreateFunction is [Conn.Register] for one function.
func (c *Conn) CreateFunction(d Declaration, body Body) error {
	return c.Register(NewSet(d), func(int) Body { return body })
}

func groupOf(f *C.jb_function) *group { return (*slot(f.group.handle)).(*group) }

// SpareLookaside has SQLite allocate from the heap until done is called. Calls may nest.
//
// The lookaside is a connection's small pool of memory for compiling and running statements. SQLite also
// takes the records of functions, collations and called table functions from it, and keeps them until the
// connection closes. Ours would fill it, and slow down every statement. SQLite has no switch
// to turn it off for a while, so this fills it with the parameters of statements that never run.
func (c *Conn) SpareLookaside() (done func()) {
	if c.sparesLookaside {
		return func() {}
	}
	const mostHolders = 64 // a lookaside that these cannot fill is too large to miss what we take
	var holders []*C.sqlite3_stmt
	for mayHaveMore := C.int(1); mayHaveMore != 0 && len(holders) < mostHolders; {
		holders = append(holders, C.jb_occupy_lookaside(c.db, &mayHaveMore))
	}
	c.sparesLookaside = true
	return func() {
		c.sparesLookaside = false
		for _, holder := range holders {
			C.jb_finalize(holder)
		}
	}
}

// LookasideUsed returns how many slots of the lookaside are taken, so that tests can see it left free.
func (c *Conn) LookasideUsed() int { return int(C.jb_lookaside_used(c.db)) }
