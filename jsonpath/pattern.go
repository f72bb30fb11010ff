package jsonpath

import "github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"

// pattern is the right side of like_regex.
type pattern struct{ source, flags string }

func compilePattern(_, _ string) (*pattern, error) {
	return nil, sqlstate.FeatureNotSupported.Errorf("like_regex is not supported")
}

func (c *Cursor) match(*pattern, string) Truth { return Unknown }
