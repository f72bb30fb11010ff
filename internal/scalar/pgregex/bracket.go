package pgregex

import (
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

// classes are as PostgreSQL has them in a UTF-8 locale, written for the inside of Go's brackets.
var classes = map[string]string{
	"alpha": `\pL\p{Nl}`, "alnum": `\pL\p{Nl}\p{Nd}`, "word": `\pL\p{Nl}\p{Nd}_`,
	"upper": `\p{Lu}\p{Lt}`, "lower": `\p{Ll}`, "digit": `0-9`, "xdigit": `0-9a-fA-F`,
	"space": `\t-\r \x{1680}\x{2000}-\x{2006}\x{2008}-\x{200a}\x{2028}\x{2029}\x{205f}\x{3000}`,
	"blank": `\t `, "cntrl": `\x00-\x1f\x7f-\x9f`, "ascii": `\x00-\x7f`,
	"punct": `\pP\pS`, "graph": `\pL\pM\pN\pP\pS`, "print": `\pL\pM\pN\pP\pS\p{Zs}`,
}

func (t *translator) class(name string, complement bool) string {
	if t.foldCase && (name == "upper" || name == "lower") {
		name = "alpha"
	}
	class, known := classes[name]
	if !known {
		t.fail(invalid("there is no such character class"))
		return ""
	}
	if strings.Contains(class, `\p`) {
		t.size += sizeOfClass
	}
	if !complement {
		return class
	}
	// Go cannot nest brackets, so the complement is written out as ranges.
	parsed, _ := syntax.Parse("[^"+class+"]", syntax.Perl)
	var ranges strings.Builder
	for i := 0; i < len(parsed.Rune); i += 2 {
		ranges.WriteString(hexOf(parsed.Rune[i]) + "-" + hexOf(parsed.Rune[i+1]))
	}
	return ranges.String()
}

// bracket translates from just after the opening bracket.
func (t *translator) bracket() {
	if t.out.WriteString("["); t.accept("^") {
		if t.out.WriteString("^"); !t.dotAll {
			t.out.WriteString(`\n`)
		}
	}
	atRange := func() bool { return strings.HasPrefix(t.rest, "-") && !strings.HasPrefix(t.rest, "-]") }
	for first := true; t.size <= maxSize && (first || !t.accept("]")); first = false {
		if t.rest == "" {
			t.fail(invalid("its brackets are not balanced"))
			return
		}
		class, low := t.bracketItem()
		high := low
		if atRange() && t.accept("-") {
			var highClass string
			if highClass, high = t.bracketItem(); class+highClass != "" || high < low || atRange() {
				t.fail(invalid("a range of characters is out of order"))
			}
		}
		if class == "" {
			class = hexOf(low) + "-" + hexOf(high)
		}
		t.out.WriteString(class)
	}
	t.out.WriteString("]")
}

func (t *translator) bracketItem() (class string, r rune) {
	for _, mark := range []string{":", ".", "="} {
		if !t.accept("[" + mark) {
			continue
		}
		name, rest, closed := strings.Cut(t.rest, mark+"]")
		switch t.rest = rest; {
		case !closed:
			t.fail(invalid("its brackets are not balanced"))
		case mark == ":":
			return t.class(name, false), 0
		case utf8.RuneCountInString(name) != 1:
			t.fail(unsupported("a named collating element"))
		}
		r, _ = utf8.DecodeRuneInString(name)
		return "", r
	}
	return t.character()
}
