package bridge

// #include "bridge.h"
import "C"

import (
	"cmp"
	"slices"
)

// SQLite honours omit only for the first 16 constraints that it offers, and a function's arguments come
// after all of WHERE. An argument that it checks for itself is computed again for each row, and a
// NULL or a random() then removes them all. But SQLite finds each constraint's term through the
// entry, and not its place, so swapping an entry into the first 16 gets it omitted.
const omittable = 16

// restoreOrder undoes [moveForward], since SQLite asks again with the same array, and answers
// questions about a constraint by its first place. That order is the order of the terms.
func restoreOrder(constraints []C.jb_constraint) {
	if len(constraints) > omittable {
		slices.SortFunc(constraints, func(a, b C.jb_constraint) int { return cmp.Compare(a.term, b.term) })
	}
}

// moveForward gives the omitted equalities places where that counts.
func moveForward(constraints []C.jb_constraint, usage []C.jb_usage) {
	isKept := func(i int) bool { return usage[i].omit != 0 && Op(constraints[i].op) == Equal }
	// Best is the place of a constraint that is not omitted. A <= or a >= may be part of a
	// comparison of rows, and SQLite remembers the places of those as never to be omitted.
	drawback := func(i int) int {
		op := Op(constraints[i].op)
		return int(usage[i].omit) + 2*int(cBool(op == LessOrEqual || op == GreaterOrEqual))
	}
	for from := omittable; from < len(constraints); from++ {
		if !isKept(from) {
			continue
		}
		to := -1
		for i := range omittable {
			if !isKept(i) && (to < 0 || drawback(i) < drawback(to)) {
				to = i
			}
		}
		if to >= 0 {
			constraints[from], constraints[to] = constraints[to], constraints[from]
			usage[from], usage[to] = usage[to], usage[from]
		}
	}
}
