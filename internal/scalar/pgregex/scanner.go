package pgregex

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// scanner reads the pieces of an "advanced regular expression". After an error it is at the end.
type scanner struct {
	rest string
	err  error

	foldCase, dotAll, multiline, quoted, expanded bool
}

// item is a named class or its complement, or else a range of characters.
type item struct {
	class      string
	complement bool
	low, high  rune
}

func single(r rune) item { return item{low: r, high: r} }

// quantifier is how often an atom repeats.
type quantifier struct {
	least, most int
	spelling    string // unless it is in braces
	exact       bool   // it was written {n}
	lazy        bool
}

const maxRepeat, unbounded = 255, -1

func (s *scanner) fail(err error) {
	s.rest = ""
	if s.err == nil {
		s.err = err
	}
}

func (s *scanner) accept(prefix string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, prefix)
	return found
}

func (s *scanner) take() rune {
	r, size := utf8.DecodeRuneInString(s.rest)
	s.rest = s.rest[size:]
	return r
}

var (
	optionsPattern = regexp.MustCompile(`^\(\?([a-z]+)\)`)
	boundPattern   = regexp.MustCompile(`^\{(\d+)(,(\d*))?\}`)
)

// readOptions takes the directives that may open a pattern. It refuses the options in refused.
func (s *scanner) readOptions(refused string) {
	s.quoted = s.quoted || s.accept("***=")
	if s.quoted {
		return
	}
	s.accept("***:")
	match := optionsPattern.FindStringSubmatch(s.rest)
	if match == nil {
		return
	}
	s.accept(match[0])
	for _, option := range match[1] {
		if strings.ContainsRune(refused, option) {
			s.fail(unsupported(fmt.Sprintf("the option (?%c)", option)))
		} else if !s.setOption(option) {
			s.fail(invalid("there is no such embedded option"))
		}
	}
}

func (s *scanner) setOption(option rune) (known bool) {
	switch option {
	case 'i', 'c':
		s.foldCase = option == 'i'
	case 'm', 'n', 'p', 's', 'w':
		s.dotAll, s.multiline = option == 's' || option == 'w', option != 'p' && option != 's'
	case 'q':
		s.quoted = true
	case 't', 'x':
		s.expanded = option == 'x'
	default:
		return false
	}
	return true
}

func (s *scanner) atQuantifier() bool {
	atBound := len(s.rest) > 1 && s.rest[0] == '{' && s.rest[1]-'0' <= 9
	return atBound || s.rest != "" && strings.Contains("*+?", s.rest[:1])
}

func (s *scanner) quantifier() (q quantifier) {
	switch {
	case s.accept("*"):
		q = quantifier{most: unbounded, spelling: "*"}
	case s.accept("+"):
		q = quantifier{least: 1, most: unbounded, spelling: "+"}
	case s.accept("?"):
		q = quantifier{most: 1, spelling: "?"}
	default:
		q = s.bound()
	}
	q.lazy = s.accept("?")
	return q
}

func (s *scanner) bound() (q quantifier) {
	bound := boundPattern.FindStringSubmatch(s.rest)
	if bound == nil {
		s.fail(invalid("a bound in braces is malformed"))
		return q
	}
	s.accept(bound[0])
	q.least, _ = strconv.Atoi(bound[1])
	switch bound[2] {
	case "":
		q.most, q.exact = q.least, true
	case ",":
		q.most = unbounded
	default:
		q.most, _ = strconv.Atoi(bound[3])
	}
	if max(q.least, q.most) > maxRepeat || q.most != unbounded && q.most < q.least {
		s.fail(invalid(fmt.Sprintf("a bound must be in order, and at most %d", maxRepeat)))
	}
	return q
}

var wordEdges = map[string]string{
	`\m`: "start", `[[:<:]]`: "start", `\M`: "end", `[[:>:]]`: "end", `\y`: "either", `\Y`: "neither",
}

// wordEdge takes a word boundary and returns its name, if one is next.
func (s *scanner) wordEdge() string {
	for spelling, name := range wordEdges {
		if s.accept(spelling) {
			return name
		}
	}
	return ""
}

// character reads one character, or an escape that names a class.
func (s *scanner) character() item {
	if !s.accept(`\`) {
		return single(s.take())
	}
	if s.rest == "" {
		s.fail(invalid("it ends in a backslash"))
	}
	r := s.take()
	switch {
	case r >= utf8.RuneSelf || !isWordCharacter(r) || r == '_':
	case strings.ContainsRune("abBefnrtv", r):
		r = rune("\a\b\\\x1b\f\n\r\t\v"[strings.IndexRune("abBefnrtv", r)])
	case strings.ContainsRune("dswDSW", r):
		return item{class: map[rune]string{'d': "digit", 's': "space", 'w': "word"}[r|0x20], complement: r < 'a'}
	case r == 'c' && s.rest != "":
		r = s.take() & 0x1f
	case r == 'u':
		r = s.code(16, 4, 4)
	case r == 'U':
		r = s.code(16, 8, 8)
	case r == 'x':
		r = s.code(16, 1, maxRepeat)
	case r == '0':
		r = s.code(8, 0, 2)
	case r <= '9':
		s.fail(unsupported("a back-reference"))
	default:
		s.fail(invalid(fmt.Sprintf(`\%c is no escape here`, r)))
	}
	return single(r)
}

func (s *scanner) code(base, least, most int) (r rune) {
	for digits := range most {
		digit, err := strconv.ParseUint(s.rest[:min(len(s.rest), 1)], base, 8)
		if err != nil && digits >= least {
			break
		}
		r = r*rune(base) + rune(digit)
		if err != nil || r > utf8.MaxRune {
			s.fail(invalid("an escape's digits do not make a character"))
			return 0
		}
		s.take()
	}
	return r
}
