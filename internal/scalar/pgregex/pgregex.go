// Package pgregex matches PostgreSQL's regular expressions without backtracking.
//
//	pattern, err := pgregex.Compile(`\yab+`, "i")
//	finder, err := pgregex.NewFinder(`(\w+)@(\w+)`, "")
//
// A [Pattern] serves like_regex. It says only whether there is a match, so it can be translated for Go's
// regexp. A [Finder] serves SQL. It says where the match and its groups are, which PostgreSQL decides
// by rules that are not Perl's. Both refuse back-references by name, and a Pattern lookaround too.
package pgregex

import (
	"regexp"
	"regexp/syntax"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// maxSize bounds a pattern's instructions, with its repeats written out, and so the work per character.
const maxSize = 20_000

// Pattern is a compiled pattern. It is safe for concurrent use.
type Pattern struct {
	regexp *regexp.Regexp
	words  *wordMatcher // instead, if the pattern has word boundaries
	size   int
}

// Size returns the most steps that matching takes for each character.
func (p *Pattern) Size() int { return p.size }

// Match reports whether the pattern matches anywhere in text.
func (p *Pattern) Match(text string) bool {
	if p.words != nil {
		return p.words.match(text)
	}
	return p.regexp.MatchString(text)
}

// Compile reads a pattern with the flags of like_regex.
func Compile(source, flags string) (*Pattern, error) {
	if unknown := strings.Trim(flags, "ismxq"); unknown != "" {
		return nil, sqlstate.SyntaxError.Errorf("there is no flag %s; the flags are i, s, m and q", excerpt.Quoted(unknown[:1]))
	}
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	if has("x") && !has("q") {
		return nil, unsupported("the flag x")
	}
	t := translator{
		scanner: scanner{rest: source, foldCase: has("i"), dotAll: has("s"), multiline: has("m"), quoted: has("q")},
	}
	translated := t.translate()
	if t.err != nil {
		return nil, t.err
	}

	tree, err := syntax.Parse(translated, syntax.Perl)
	if err != nil || t.size > maxSize || sizeOf(tree) > maxSize {
		return nil, invalid("it is too complex")
	}
	p := &Pattern{size: max(sizeOf(tree), t.size)}
	if t.hasWordEdges {
		p.words, err = newWordMatcher(tree)
	} else {
		p.regexp, err = regexp.Compile(translated)
	}
	if err != nil {
		return nil, invalid("it is too complex")
	}
	return p, nil
}

func sizeOf(tree *syntax.Regexp) int {
	size := 1
	if tree.Op == syntax.OpLiteral {
		size = len(tree.Rune)
	}
	for _, sub := range tree.Sub {
		size += sizeOf(sub)
	}
	return min(size*max(tree.Min, tree.Max, 1), maxSize+1)
}

func invalid(reason string) error {
	return sqlstate.InvalidRegex.Errorf("invalid regular expression: %s", reason)
}

func unsupported(what string) error {
	return sqlstate.FeatureNotSupported.Errorf("%s is not supported in a regular expression", what)
}
