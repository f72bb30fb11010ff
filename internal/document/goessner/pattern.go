package goessner

import (
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

type patternKey struct {
	source string
	whole  bool // it must match all of the text
}

type pattern struct {
	*regexp.Regexp // nil if the source is not a pattern, which then matches nothing
	size           int
}

const (
	// A pattern may come from the document, so it has limits of its own.
	maxPatternSize    = 20_000
	maxCachedPatterns = 16

	stepsPerInstruction = 64 // to compile
)

func (c *Cursor) matches(key patternKey, text string) bool {
	p := c.patterns[key]
	if p == nil {
		if p = compilePattern(key); p.size > maxPatternSize && c.err == nil {
			c.err = sqlstate.LimitExceeded.Errorf("a pattern, with its repeats written out, is larger than the limit of %d", maxPatternSize)
		}
		if !c.spend(stepsPerInstruction * (p.size + len(key.source))) {
			return false
		}
		if len(c.patterns)%maxCachedPatterns == 0 {
			c.patterns = map[patternKey]*pattern{}
		}
		c.patterns[patternKey{strings.Clone(key.source), key.whole}] = p
	}
	return p.Regexp != nil && c.spend(len(text)*p.size/8) && p.MatchString(text)
}

func compilePattern(key patternKey) *pattern {
	if len(key.source) > maxPatternSize {
		return &pattern{size: len(key.source)}
	}
	tree, err := syntax.Parse(key.source, syntax.Perl)
	if err != nil {
		return &pattern{}
	}
	p := &pattern{size: adapt(tree)}
	if source := tree.String(); p.size <= maxPatternSize {
		if key.whole {
			source = `\A(?:` + source + `)\z`
		}
		p.Regexp, _ = regexp.Compile(source)
	}
	return p
}

// adapt makes a dot skip carriage returns too, as RFC 9485 has it, and returns the pattern's size.
func adapt(tree *syntax.Regexp) (size int) {
	if size = 1; tree.Op == syntax.OpLiteral {
		size = len(tree.Rune)
	} else if tree.Op == syntax.OpAnyCharNotNL {
		tree.Op, tree.Rune = syntax.OpCharClass, []rune{0, '\n' - 1, '\n' + 1, '\r' - 1, '\r' + 1, unicode.MaxRune}
	}
	for _, sub := range tree.Sub {
		size += adapt(sub)
	}
	return size * max(tree.Min, tree.Max, 1)
}
