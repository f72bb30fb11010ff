package survey

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Node is every value that was found at one path.
type Node struct {
	Key     string // if it is one of its parent's Fields
	Counts  [jsonb.Object + 1]int64
	Bytes   int64
	Example string // a scalar, as JSON
	Opaque  bool   // what is inside was not all looked at

	Element *Node   // of the arrays
	Fields  []*Node // of the objects, in the order that they were first seen
	Values  *Node   // instead, if the objects are maps

	misfits  Fit // what some value would not survive
	byKey    map[string]*Node
	place    string // as in [Survey.Known]
	isStruct bool   // it is known to be no map
}

// Fit is a set of the forms that are tried for numbers and strings.
type Fit uint8

// The forms.
const (
	Integer       Fit = 1 << iota // an int64
	Real                          // a double
	IntegerOrReal                 // each is one or the other
	ShortInteger                  // if it is an integer, a double holds it and its neighbours
	decimal
	date
	timestamp
	timestampTZ
)

// Fits reports whether every value that the form is tried for survives it.
func (n *Node) Fits(form Fit) bool { return n.misfits&form == 0 }

// Field returns nil if no object had the key.
func (n *Node) Field(key string) *Node { return n.byKey[key] }

func (n *Node) addField(child *Node) {
	if n.byKey == nil {
		n.byKey = map[string]*Node{}
	}
	n.Fields, n.byKey[child.Key] = append(n.Fields, child), child
}

// Total returns how many values there were.
func (n *Node) Total() (total int64) {
	for _, count := range n.Counts {
		total += count
	}
	return total
}

// Has reports whether some value was of the kind. A nil Node has none.
func (n *Node) Has(kind jsonb.Kind) bool { return n != nil && n.Counts[kind] > 0 }

// HasScalars reports whether some value was a boolean, a number or a string.
func (n *Node) HasScalars() bool {
	return n.Has(jsonb.Bool) || n.Has(jsonb.Number) || n.Has(jsonb.String)
}

// HasContainers reports whether some value was an array or an object.
func (n *Node) HasContainers() bool { return n.Has(jsonb.Array) || n.Has(jsonb.Object) }

// Only returns the one kind of n's values besides null, or Missing if there is not just one.
func (n *Node) Only() jsonb.Kind {
	for kind := jsonb.Bool; kind <= jsonb.Object; kind++ {
		if n.Has(kind) && n.Counts[kind]+n.Counts[jsonb.Null] == n.Total() {
			return kind
		}
	}
	return jsonb.Missing
}

// FoldObjects takes each of n's objects for an array that has it as its one element.
func (n *Node) FoldObjects() {
	objects := &Node{Fields: n.Fields, Values: n.Values, byKey: n.byKey}
	objects.Counts[jsonb.Object] = n.Counts[jsonb.Object]
	n.Element = merge(n.Element, objects)
	n.Counts[jsonb.Array] += n.Counts[jsonb.Object]
	n.Counts[jsonb.Object], n.Fields, n.Values, n.byKey = 0, nil, nil, nil
}

func (n *Node) children() []*Node {
	all := slices.Concat(n.Fields, []*Node{n.Element, n.Values})
	return slices.DeleteFunc(all, func(child *Node) bool { return child == nil })
}

func (n *Node) size() int {
	size := 1
	for _, child := range n.children() {
		size += child.size()
	}
	return size
}

func (n *Node) becomeMap() {
	n.Values = cmp.Or(n.Values, &Node{})
	for _, field := range n.Fields {
		n.Values = merge(n.Values, field)
	}
	n.Fields, n.byKey = nil, nil
}

// merge returns one node for the values of two, either of which may be nil. It uses both up.
func merge(into, from *Node) *Node {
	if into == nil || from == nil {
		return cmp.Or(into, from)
	}
	for kind, count := range from.Counts {
		into.Counts[kind] += count
	}
	into.Bytes += from.Bytes
	into.misfits |= from.misfits
	into.Opaque = into.Opaque || from.Opaque
	into.Example = cmp.Or(into.Example, from.Example)
	into.Element, into.Values = merge(into.Element, from.Element), merge(into.Values, from.Values)
	for _, field := range from.Fields {
		if same := into.Field(field.Key); same != nil {
			merge(same, field)
		} else {
			into.addField(field)
		}
	}
	if into.Values != nil || len(into.Fields) > maxRecordKeys {
		into.becomeMap()
	}
	return into
}
