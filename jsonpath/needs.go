package jsonpath

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pathneed"
)

func init() {
	pathneed.ToExist = func(path any) pathneed.Need {
		need, _ := needOfItems(path.(*Path).root, place{})
		return need
	}
	pathneed.ToMatch = func(path any) pathneed.Need { return needOfTruth(path.(*Path).root, place{}) }
}

// place is the keys that lead to an item of the document, if they are known.
type place struct {
	keys    []string
	isKnown bool
}

// needOfItems returns what e needs to have an item, and where that item is.
func needOfItems(e *expr, current place) (need pathneed.Need, at place) {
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

func needOfTruth(e *expr, current place) (need pathneed.Need) {
	if !e.isPredicate() {
		return need
	}
	switch e.op {
	case opAnd:
		need.All = []pathneed.Need{needOfTruth(e.left, current), needOfTruth(e.right, current)}
	case opOr:
		need.Any = []pathneed.Need{needOfTruth(e.left, current), needOfTruth(e.right, current)}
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
