package jsonpath

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgregex"

// pattern is the right side of like_regex.
type pattern struct {
	*pgregex.Pattern
	source, flags string
}

// match charges for the worst case before it starts, since matching cannot be stopped.
func (c *Cursor) match(p *pattern, text string) Truth {
	const instructionsPerStep = 8
	if !c.spend((len(text) + 1) * p.Size() / instructionsPerStep) {
		return Unknown
	}
	return truthOf(p.Match(text))
}
