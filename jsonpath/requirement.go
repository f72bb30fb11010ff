package jsonpath

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Requirement is something that a document must hold for a path to succeed on it. An index uses it to rule documents out.
// For $.a ? (@.b == 1) it is the value 1 at the keys a and b.
//
// A document that meets the requirement may still fail the path. Every document meets the zero Requirement.
type Requirement struct {
	// Keys lead from the root to a member that must be there, through any arrays on the way.
	Keys []string
	// Value, if it exists, is a scalar that must be found at Keys.
	Value jsonb.Value
	// Each of All must be met too, and one of Any if there are some.
	All, Any []Requirement
}

// RequiredToExist returns what a document must hold for the path to yield an item, as the operator @? asks.
func (p *Path) RequiredToExist() Requirement {
	need, _ := needOfItems(p.root, place{})
	return need
}

// RequiredToMatch returns what a document must hold for the path to be true, as the operator @@ asks.
func (p *Path) RequiredToMatch() Requirement { return needOfTruth(p.root, place{}) }

// place is the keys that lead to an item of the document, if they are known.
type place struct {
	keys    []string
	isKnown bool
}

// needOfItems returns what e needs to have an item, and where that item is.
func needOfItems(e *expr, current place) (need Requirement, at place) {
	switch e.op {
	case opRoot:
		at.isKnown = true
	case opCurrent:
		at = current
	}
	for i := 0; i < len(e.steps) && at.isKnown; i++ {
		switch s := &e.steps[i]; s.kind {
		case stepKey:
			at.keys = append(slices.Clip(at.keys), s.key.String())
			need.Keys = at.keys
		case stepFilter:
			need.All = append(need.All, needOfTruth(s.filter, at))
		case stepEveryElement, stepSubscripts:
		default:
			at = place{}
		}
	}
	return need, at
}

// needOfTruth returns what the predicate e needs to be true.
func needOfTruth(e *expr, current place) (need Requirement) {
	if !e.isPredicate() {
		return need
	}
	switch e.op {
	case opAnd:
		need.All = []Requirement{needOfTruth(e.left, current), needOfTruth(e.right, current)}
	case opOr:
		need.Any = []Requirement{needOfTruth(e.left, current), needOfTruth(e.right, current)}
	case opExists:
		need, _ = needOfItems(e.left, current)
	case opEqual:
		items, constant := e.left, e.right
		if items.op == opLiteral {
			items, constant = constant, items
		}
		var at place
		need, at = needOfItems(items, current)
		if at.isKnown && constant.op == opLiteral && len(constant.steps) == 0 {
			need.Keys, need.Value = at.keys, constant.literal
		}
	}
	return need
}
