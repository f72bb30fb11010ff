// Package survey learns the structure of a set of documents, and suggests a JSON_TABLE for them.
//
//	var s survey.Survey
//	s.Add(doc)
//	fmt.Println(s.Tree(), s.Definition())
package survey

import (
	"math/bits"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

const (
	// maxNodes bounds the memory. What would need more is described as JSON and no further.
	maxNodes = 50_000
	// These do the same for nesting. A table of records goes as deep as the paths of a tree commonly do.
	maxDepth, maxRecordDepth = 32, 200
	// An object with more distinct keys is a map, whatever they look like. These stay
	// inside the columns that a JSON_TABLE may have, and those that a table may.
	maxKeys, maxRecordKeys = 900, 1800
	// A longer key is data, and not a name.
	longestKey = 1000
)

// Survey is what the documents so far have in common. The zero Survey has seen none.
type Survey struct {
	// ForTables says that plain tables are to be made, which hold more than a JSON_TABLE, and dates as they are written.
	ForTables bool
	// OfRecords says that each document is known to be one row.
	OfRecords bool
	// MixedAsText has scalars of several kinds defined as TEXT, on which LIKE works, and not as JSON.
	MixedAsText bool
	// Known says of the objects at some paths whether they are maps. The paths leave out every [*].
	Known map[string]bool

	root    *Node
	nodes   int
	members []jsonb.Member
	scratch []byte
}

// Add takes a document into account.
func (s *Survey) Add(doc jsonb.Value) {
	if s.root == nil {
		s.root = s.newNode("$")
	}
	s.add(s.root, doc, 0)
}

// Root settles which objects are maps, and returns the node of the documents themselves.
func (s *Survey) Root() *Node {
	if s.root == nil {
		return &Node{}
	}
	s.root.findMaps(setting{isRoot: true, isRecord: s.OfRecords, isSole: !s.OfRecords && s.root.Total() == 1})
	return s.root
}

func (s *Survey) limits() (depth, keys int) {
	if s.ForTables {
		return maxRecordDepth, maxRecordKeys
	}
	return maxDepth, maxKeys
}

func (s *Survey) newNode(place string) *Node {
	s.nodes++
	n := &Node{}
	if s.ForTables {
		n.misfits = anyDate
	}
	if isMap, isKnown := s.Known[place]; isKnown {
		n.place, n.isStruct = place, !isMap
		if isMap {
			n.Values = s.newNode(place + ".*")
		}
	}
	return n
}

func (s *Survey) add(n *Node, v jsonb.Value, depth int) {
	n.Counts[v.Kind()]++
	n.Bytes += int64(v.Size())
	if !v.IsContainer() {
		s.addScalar(n, v)
		return
	}
	switch deepest, _ := s.limits(); {
	case depth == deepest || n.Opaque:
		n.Opaque = true
	case v.Kind() == jsonb.Array:
		s.addElements(n, v, depth)
	default:
		s.addMembers(n, v, depth)
	}
}

func (s *Survey) addElements(n *Node, array jsonb.Value, depth int) {
	elements := array.Elements()
	for element := elements.Next(); element.Exists(); element = elements.Next() {
		if n.Element == nil {
			if n.Opaque = s.isFull(depth); n.Opaque {
				return
			}
			n.Element = s.newNode(n.place)
		}
		s.add(n.Element, element, depth+1)
	}
}

func (s *Survey) addMembers(n *Node, object jsonb.Value, depth int) {
	first := len(s.members)
	s.members = object.AppendMembers(s.members)
	for i, member := range s.members[first:] {
		// Keys mostly come in the order that they did before.
		if i < len(n.Fields) && n.Fields[i].Key == member.Key {
			s.add(n.Fields[i], member.Value, depth+1)
		} else if child := s.field(n, member.Key, depth); child != nil {
			s.add(child, member.Value, depth+1)
		}
	}
	s.members = s.members[:first]
}

// isFull spares the documents' own members, which are few, so that a full survey still has something to say.
func (s *Survey) isFull(depth int) bool { return s.nodes >= maxNodes && depth > 0 }

// field returns nil if there is no room for it.
func (s *Survey) field(n *Node, key string, depth int) *Node {
	if child := n.Field(key); child != nil {
		return child
	}
	if _, mostKeys := s.limits(); n.Values == nil && (len(n.Fields) >= mostKeys || len(key) > longestKey || s.isPlainlyMap(n)) {
		s.nodes -= n.size()
		n.becomeMap()
		s.nodes += n.size()
	}
	if n.Values != nil {
		return n.Values
	}
	if s.isFull(depth) {
		n.Opaque = true
		return nil
	}
	child := s.newNode(n.place + jsonfile.Step{Key: key}.String())
	child.Key = strings.Clone(key)
	n.addField(child)
	return child
}

// isPlainlyMap settles a growing object early, before a node for each path in each of its members fills the survey.
func (s *Survey) isPlainlyMap(n *Node) bool {
	const fewestKeys = 16
	keys := len(n.Fields)
	isDue := keys >= fewestKeys && bits.OnesCount(uint(keys)) == 1 && (keys >= crowd || s.nodes > maxNodes/4)
	return isDue && n.Fields[0].HasContainers() && n.looksLikeMap(setting{})
}
