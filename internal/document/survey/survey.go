// Package survey learns the structure of a set of documents, and suggests a JSON_TABLE for them.
//
//	var s survey.Survey
//	s.Add(doc)
//	fmt.Println(s.Tree(), s.Definition())
package survey

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

const (
	// maxNodes bounds the memory. What would need more is described as JSON and no further.
	maxNodes = 50_000
	// maxDepth does the same for nesting.
	maxDepth = 32
	// An object with more distinct keys than this is a map, whatever they look like.
	maxKeys = 900

	exampleLength = 40
)

// Survey is what the documents so far have in common. The zero Survey has seen none.
type Survey struct {
	root    node
	nodes   int
	members []jsonb.Member
	scratch []byte
}

// node is every value that was found at one path.
type node struct {
	counts  [jsonb.Object + 1]int64
	misfits sqlTypes // the types that some value would not survive
	example string
	opaque  bool // what is inside was not all looked at

	element *node // of arrays
	keys    []string
	fields  map[string]*node
	values  *node // instead, if the objects are maps
}

// sqlTypes is a set of the types that are tried for numbers and strings.
type sqlTypes uint8

const (
	typeInteger sqlTypes = 1 << iota
	typeReal
	typeNumeric
	typeDate
	typeTimestamp
	typeTimestampTZ
)

// Add takes a document into account.
func (s *Survey) Add(doc jsonb.Value) { s.add(&s.root, doc, 0) }

func (s *Survey) newNode() *node {
	if s.nodes++; s.nodes > maxNodes {
		return nil
	}
	return &node{}
}

func (s *Survey) add(n *node, v jsonb.Value, depth int) {
	n.counts[v.Kind()]++
	switch {
	case !v.IsContainer():
		s.addScalar(n, v)
	case depth == maxDepth || n.opaque:
		n.opaque = true
	case v.Kind() == jsonb.Array:
		elements := v.Elements()
		for element := elements.Next(); element.Exists(); element = elements.Next() {
			if n.element == nil {
				n.element = s.newNode()
			}
			s.addChild(n, n.element, element, depth)
		}
	default:
		first := len(s.members)
		s.members = v.AppendMembers(s.members)
		for _, member := range s.members[first:] {
			s.addChild(n, s.field(n, member.Key), member.Value, depth)
		}
		s.members = s.members[:first]
	}
}

func (s *Survey) addChild(parent, child *node, v jsonb.Value, depth int) {
	if parent.opaque = parent.opaque || child == nil; child != nil {
		s.add(child, v, depth+1)
	}
}

func (s *Survey) field(n *node, key string) *node {
	const longestKey = 1000 // a longer one is data, not a name
	if child := n.fields[key]; child != nil {
		return child
	}
	if n.values == nil && (len(n.keys) == maxKeys || len(key) > longestKey) {
		s.nodes -= n.size()
		n.becomeMap()
		s.nodes += n.size()
	}
	if n.values != nil {
		return n.values
	}
	child := s.newNode()
	if child != nil {
		n.setField(strings.Clone(key), child)
	}
	return child
}

func (n *node) setField(key string, child *node) {
	if n.fields == nil {
		n.fields = map[string]*node{}
	}
	n.keys, n.fields[key] = append(n.keys, key), child
}

func (s *Survey) addScalar(n *node, v jsonb.Value) {
	if v.Kind() != jsonb.Null && (n.example == "" || n.example == `""`) {
		n.example = v.String()
		if utf8.RuneCountInString(n.example) > exampleLength {
			n.example = string([]rune(n.example[:min(len(n.example), utf8.UTFMax*exampleLength)])[:exampleLength-1]) + "…"
		}
	}
	switch v.Kind() {
	case jsonb.Number:
		if _, fits := v.Int64(); !fits {
			n.misfits |= typeInteger
		}
		if f, fits := v.Float64(); !fits && !numeric.SpellsDouble(v.NumberText(), f) {
			n.misfits |= typeReal
		}
		if numeric.Digits(v) > numeric.MaxScale {
			n.misfits |= typeNumeric
		}
	case jsonb.String:
		const anyDate = typeDate | typeTimestamp | typeTimestampTZ
		if n.misfits&anyDate != anyDate {
			n.misfits |= anyDate &^ dateType(v.TextIn(&s.scratch))
		}
	}
}

var isoPattern = regexp.MustCompile(`^\d{4}-\d\d-\d\d([T ]\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:?\d\d)?)?$`)

// dateType returns the type of text if it is a date in ISO form that loses nothing as one.
func dateType(text string) sqlTypes {
	match := isoPattern.FindStringSubmatch(text)
	if match == nil {
		return 0
	}
	t, kind := typeTimestampTZ, datetime.TimestampTZ
	if match[1] == "" {
		t, kind = typeDate, datetime.Date
	} else if match[2] == "" {
		t, kind = typeTimestamp, datetime.Timestamp
	}
	if _, exact, err := datetime.Parse(text, kind, datetime.MaxPrecision); err != nil || !exact {
		return 0
	}
	return t
}

func (n *node) total() (total int64) {
	for _, count := range n.counts {
		total += count
	}
	return total
}

// only returns the one kind of n's values besides null, or Missing if there is not just one.
func (n *node) only() jsonb.Kind {
	for kind := jsonb.Bool; kind <= jsonb.Object; kind++ {
		if n.counts[kind] > 0 && n.counts[kind]+n.counts[jsonb.Null] == n.total() {
			return kind
		}
	}
	return jsonb.Missing
}
