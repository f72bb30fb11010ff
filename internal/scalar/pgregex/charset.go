package pgregex

import (
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
)

// charSet is the characters that one atom matches.
type charSet struct {
	ascii             [utf8.RuneSelf / 64]uint64
	items             []item
	negated, foldCase bool
}

func newCharSet(items []item, negated, foldCase bool) *charSet {
	set := &charSet{items: items, negated: negated, foldCase: foldCase}
	for r := range rune(utf8.RuneSelf) {
		if set.lookUp(r) {
			set.ascii[r/64] |= 1 << (r % 64)
		}
	}
	return set
}

func (s *charSet) has(r rune) bool {
	if r < utf8.RuneSelf {
		return s.ascii[r/64]>>(r%64)&1 != 0
	}
	return s.lookUp(r)
}

func (s *charSet) lookUp(r rune) bool {
	for _, member := range s.items {
		if member.has(r, s.foldCase) {
			return !s.negated
		}
	}
	return s.negated
}

// has folds as PostgreSQL does: a character of the pattern stands for its own upper and lower case.
func (i item) has(r rune, foldCase bool) bool {
	switch {
	case i.class != "":
		return classTests[i.class](r) != i.complement
	case !foldCase:
		return i.low <= r && r <= i.high
	case i.low == i.high:
		return r == unicode.ToLower(i.low) || r == unicode.ToUpper(i.low)
	}
	isCaseOf := func(other rune) bool {
		return i.low <= other && other <= i.high && (r == unicode.ToLower(other) || r == unicode.ToUpper(other))
	}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if isCaseOf(other) {
			return true
		}
	}
	return i.has(r, false) || isCaseOf('İ') || isCaseOf('ı') // these two fold to nothing, yet have cases
}

// classTests are the classes of the locale C.UTF-8.
var classTests = map[string]func(rune) bool{
	"alpha": func(r rune) bool { return pgtext.IsAlnum(r) && !isDigit(r) },
	"alnum": pgtext.IsAlnum,
	"word":  isWord,
	"upper": func(r rune) bool {
		return unicode.ToLower(r) != r || unicode.In(r, unicode.Lu, unicode.Other_Uppercase)
	},
	"lower": func(r rune) bool {
		return unicode.ToUpper(r) != r || unicode.In(r, unicode.Ll, unicode.Other_Lowercase)
	},
	"digit":  isDigit,
	"xdigit": func(r rune) bool { return unicode.Is(unicode.ASCII_Hex_Digit, r) },
	"space":  isSpace,
	"blank":  func(r rune) bool { return r == ' ' || r == '\t' },
	"cntrl":  unicode.IsControl,
	"ascii":  func(r rune) bool { return r < utf8.RuneSelf },
	"print":  isPrintable,
	"graph":  func(r rune) bool { return isPrintable(r) && !isSpace(r) },
	"punct":  func(r rune) bool { return isPrintable(r) && !isSpace(r) && !pgtext.IsAlnum(r) },
}

func isDigit(r rune) bool     { return '0' <= r && r <= '9' }
func isWord(r rune) bool      { return r == '_' || pgtext.IsAlnum(r) }
func isPrintable(r rune) bool { return unicode.IsGraphic(r) || unicode.In(r, unicode.Cf, unicode.Co) }

// isSpace leaves out the spaces that forbid a line break, and the control that starts a new line.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) && r != 0x85 && r != 0xa0 && r != 0x2007 && r != 0x202f
}

// constraint tests the place between two characters, either of which may be outside.
type constraint func(before, after rune) bool

const outside = -1

func atStart(before, _ rune) bool     { return before == outside }
func atEnd(_, after rune) bool        { return after == outside }
func atLineStart(before, _ rune) bool { return before == outside || before == '\n' }
func atLineEnd(_, after rune) bool    { return after == outside || after == '\n' }

var wordConstraints = map[string]constraint{
	"start":   func(before, after rune) bool { return !isWord(before) && isWord(after) },
	"end":     func(before, after rune) bool { return isWord(before) && !isWord(after) },
	"either":  func(before, after rune) bool { return isWord(before) != isWord(after) },
	"neither": func(before, after rune) bool { return isWord(before) == isWord(after) },
}
