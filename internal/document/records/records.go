// Package records finds where some files keep their records.
//
//	sample, err := records.Look(jsonfile.NewReader(files, jsonfile.Options{Abridge: true}))
//	path := sample.Path()  // $.result.hits[*]
//
// They are the documents themselves, the main array inside a wrapper, or the members of a map. When it is in
// doubt whether a document is a wrapper, it is taken for a record, since nothing then lies outside.
package records

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

const (
	// A sample ends after this many documents, or bytes of them.
	enoughDocuments, enoughBytes = 1000, 16 << 20

	// enoughRows show whether the first is a header, and as many documents whether they are in columns.
	enoughRows = 100

	// many is so many items that they are hardly a part of one record.
	many = 10
)

var (
	everyElement = jsonfile.Step{Kind: jsonfile.EveryElement}
	everyMember  = jsonfile.Step{Kind: jsonfile.EveryMember}
)

// Sample is what the first documents are like.
type Sample struct {
	root             *survey.Node
	documents, files int64
	inArrays         bool          // some are the elements of a file
	first            []jsonb.Value // of the documents
	inFirstFile      int           // how many of those
}

// Look reads a sample, and closes the reader.
func Look(reader *jsonfile.Reader) (*Sample, error) {
	defer reader.Close()
	var (
		s     Sample
		seen  = survey.Survey{ForTables: true}
		bytes int
	)
	for s.documents < enoughDocuments && bytes < enoughBytes {
		doc := reader.Next()
		if !doc.Exists() {
			break
		}
		if s.documents < enoughRows {
			kept, err := jsonb.Parse(doc.String())
			if err != nil {
				return nil, err
			}
			s.first = append(s.first, kept)
			if reader.Files() == 1 {
				s.inFirstFile++
			}
		}
		s.documents, s.files = s.documents+1, reader.Files()
		s.inArrays = s.inArrays || reader.IsElement()
		bytes += doc.Size()
		seen.Add(doc)
	}
	s.root = seen.Root()
	return &s, reader.Err()
}

// isOneToAFile reports whether each document is a whole file, as a wrapper mostly is.
func (s *Sample) isOneToAFile() bool { return s.documents == s.files && !s.inArrays }

// Path returns the path to the records, which is empty if they are the documents.
func (s *Sample) Path() jsonfile.Path {
	root := s.root
	if root.Has(jsonb.Array) {
		return s.pathThroughArrays()
	}
	if root.Values != nil {
		isAlone := s.isOneToAFile() && (s.documents == 1 || root.Values.Total() >= many*s.documents)
		if isAlone || root.Values.HasContainers() && (s.isOneToAFile() || root.Values.Total() >= many) {
			return membersOf(root, nil).path
		}
		return nil
	}
	found := collectionsIn(root, nil)
	if len(found) == 0 {
		return nil
	}
	best := slices.MaxFunc(found, func(a, b collection) int { return cmp.Compare(a.score(), b.score()) })
	if !s.isWrapperOf(best, found) {
		return nil
	}
	return best.path
}

// pathThroughArrays is for documents that are themselves arrays, such as pages of results.
func (s *Sample) pathThroughArrays() jsonfile.Path {
	root := s.root
	if root.Element == nil || root.Element.Only() != jsonb.Object {
		return nil
	}
	isPair := s.inArrays && s.documents == 2*s.files && root.Counts[jsonb.Object] == s.files
	switch {
	case root.Only() == jsonb.Array && s.inArrays:
		return jsonfile.Path{everyElement, everyElement}
	case root.Only() == jsonb.Array:
		return jsonfile.Path{everyElement}
	case isPair && s.first[0].Kind() == jsonb.Object: // a header, and then the records
		return jsonfile.Path{{Kind: jsonfile.ByIndex, Index: 1}, everyElement}
	}
	return nil
}

// Completed returns a user's path with what it leaves unsaid: that it ends at an array of the records, or at a map of them.
func (s *Sample) Completed(path jsonfile.Path) jsonfile.Path {
	if !path.EndsInName() {
		return path
	}
	switch n := s.nodeAt(path); {
	case n == nil:
	case n.Has(jsonb.Array):
		return path.With(everyElement)
	case n.Values != nil:
		return path.With(everyMember)
	}
	return path
}

// Bears reports whether the records lie where those of an earlier file did, which had the keys that isKnown accepts.
func (s *Sample) Bears(path jsonfile.Path, isKnown func(key string) bool) bool {
	if end := slices.IndexFunc(path, func(step jsonfile.Step) bool { return step.Kind != jsonfile.ByKey }); end > 0 {
		n := s.nodeAt(path[:end])
		if s.isStranger(isKnown) {
			return true // and then the reading fails, for want of anything at the path
		}
		if path[end] == everyMember {
			return n.Has(jsonb.Object) && s.isOneToAFile()
		}
		return hasKnownKeys(n, isKnown) || n.Has(jsonb.Array) && (s.isOneToAFile() || hasKnownKeys(n.Element, isKnown))
	}
	if len(path) == 1 && path[0] == everyMember {
		isUnlike := func(member *survey.Node) bool { return !hasKnownKeys(member, isKnown) }
		return len(s.root.Fields) > 0 && !slices.ContainsFunc(s.root.Fields, isUnlike)
	}
	return hasKnownKeys(s.nodeAt(path), isKnown)
}

// isStranger reports whether a document that came alone has no records and is not like one, as an API's error is not.
func (s *Sample) isStranger(isKnown func(key string) bool) bool {
	isFamiliar := func(field *survey.Node) bool { return isKnown(field.Key) }
	isObject := s.isOneToAFile() && s.root.Only() == jsonb.Object
	return isObject && len(s.Path()) == 0 && !slices.ContainsFunc(s.root.Fields, isFamiliar)
}

func hasKnownKeys(n *survey.Node, isKnown func(key string) bool) bool {
	if n == nil {
		return false
	}
	known := 0
	for _, field := range n.Fields {
		if isKnown(field.Key) {
			known++
		}
	}
	return 2*known > len(n.Fields)
}

// nodeAt returns nil if the sample has nothing there, or cannot tell.
func (s *Sample) nodeAt(path jsonfile.Path) *survey.Node {
	n := s.root
	for _, step := range path {
		if n.Element != nil && !n.Has(jsonb.Object) {
			n = n.Element
		}
		switch step.Kind {
		case jsonfile.ByKey:
			n = cmp.Or(n.Field(step.Key), n.Values)
		case jsonfile.EveryMember:
			n = n.Values
		case jsonfile.ByIndex:
			n = nil
		}
		if n == nil {
			return nil
		}
	}
	return n
}
