package pgregex

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// translator rewrites an "advanced regular expression" in Go's syntax.
type translator struct {
	rest string
	out  strings.Builder
	err  error

	foldCase, dotAll, multiline, quoted bool

	hasWordEdges bool
	size         int // grows with the Unicode classes, which are large however short their names
}

const (
	maxRepeat   = 255
	sizeOfClass = 40
)

func (t *translator) fail(err error) {
	if t.rest = ""; t.err == nil {
		t.err = err
	}
}

func (t *translator) accept(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

func (t *translator) take() rune {
	r, size := utf8.DecodeRuneInString(t.rest)
	t.rest = t.rest[size:]
	return r
}

var (
	optionsPattern = regexp.MustCompile(`^\(\?([a-z]+)\)`)
	boundPattern   = regexp.MustCompile(`^\{(\d+)(,(\d*))?\}`)
)

// readOptions takes the directives that may open a pattern.
func (t *translator) readOptions() {
	if t.quoted = t.quoted || t.accept("***="); t.quoted {
		return
	}
	t.accept("***:")
	match := optionsPattern.FindStringSubmatch(t.rest)
	if match == nil {
		return
	}
	t.accept(match[0])
	for _, option := range match[1] {
		switch option {
		case 'i', 'c':
			t.foldCase = option == 'i'
		case 'm', 'n', 'p', 's', 'w':
			t.dotAll, t.multiline = option == 's' || option == 'w', option != 'p' && option != 's'
		case 'q':
			t.quoted = true
		case 't':
		case 'b', 'e', 'x':
			t.fail(unsupported(fmt.Sprintf("the option (?%c)", option)))
		default:
			t.fail(invalid("there is no such embedded option"))
		}
	}
}

func (t *translator) translate() string {
	t.readOptions()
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
			t.quantifier()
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

func (t *translator) atQuantifier() bool {
	return strings.Contains("*+?", t.rest[:1]) || t.rest[0] == '{' && len(t.rest) > 1 && t.rest[1]-'0' <= 9
}

func (t *translator) quantifier() {
	if !strings.HasPrefix(t.rest, "{") {
		t.out.WriteRune(t.take())
	} else if bound := boundPattern.FindStringSubmatch(t.rest); bound == nil {
		t.fail(invalid("a bound in braces is malformed"))
	} else {
		least, _ := strconv.Atoi(bound[1])
		most, _ := strconv.Atoi(bound[3])
		if least > maxRepeat || most > maxRepeat || bound[3] != "" && most < least {
			t.fail(invalid(fmt.Sprintf("a bound must be in order, and at most %d", maxRepeat)))
		}
		if t.accept(bound[0]); bound[3] != "" {
			bound[2] = "," + strconv.Itoa(most)
		}
		fmt.Fprintf(&t.out, "{%d%s}", least, bound[2])
	}
	t.accept("?") // laziness cannot change whether there is a match
}

// Word boundaries become empty groups with these names, for wordMatcher to find.
var wordEdges = map[string]string{`\m`: "start", `[[:<:]]`: "start", `\M`: "end", `[[:>:]]`: "end", `\y`: "either", `\Y`: "neither"}

// atom reports whether what it wrote can be repeated, which a constraint cannot.
func (t *translator) atom() (repeatable bool) {
	for spelling, name := range wordEdges {
		if t.accept(spelling) {
			t.hasWordEdges = true
			t.out.WriteString("(?P<" + name + ">)")
			return false
		}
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
		t.bracket()
	default:
		class, r := t.character()
		if class == "" {
			class = hexOf(r)
		}
		t.out.WriteString("[" + class + "]")
	}
	return true
}

func hexOf(r rune) string { return fmt.Sprintf(`\x{%x}`, r) }

// character reads one character, or an escape that names a class.
func (t *translator) character() (class string, r rune) {
	if !t.accept(`\`) {
		return "", t.take()
	}
	if t.rest == "" {
		t.fail(invalid("it ends in a backslash"))
	}
	switch r = t.take(); {
	case r >= utf8.RuneSelf || !isWordCharacter(r) || r == '_':
	case strings.ContainsRune("abBefnrtv", r):
		r = rune("\a\b\\\x1b\f\n\r\t\v"[strings.IndexRune("abBefnrtv", r)])
	case strings.ContainsRune("dswDSW", r):
		return t.class(map[rune]string{'d': "digit", 's': "space", 'w': "word"}[r|0x20], r < 'a'), 0
	case r == 'c' && t.rest != "":
		r = t.take() & 0x1f
	case r == 'u':
		r = t.code(16, 4, 4)
	case r == 'U':
		r = t.code(16, 8, 8)
	case r == 'x':
		r = t.code(16, 1, maxRepeat)
	case r == '0':
		r = t.code(8, 0, 2)
	case r <= '9':
		t.fail(unsupported("a back-reference"))
	default:
		t.fail(invalid(fmt.Sprintf(`\%c is no escape here`, r)))
	}
	return "", r
}

func (t *translator) code(base, least, most int) (r rune) {
	for digits := 0; digits < most; digits++ {
		digit, err := strconv.ParseUint(t.rest[:min(len(t.rest), 1)], base, 8)
		if err != nil && digits >= least {
			break
		}
		if r = r*rune(base) + rune(digit); err != nil || r > utf8.MaxRune {
			t.fail(invalid("an escape's digits do not make a character"))
			return 0
		}
		t.take()
	}
	return r
}
