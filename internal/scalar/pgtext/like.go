package pgtext

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var errLooseEscape = sqlstate.InvalidEscapeSequence.Errorf("a pattern cannot end in its escape character")

// NoEscape is the escape character of a pattern that has none.
const NoEscape rune = -1

// Escape reads the text after ESCAPE.
func Escape(text string) (rune, error) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return NoEscape, nil
	case size < len(text):
		return 0, sqlstate.InvalidEscapeSequence.Errorf("the escape must be one character, or empty")
	}
	return r, nil
}

// Like is a compiled pattern of LIKE. Each character stands for itself, unless it is one of the signs below.
type Like []rune

const (
	anyOne rune = -1 - iota
	anyRun
	// looseEscape ends a pattern that ends in its escape. That is an error only if matching gets so far.
	looseEscape
)

// ParseLike reads a pattern.
func ParseLike(pattern string, escape rune) (like Like) {
	escaped := false
	for _, r := range pattern {
		switch {
		case escaped:
			like[len(like)-1] = r
		case r == escape:
			like = append(like, looseEscape)
		case r == '%':
			like = append(like, anyRun)
		case r == '_':
			like = append(like, anyOne)
		default:
			like = append(like, r)
		}
		escaped = !escaped && r == escape
	}
	return like
}

// Lower returns the pattern in lower case.
func (l Like) Lower() (lowered Like) {
	for _, r := range l {
		lowered = append(lowered, unicode.ToLower(r))
	}
	return lowered
}

// Budget limits work, in steps of some tens of nanoseconds.
type Budget interface{ Spend(steps int) error }

// Match reports whether the pattern covers all of text. The budget pays for the attempts that fail.
func (l Like) Match(text string, budget Budget) (bool, error) {
	var retry Like // what follows the last %, which need be tried again only there
	retryText, canRetry := "", false
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case len(l) > 0 && l[0] == looseEscape:
			return false, errLooseEscape
		case len(l) == 1 && l[0] == anyRun:
			return true, nil
		case len(l) > 0 && l[0] == anyRun:
			l = l[1:]
			retry, retryText, canRetry = l, text, true
		case len(l) > 0 && (l[0] == r || l[0] == anyOne):
			l, text = l[1:], text[size:]
		case !canRetry:
			return false, nil
		default:
			if wasted := (len(retry) - len(l)) / 8; wasted > 0 {
				if err := budget.Spend(wasted); err != nil {
					return false, err
				}
			}
			_, size = utf8.DecodeRuneInString(retryText)
			retryText = retryText[size:]
			l, text = retry, retryText
		}
	}
	for len(l) > 0 && l[0] == anyRun {
		l = l[1:]
	}
	if len(l) == 1 && l[0] == looseEscape && canRetry && slices.Max(retry) < 0 {
		return false, errLooseEscape // PostgreSQL looks past all the signs that follow a %
	}
	return len(l) == 0, nil
}

// Glob returns the pattern of SQLite's GLOB that matches the same texts, if there is one.
func (l Like) Glob() (glob string, exists bool) {
	var out strings.Builder
	for _, r := range l {
		switch r {
		case looseEscape, 0, utf8.RuneError, 0xfffe, 0xffff: // SQLite reads the last three as one
			return "", false
		case anyRun:
			out.WriteByte('*')
		case anyOne:
			out.WriteByte('?')
		case '*', '?', '[':
			out.WriteString("[" + string(r) + "]")
		default:
			out.WriteRune(r)
		}
	}
	return out.String(), true
}
