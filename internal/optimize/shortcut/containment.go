package shortcut

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// requirement is a scalar that a document must have at a place.
type requirement struct {
	at    *place
	value jsonb.Value
}

// containmentByLookups turns @> of a constant that is only objects and scalars into lookups.
func (c *compiler) containmentByLookups(s *step, e *syntax.Call, args []*step) {
	text, isConstant := syntax.StringOf(e.Args[1])
	part, err := jsonb.Parse(text)
	const mostValues = 12
	if !isConstant || err != nil || part.Kind() != jsonb.Object || !isFlat(part, new(int), mostValues) {
		return
	}
	whole, general, host := c.placeOf(args[0]), s.compute, c.host
	requirements := appendRequirements(nil, whole, part)
	s.compute = func() bool {
		if !whole.find() {
			return false
		}
		const alwaysInBudget = 64 << 10
		if whole.value.Kind() != jsonb.Object || whole.value.Size() > alwaysInBudget || host.LimitsSteps() {
			return general()
		}
		for _, r := range requirements {
			r.at.find()
			if r.at.value.Kind() != r.value.Kind() || jsonop.Compare(r.at.value, r.value) != 0 {
				s.setBool(false)
				return true
			}
		}
		s.setBool(true)
		return true
	}
}

// isFlat reports whether v has no array and no empty object, and counts its values up to a limit.
func isFlat(v jsonb.Value, count *int, most int) bool {
	*count++
	if *count > most || !v.IsContainer() {
		return *count <= most
	}
	members := v.AppendMembers(nil)
	for _, member := range members {
		if !isFlat(member.Value, count, most) {
			return false
		}
	}
	return len(members) > 0
}

func appendRequirements(requirements []requirement, at *place, v jsonb.Value) []requirement {
	if !v.IsContainer() {
		return append(requirements, requirement{at, v})
	}
	for _, member := range v.AppendMembers(nil) {
		requirements = appendRequirements(requirements, at.child(member.Key), member.Value)
	}
	return requirements
}
