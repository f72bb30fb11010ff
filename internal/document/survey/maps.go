package survey

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// An object is used as a map when its keys are data, such as ids or dates, and not names.

var dataKeyPattern = regexp.MustCompile(`^-?\d|^[0-9a-fA-F-]{16,}$|@.+\.|://`)

func (n *node) looksLikeMap() bool {
	const manyKeys, rarely = 30, 10
	if len(n.keys) >= 2 && !slices.ContainsFunc(n.keys, func(key string) bool { return !dataKeyPattern.MatchString(key) }) {
		return true
	}
	// Or there are many, each seldom there, with values of one kind.
	var present int64
	kinds := map[jsonb.Kind]bool{}
	for _, child := range n.fields {
		present, kinds[child.only()] = present+child.total(), true
	}
	return len(n.keys) >= manyKeys && len(kinds) == 1 && present*rarely < int64(len(n.keys))*n.counts[jsonb.Object]
}

// findMaps settles which objects are maps, from the top down.
func (n *node) findMaps() {
	if n.values == nil && n.looksLikeMap() {
		n.becomeMap()
	}
	for _, child := range n.children() {
		child.findMaps()
	}
}

func (n *node) children() (children []*node) {
	for _, key := range n.keys {
		children = append(children, n.fields[key])
	}
	return slices.DeleteFunc(append(children, n.element, n.values), func(child *node) bool { return child == nil })
}

func (n *node) size() int {
	size := 1
	for _, child := range n.children() {
		size += child.size()
	}
	return size
}

func (n *node) becomeMap() {
	n.values = cmp.Or(n.values, &node{})
	for _, key := range n.keys {
		n.values = merge(n.values, n.fields[key])
	}
	n.keys, n.fields = nil, nil
}

// merge returns one node for the values of two, either of which may be nil. It uses both up.
func merge(into, from *node) *node {
	if into == nil || from == nil {
		return cmp.Or(into, from)
	}
	for kind, count := range from.counts {
		into.counts[kind] += count
	}
	into.misfits, into.opaque, into.example = into.misfits|from.misfits, into.opaque || from.opaque, cmp.Or(into.example, from.example)
	into.element, into.values = merge(into.element, from.element), merge(into.values, from.values)
	for _, key := range from.keys {
		if into.fields[key] == nil {
			into.setField(key, from.fields[key])
		} else {
			merge(into.fields[key], from.fields[key])
		}
	}
	if into.values != nil || len(into.keys) > maxKeys {
		into.becomeMap()
	}
	return into
}
