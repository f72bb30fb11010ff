package records

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// collection is an array or a map that could hold the records.
type collection struct {
	path          jsonfile.Path
	records       *survey.Node
	bytes, count  int64 // of the arrays or the maps
	isInsideArray bool  // of one element, which is a collection too
}

// collectionsIn lists those that lie in n, through its objects and its arrays of one element.
func collectionsIn(n *survey.Node, path jsonfile.Path) (found []collection) {
	for _, field := range n.Fields {
		at := path.With(jsonfile.Step{Key: field.Key})
		switch {
		case isBranchOf(n, field):
		case field.Has(jsonb.Array):
			found = append(found, elementsOf(field, at)...)
		case field.Values != nil:
			found = append(found, membersOf(field, at))
		default:
			found = append(found, collectionsIn(field, at)...)
		}
	}
	return found
}

// isBranchOf reports whether n is the root of a tree, whose children are in the field. It is then a record like them.
func isBranchOf(n, field *survey.Node) bool {
	child := field.Element
	if child == nil || child.Field(field.Key) == nil || len(n.Fields) < 2 {
		return false
	}
	return hasKnownKeys(n, func(key string) bool { return child.Field(key) != nil })
}

func elementsOf(n *survey.Node, path jsonfile.Path) []collection {
	whole := collection{path: path.With(everyElement), records: n.Element, bytes: n.Bytes, count: n.Total()}
	if n.Element == nil {
		whole.records = &survey.Node{}
	}
	found := []collection{whole}
	if whole.records.Total() != 1 {
		return found
	}
	for _, inner := range collectionsIn(whole.records, whole.path) {
		if inner.holdsObjects() && inner.records.Total() >= many && 10*inner.bytes >= 8*whole.bytes {
			inner.isInsideArray = true
			found[0].records = &survey.Node{} // it is only another wrapper
			found = append(found, inner)
		}
	}
	return found
}

func membersOf(n *survey.Node, path jsonfile.Path) collection {
	c := collection{path: path.With(everyMember), records: n.Values, bytes: n.Bytes, count: n.Total()}
	if groups := n.Values; groups.Only() == jsonb.Array && groups.Element != nil && groups.Element.Only() == jsonb.Object {
		c.path, c.records = c.path.With(everyElement), groups.Element
	}
	return c
}

func (c collection) holdsObjects() bool {
	return 2*c.records.Counts[jsonb.Object] > c.records.Total()-c.records.Counts[jsonb.Null]
}

func (c collection) name() string { return lastName(c.path) }

func lastName(path jsonfile.Path) string {
	for _, step := range slices.Backward(path) {
		if step.Kind == jsonfile.ByKey {
			return plain(step.Key)
		}
	}
	return ""
}

func (c collection) hasUsualName() bool { return usualNames[c.name()] }

// score is mostly the collection's size.
func (c collection) score() float64 {
	score := float64(c.bytes)
	if c.hasUsualName() {
		score *= 4
	}
	if !c.holdsObjects() {
		score /= 20
	}
	if slices.ContainsFunc(c.path, func(step jsonfile.Step) bool { return asideNames[plain(step.Key)] }) {
		score /= 100
	}
	return score
}
