package jsonb

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// checker validates text a byte at a time. It reads lone scalars, words the error when
// the index refuses a document, and is the reference that the index is tested against.
type checker struct {
	text string
	at   int
}

const json5Hint = "; JSON5 must go through json() first"

func checkSyntax(text string) error {
	c := checker{text: text}
	if strings.HasPrefix(text, byteOrderMark) {
		c.at = len(byteOrderMark)
	}
	if err := c.value(0); err != nil {
		return err
	}
	if c.skipSpace(); c.at < len(text) {
		return c.expected("the end of the document")
	}
	return nil
}

// peek returns the next byte, or 0 at the end.
func (c *checker) peek() byte {
	if c.at < len(c.text) {
		return c.text[c.at]
	}
	return 0
}

func (c *checker) skipSpace() {
	for isSpace(c.peek()) {
		c.at++
	}
}

func (c *checker) value(depth int) error {
	c.skipSpace()
	switch first := c.peek(); {
	case opensContainer(first):
		return c.container(depth + 1)
	case first == '"':
		return c.quoted()
	case first == '-' || isDigit(first):
		return c.number()
	}
	if size := literalSize(c.text[c.at:]); size > 0 {
		c.at += size
		return nil
	}
	return c.expected("a value")
}

// literalSize returns the length of the true, false or null that s starts with, or 0.
func literalSize(s string) int {
	switch {
	case len(s) >= 4 && (s[:4] == "true" || s[:4] == "null"):
		return 4
	case len(s) >= 5 && s[:5] == "false":
		return 5
	}
	return 0
}

func (c *checker) container(depth int) error {
	if depth > MaxDepth {
		return tooDeep(c.at)
	}
	closer := c.peek() + 2 // ']' and '}' are two past their openers
	c.at++
	if c.skipSpace(); c.peek() == closer {
		c.at++
		return nil
	}
	for {
		if closer == '}' {
			if err := c.key(); err != nil {
				return err
			}
		}
		if err := c.value(depth); err != nil {
			return err
		}
		c.skipSpace()
		if c.peek() == closer {
			c.at++
			return nil
		}
		if c.peek() != ',' {
			return c.expected(fmt.Sprintf("',' or '%c'", closer))
		}
		c.at++
		if c.skipSpace(); c.peek() == closer {
			return c.fail(fmt.Sprintf("a trailing comma before '%c'", closer) + json5Hint)
		}
	}
}

func (c *checker) key() error {
	start := c.at
	if first := c.peek(); first|0x20-'a' < 26 || first == '_' || first == '$' {
		return c.fail("a key without double quotes" + json5Hint)
	} else if first != '"' {
		return c.expected("a key")
	}
	if err := c.quoted(); err != nil {
		return err
	}
	key := c.text[start:c.at]
	if c.skipSpace(); c.peek() != ':' {
		return c.expected("':' after the key " + excerpt.Plain(key))
	}
	c.at++
	return nil
}

func (c *checker) quoted() error {
	for c.at++; c.at < len(c.text); {
		size := 1
		switch b := c.text[c.at]; {
		case b == '"':
			c.at++
			return nil
		case b == '\\':
			if size = escapeSize(c.text[c.at+1:]) + 1; size == 1 {
				return c.badEscape()
			}
		case b < ' ':
			return c.fail(fmt.Sprintf("the control character U+%04X must be escaped in a string", b))
		case b >= utf8.RuneSelf:
			if _, size = utf8.DecodeRuneInString(c.text[c.at:]); size == 1 {
				return c.fail(fmt.Sprintf("byte 0x%02X is not valid UTF-8", b))
			}
		}
		c.at += size
	}
	return c.expected(`'"' to close the string`)
}

func (c *checker) badEscape() error {
	rest := c.text[c.at+1:]
	switch {
	case rest == "":
		c.at++
		return c.expected("an escape")
	case rest[0] == 'u':
		return c.fail(`\u needs four hexadecimal digits`)
	}
	r, _ := utf8.DecodeRuneInString(rest)
	reason := fmt.Sprintf("a backslash cannot escape %q", r)
	if strings.ContainsRune("'v0x\n\r\u2028\u2029", r) {
		reason += json5Hint
	}
	return c.fail(reason)
}

func (c *checker) number() error {
	size, ok := numberSize(c.text[c.at:])
	text := c.text[c.at : c.at+size]
	c.at += size
	switch {
	case ok && c.peek()|0x20 == 'x':
		return c.fail("a hexadecimal number" + json5Hint)
	case ok && isDigit(c.peek()):
		return c.fail("a number with a leading zero")
	case ok:
		return nil
	case isDigit(text[size-1]):
		reason := fmt.Sprintf("an exponent longer than the limit of %d digits", maxExponentDigits)
		return &SyntaxError{Offset: c.at - size, Reason: reason, code: sqlstate.NumericOutOfRange, format: "number out of range"}
	case text[size-1] == '.':
		return c.fail("expected a digit after the decimal point" + json5Hint)
	}
	return c.expected("a digit")
}

// json5Features names what a reader may have meant by the text at an error.
var json5Features = []struct{ prefix, name string }{
	{"//", "a comment"}, {"/*", "a comment"}, {"'", "a string in single quotes"},
	{"NaN", "NaN"}, {"Infinity", "Infinity"}, {"+", "a plus sign"}, {".", "a bare decimal point"},
}

func (c *checker) expected(what string) error {
	rest := c.text[c.at:]
	if rest == "" {
		return c.fail("expected " + what + ", but the text ends")
	}
	for _, feature := range json5Features {
		if strings.HasPrefix(rest, feature.prefix) {
			return c.fail("expected " + what + ", found " + feature.name + json5Hint)
		}
	}
	r, size := utf8.DecodeRuneInString(rest)
	if r == utf8.RuneError && size == 1 {
		return c.fail(fmt.Sprintf("expected %s, found byte 0x%02X, which is not valid UTF-8", what, rest[0]))
	}
	return c.fail(fmt.Sprintf("expected %s, found %q", what, r))
}

func (c *checker) fail(reason string) error {
	return &SyntaxError{Offset: c.at, Reason: reason, code: sqlstate.InvalidText, format: "malformed JSON"}
}

func tooDeep(offset int) error {
	reason := fmt.Sprintf("arrays and objects nest deeper than the limit of %d", MaxDepth)
	return &SyntaxError{Offset: offset, Reason: reason, code: sqlstate.TooComplex, format: "document too deep"}
}
