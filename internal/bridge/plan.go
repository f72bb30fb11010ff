package bridge

// #include "bridge.h"
import "C"

import "unsafe"

// MaxArguments is the most constraints that one plan can use.
const MaxArguments = C.JB_MAX_ARGUMENTS

// Op is the comparison in a constraint. There are more than those named here.
type Op uint8

// The comparisons that a table can make use of.
const (
	Equal          Op = C.JB_INDEX_CONSTRAINT_EQ
	Greater        Op = C.JB_INDEX_CONSTRAINT_GT
	GreaterOrEqual Op = C.JB_INDEX_CONSTRAINT_GE
	Less           Op = C.JB_INDEX_CONSTRAINT_LT
	LessOrEqual    Op = C.JB_INDEX_CONSTRAINT_LE
	NotEqual       Op = C.JB_INDEX_CONSTRAINT_NE
	Is             Op = C.JB_INDEX_CONSTRAINT_IS
)

// Plan is SQLite's question to xBestIndex, and the table's answer.
type Plan struct {
	Constraints []Constraint
	OrderBy     []OrderTerm
	// ColumnsUsed has a bit for each column; the last bit stands for all later ones too.
	ColumnsUsed uint64

	// Description appears in EXPLAIN QUERY PLAN, and is given to [Cursor.Start].
	Description   string
	OrderConsumed bool
	Cost          float64
	Rows          int64
	// Err, if set, fails the statement that is being prepared.
	Err error
}

// Constraint is a term of WHERE, or an argument of a table-valued function.
type Constraint struct {
	Column int
	Op     Op
	Usable bool // its value is known at this point in the join
	Binary bool // it compares with the BINARY collation
	List   bool // it stands for each value of an IN list in turn

	// Argument is the value's place among those of [Cursor.Start], from 1, or 0 to go without it.
	Argument int
	// Omit spares SQLite from checking the constraint itself.
	Omit bool

	info  *C.jb_index_info
	place C.int
}

// Constant returns the constraint's value if the statement spells it out, or else nil.
// It lasts until BestIndex returns.
func (c *Constraint) Constant() *Value {
	value := new(Value)
	if C.jb_read_constant(c.info, c.place, (*C.jb_value)(unsafe.Pointer(value))) == 0 {
		return nil
	}
	return value
}

// OrderTerm is a term of ORDER BY.
type OrderTerm struct {
	Column     int
	Descending bool
}

//export jbGoBestIndex
func jbGoBestIndex(handle C.uintptr_t, info *C.jb_index_info, failure *C.jb_failure) {
	defer contain(failure)
	plan := Plan{ColumnsUsed: uint64(info.columns_used)}
	constraints := unsafe.Slice(info.constraints, info.constraint_count)
	restoreOrder(constraints)
	for i, c := range constraints {
		plan.Constraints = append(plan.Constraints, Constraint{
			Column: int(c.column), Op: Op(c.op), Usable: c.usable != 0,
			Binary: C.jb_is_binary(info, C.int(i)) != 0, List: C.jb_is_list(info, C.int(i)) != 0,
			info: info, place: C.int(i),
		})
	}
	for _, term := range unsafe.Slice(info.order, info.order_count) {
		plan.OrderBy = append(plan.OrderBy, OrderTerm{int(term.column), term.descending != 0})
	}

	t := (*slot(handle)).(*table)
	if !t.BestIndex(&plan) {
		failure.code = C.JB_CONSTRAINT
		return
	}
	if plan.Err != nil {
		fail(failure, t.name, plan.Err)
		return
	}

	usage := unsafe.Slice(info.usage, info.constraint_count)
	for i, c := range plan.Constraints {
		usage[i].argument, usage[i].omit = C.int(c.Argument), C.uchar(cBool(c.Omit))
	}
	moveForward(constraints, usage)
	info.order_consumed, info.cost, info.rows = cBool(plan.OrderConsumed), C.double(plan.Cost), C.longlong(plan.Rows)
	if info.plan, info.free_plan = copyForSQLite(plan.Description), 1; info.plan == nil {
		failure.code = C.JB_NOMEM
	}
}
