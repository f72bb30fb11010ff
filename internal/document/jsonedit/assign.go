package jsonedit

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// maxPadding bounds the nulls that one assignment adds, which a subscript alone could make gigabytes.
const maxPadding = 1_000_000

// Assign is SET doc[a][b] = value. It creates whatever is missing on the way: an array,
// padded with null, for a step that is an integer, and otherwise an object.
func (e *Editor) Assign(doc jsonb.Value, steps []string, value jsonb.Value) (string, error) {
	if err := e.openTo("assign to a part of", doc); err != nil {
		return "", err
	}
	p, err := e.find(jsonop.Keys{Texts: steps})
	switch {
	case err != nil:
		return "", err
	case p.value.Exists():
		return e.replace(p.value, value, len(steps))
	case !p.parent.IsContainer():
		return "", e.openTo("assign to a part of", p.parent)
	case p.index < 0 && p.parent.Kind() == jsonb.Array:
		return "", sqlstate.InvalidParameter.Errorf("the subscript %s is before the start of the array", p.key)
	}

	rest := e.startLastItem(&p)
	padding := p.index - int64(p.parent.Len())
	allPadding := padding
	var closers []byte
	for _, step := range p.rest {
		if allPadding > maxPadding {
			break
		}
		e.pad(padding)
		index, isIndex := jsonop.ParseIndex(step)
		if isIndex {
			e.out, closers = append(e.out, '['), append(closers, ']')
		} else {
			e.out, closers = append(e.out, '{'), append(closers, '}')
			e.writeKey(step)
		}
		padding = max(index, 0)
		allPadding += padding
	}
	if allPadding > maxPadding {
		return "", sqlstate.LimitExceeded.Errorf("the subscripts would add more nulls than the limit of %d", maxPadding)
	}
	e.pad(padding)
	slices.Reverse(closers)
	return e.finish(value, string(closers), rest, len(steps))
}

func (e *Editor) pad(count int64) {
	for range count {
		e.out = append(e.out, "null,"...)
	}
}
