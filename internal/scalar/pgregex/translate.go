package pgregex

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
)

// translator rewrites a pattern in Go's syntax.
type translator struct {
	scanner
	out strings.Builder

	hasWordEdges bool
	size         int // grows with the Unicode classes, which are large however short their names
}

const sizeOfClass = 40

func (t *translator) translate() string {
	t.readOptions("bex")
	for flag, on := range map[string]bool{"(?i)": t.foldCase, "(?s)": t.dotAll, "(?m)": t.multiline} {
		if on {
			t.out.WriteString(flag)
		}
	}
	if t.quoted {
		return t.out.String() + regexp.QuoteMeta(t.rest)
	}
	depth, repeatable := 0, false
	for t.rest != "" && t.size <= maxSize {
		switch {
		case t.atQuantifier():
			if !repeatable {
				t.fail(invalid("a quantifier has nothing to repeat"))
			}
			t.repeat(t.quantifier())
			repeatable = false
		case t.accept("(?#"):
			_, t.rest, _ = strings.Cut(t.rest, ")")
		case t.accept("(?="), t.accept("(?!"), t.accept("(?<="), t.accept("(?<!"):
			t.fail(unsupported("lookahead or lookbehind"))
		case t.accept("(?:"), t.accept("("):
			t.out.WriteString("(?:")
			depth, repeatable = depth+1, false
		case t.accept(")"):
			if depth--; depth < 0 {
				t.fail(invalid("its parentheses are not balanced"))
			}
			t.out.WriteString(")")
			repeatable = true
		default:
			repeatable = t.atom()
		}
	}
	if depth > 0 && t.size <= maxSize {
		t.fail(invalid("its parentheses are not balanced"))
	}
	return t.out.String()
}

// repeat leaves laziness out, since that cannot change whether there is a match.
func (t *translator) repeat(q quantifier) {
	switch {
	case q.spelling != "":
		t.out.WriteString(q.spelling)
	case q.most == unbounded:
		fmt.Fprintf(&t.out, "{%d,}", q.least)
	default:
		fmt.Fprintf(&t.out, "{%d,%d}", q.least, q.most)
	}
}

// atom reports whether what it wrote can be repeated, which a constraint cannot.
func (t *translator) atom() (repeatable bool) {
	if name := t.wordEdge(); name != "" {
		t.hasWordEdges = true
		t.out.WriteString("(?P<" + name + ">)") // an empty group, for wordMatcher to find
		return false
	}
	switch {
	case strings.Contains("^$|", t.rest[:1]):
		t.out.WriteRune(t.take())
		return false
	case t.accept(`\A`):
		t.out.WriteString(`\A`)
		return false
	case t.accept(`\Z`):
		t.out.WriteString(`\z`)
		return false
	case t.accept("."):
		t.out.WriteString(".")
	case t.accept("["):
		t.set()
	default:
		t.out.WriteString("[" + t.spell(t.character()) + "]")
	}
	return true
}

// set translates from just after an opening bracket.
func (t *translator) set() {
	t.out.WriteString("[")
	if t.accept("^") {
		t.out.WriteString("^")
		if !t.dotAll {
			t.out.WriteString(`\n`)
		}
	}
	for member := range t.bracket() {
		t.out.WriteString(t.spell(member))
		if t.size > maxSize {
			break
		}
	}
	t.out.WriteString("]")
}

// classes are as PostgreSQL has them in a UTF-8 locale, written for the inside of Go's brackets.
var classes = map[string]string{
	"alpha": `\pL\p{Nl}`, "alnum": `\pL\p{Nl}\p{Nd}`, "word": `\pL\p{Nl}\p{Nd}_`,
	"upper": `\p{Lu}\p{Lt}`, "lower": `\p{Ll}`, "digit": `0-9`, "xdigit": `0-9a-fA-F`,
	"space": `\t-\r \x{1680}\x{2000}-\x{2006}\x{2008}-\x{200a}\x{2028}\x{2029}\x{205f}\x{3000}`,
	"blank": `\t `, "cntrl": `\x00-\x1f\x7f-\x9f`, "ascii": `\x00-\x7f`,
	"punct": `\pP\pS`, "graph": `\pL\pM\pN\pP\pS`, "print": `\pL\pM\pN\pP\pS\p{Zs}`,
}

// spell writes an item for the inside of Go's brackets.
func (t *translator) spell(member item) string {
	if member.class == "" {
		return hexRange(member.low, member.high)
	}
	class := classes[member.class]
	if strings.Contains(class, `\p`) {
		t.size += sizeOfClass
	}
	if !member.complement {
		return class
	}
	// Go cannot nest brackets, so the complement is written out as ranges.
	parsed, _ := syntax.Parse("[^"+class+"]", syntax.Perl)
	var ranges strings.Builder
	for i := 0; i < len(parsed.Rune); i += 2 {
		ranges.WriteString(hexRange(parsed.Rune[i], parsed.Rune[i+1]))
	}
	return ranges.String()
}

func hexRange(low, high rune) string { return fmt.Sprintf(`\x{%x}-\x{%x}`, low, high) }
