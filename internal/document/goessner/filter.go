package goessner

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Filters mean what RFC 9535 says. Beyond it, as in ojg, a comparison
// with a query that has several nodes is true if it holds for any.

// test reports whether t holds for the node current. A query holds if it finds anything.
func (c *Cursor) test(t *term, current jsonb.Value) bool {
	switch t.op {
	case "!":
		return !c.test(t.left, current)
	case "&&":
		return c.test(t.left, current) && c.test(t.right, current)
	case "||":
		return c.test(t.left, current) || c.test(t.right, current)
	}
	values := c.values(t, current)
	return len(values) > 0 && (t.query != nil || slices.ContainsFunc(values, jsonb.Value.IsTrue))
}

// values returns what t stands for, which for Nothing is no values.
func (c *Cursor) values(t *term, current jsonb.Value) (values []jsonb.Value) {
	switch t.op {
	case "":
		if t.query == nil {
			return t.values
		} else if t.query.relative {
			return c.nodes(t.query, current)
		}
		return c.nodesFromRoot(t.query)
	case "!", "&&", "||":
		return []jsonb.Value{jsonb.NewBool(c.test(t, current))}
	case "count":
		return []jsonb.Value{jsonb.NewInt(int64(len(c.values(t.left, current))))}
	}

	lefts, rights := orNothing(c.values(t.left, current)), nothing
	if t.right != nil {
		rights = orNothing(c.values(t.right, current))
	}
	if t.op == "in" && !t.right.isList {
		rights = c.elementsOf(rights)
	}
	for _, left := range lefts {
		for _, right := range rights {
			if !c.spend(stepsPerTask + (left.Size()+right.Size())/4) {
				return nil
			}
			if result := c.operate(t.op, left, right); result.Exists() {
				values = append(values, result)
			}
		}
	}
	return values
}

var nothing = []jsonb.Value{{}}

func orNothing(values []jsonb.Value) []jsonb.Value {
	if len(values) == 0 {
		return nothing
	}
	return values
}

// nodesFromRoot runs a query once, however many nodes its filter tests.
func (c *Cursor) nodesFromRoot(query *Selector) []jsonb.Value {
	nodes, known := c.absolute[query]
	if !known {
		if nodes = c.nodes(query, c.root); c.absolute == nil {
			c.absolute = map[*Selector][]jsonb.Value{}
		}
		c.absolute[query] = nodes
	}
	return nodes
}

func (c *Cursor) nodes(query *Selector, current jsonb.Value) (nodes []jsonb.Value) {
	base := len(c.pending)
	c.push(task{value: current})
	for node := c.walk(query, base); node.Exists() && c.spend(stepsPerTask); node = c.walk(query, base) {
		nodes = append(nodes, node)
	}
	return nodes
}

func (c *Cursor) elementsOf(arrays []jsonb.Value) (all []jsonb.Value) {
	for _, array := range arrays {
		elements := array.Elements()
		for element := elements.Next(); element.Exists() && c.spend(stepsPerTask); element = elements.Next() {
			all = append(all, element)
		}
	}
	return all
}

var arithmetic = map[string]func(a, b jsonb.Value) (jsonb.Value, error){
	"+": numeric.Add, "-": numeric.Sub, "*": numeric.Mul, "/": numeric.Div,
}

// operate returns the zero Value, which is Nothing, for operands of the wrong kind.
func (c *Cursor) operate(op string, a, b jsonb.Value) jsonb.Value {
	bothAre := func(kind jsonb.Kind) bool { return a.Kind() == kind && b.Kind() == kind }
	switch op {
	case "==", "in":
		return jsonb.NewBool(equal(a, b))
	case "!=":
		return jsonb.NewBool(!equal(a, b))
	case "<", "<=":
		return jsonb.NewBool(less(a, b) || op == "<=" && equal(a, b))
	case ">", ">=":
		return jsonb.NewBool(less(b, a) || op == ">=" && equal(a, b))
	case "length":
		return length(a)
	case "empty":
		size, sized := length(a).Int64()
		return jsonb.NewBool(sized && b.Kind() == jsonb.Bool && b.IsTrue() == (size == 0))
	case "has", "exists":
		return jsonb.NewBool(b.Kind() == jsonb.Bool && b.IsTrue() == a.Exists())
	case "match", "search", "~=":
		return jsonb.NewBool(bothAre(jsonb.String) && c.matches(patternKey{b.Text(), op == "match"}, a.Text()))
	}
	if op == "+" && bothAre(jsonb.String) {
		return jsonb.NewString(a.Text() + b.Text())
	}
	digits := numeric.Digits(a) + numeric.Digits(b)
	if !bothAre(jsonb.Number) || !c.spend(digits+digits/64*digits/64) {
		return jsonb.Value{}
	}
	result, _ := arithmetic[op](a, b) // a division by zero is Nothing
	return result
}

func length(v jsonb.Value) jsonb.Value {
	switch v.Kind() {
	case jsonb.String:
		return jsonb.NewInt(int64(utf8.RuneCountInString(v.Text())))
	case jsonb.Array:
		return jsonb.NewInt(int64(v.Len()))
	case jsonb.Object:
		return jsonb.NewInt(int64(len(v.AppendMembers(nil))))
	}
	return jsonb.Value{}
}

func less(a, b jsonb.Value) bool {
	return a.Kind() == b.Kind() &&
		(a.Kind() == jsonb.Number && jsonb.CompareNumbers(a, b) < 0 || a.Kind() == jsonb.String && a.Text() < b.Text())
}

func equal(a, b jsonb.Value) bool {
	switch kind := a.Kind(); {
	case kind != b.Kind():
		return false
	case kind == jsonb.Number:
		return jsonb.CompareNumbers(a, b) == 0
	case kind == jsonb.Array:
		for x, y := a.Elements(), b.Elements(); a.Exists(); {
			if a, b = x.Next(), y.Next(); !equal(a, b) {
				return false
			}
		}
		return true
	case kind == jsonb.Object:
		return slices.EqualFunc(sortedMembers(a), sortedMembers(b), func(x, y jsonb.Member) bool {
			return x.Key == y.Key && equal(x.Value, y.Value)
		})
	}
	return a.Text() == b.Text() && a.IsTrue() == b.IsTrue()
}

func sortedMembers(object jsonb.Value) []jsonb.Member {
	members := object.AppendMembers(nil)
	slices.SortFunc(members, func(x, y jsonb.Member) int { return strings.Compare(x.Key, y.Key) })
	return members
}
