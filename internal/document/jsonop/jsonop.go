// Package jsonop is PostgreSQL's ordering and containment of jsonb values.
package jsonop

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

var ranks = [...]int{jsonb.Null: 1, jsonb.String: 2, jsonb.Number: 3, jsonb.Bool: 4, jsonb.Array: 5, jsonb.Object: 6}

// Compare orders two values: null, strings, numbers, booleans, arrays, objects, and containers
// first by size. It is 0 for values that are equal whatever their spelling and order of keys.
func Compare(a, b jsonb.Value) int {
	if order := cmp.Compare(ranks[a.Kind()], ranks[b.Kind()]); order != 0 {
		return order
	}
	switch a.Kind() {
	case jsonb.Number:
		return jsonb.CompareNumbers(a, b)
	case jsonb.Array:
		order := cmp.Compare(a.Len(), b.Len())
		for x, y := a.Elements(), b.Elements(); order == 0 && a.Exists(); {
			a, b = x.Next(), y.Next()
			order = Compare(a, b)
		}
		return order
	case jsonb.Object:
		x, y := sortedMembers(a), sortedMembers(b)
		if len(x) != len(y) {
			return cmp.Compare(len(x), len(y))
		}
		return slices.CompareFunc(x, y, func(p, q jsonb.Member) int {
			if p.Key != q.Key {
				return strings.Compare(p.Key, q.Key)
			}
			return Compare(p.Value, q.Value)
		})
	}
	if a.Kind() == jsonb.String {
		return strings.Compare(a.Text(), b.Text())
	}
	return cmp.Compare(truthRank(a), truthRank(b))
}

func truthRank(v jsonb.Value) int {
	if v.IsTrue() {
		return 1
	}
	return 0
}

func sortedMembers(object jsonb.Value) []jsonb.Member { return pgjsonb.AppendMembers(nil, object) }

// Contains is the operator @>. Matching containers within arrays is quadratic by nature, so it spends a budget.
func Contains(whole, part jsonb.Value, budget *jsonpath.Budget) (bool, error) {
	c := containment{budget: budget}
	if whole.Kind() == jsonb.Array && !part.IsContainer() { // allowed only at the top
		return c.containsEach(whole, []jsonb.Value{part}), c.err
	}
	return c.contains(whole, part), c.err
}

type containment struct {
	budget *jsonpath.Budget
	err    error
}

// manyParts is where sorting the whole once beats a pass over it for each part.
const manyParts = 16

// fewParts fit on the stack.
const fewParts = 4

// spend charges for some steps, and for as many members or elements as were just listed or searched.
func (c *containment) spend(steps, items int) {
	const stepsPerItem = 4
	if c.err == nil {
		c.err = c.budget.Spend(steps + stepsPerItem*items)
	}
}

func (c *containment) contains(whole, part jsonb.Value) bool {
	const bytesPerStep = 16
	if c.spend(0, 1); !whole.IsContainer() && !part.IsContainer() {
		c.spend((whole.Size()+part.Size())/bytesPerStep, 0)
	}
	switch {
	case c.err != nil || whole.Kind() != part.Kind():
		return false
	case whole.Kind() == jsonb.Array:
		var few [fewParts]jsonb.Value
		return c.containsEach(whole, appendElements(few[:0], part))
	case whole.Kind() != jsonb.Object:
		return Compare(whole, part) == 0
	}
	visited := part.Visited()
	var few [fewParts]jsonb.Member
	wanted := part.AppendMembers(few[:0])
	c.spend(0, part.Visited()-visited)
	var members []jsonb.Member
	return !slices.ContainsFunc(wanted, func(m jsonb.Member) bool {
		var found jsonb.Value
		if visited = whole.Visited(); len(wanted) <= manyParts {
			found = whole.Lookup(m.Key)
		} else {
			if members == nil {
				members = sortedMembers(whole)
			}
			if at, present := slices.BinarySearchFunc(members, m, pgjsonb.MemberOrder); present {
				found = members[at].Value
			}
		}
		c.spend(0, whole.Visited()-visited)
		return !c.contains(found, m.Value)
	})
}

func (c *containment) containsEach(array jsonb.Value, parts []jsonb.Value) bool {
	var scalars []jsonb.Value
	if c.spend(0, len(parts)); len(parts) > manyParts {
		scalars = elementsOf(array)
		c.spend(0, len(scalars))
		scalars = slices.DeleteFunc(scalars, jsonb.Value.IsContainer)
		slices.SortFunc(scalars, Compare)
	}
	return !slices.ContainsFunc(parts, func(part jsonb.Value) bool {
		if len(parts) > manyParts && !part.IsContainer() {
			_, found := slices.BinarySearchFunc(scalars, part, Compare)
			return !found
		}
		elements := array.Elements()
		for element := elements.Next(); element.Exists() && c.err == nil; element = elements.Next() {
			if c.contains(element, part) {
				return false
			}
		}
		return true
	})
}

func elementsOf(array jsonb.Value) []jsonb.Value { return appendElements(nil, array) }

func appendElements(all []jsonb.Value, array jsonb.Value) []jsonb.Value {
	elements := array.Elements()
	for element := elements.Next(); element.Exists(); element = elements.Next() {
		all = append(all, element)
	}
	return all
}
