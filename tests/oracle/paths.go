package main

import (
	"fmt"
	"strconv"
	"strings"
)

// pathMaker writes paths that mostly follow what is in the document.
type pathMaker struct {
	*chooser
	root, current *node
	inSubscript   bool
}

const variables = `{"n": 2, "s": "a", "list": [1, 2.5, "ab"], "o": {"a": 1}}`

func pathCase(c *chooser) testCase {
	doc := c.document(3)
	m := pathMaker{chooser: c, root: doc}
	path, function := m.value(2), c.word("query|query|query_array|query_first|exists|match")
	if function == "match" || c.oneIn(8) {
		path = m.condition(2)
	}
	path = c.of("", "strict ", "", "lax ") + path
	if c.oneIn(15) {
		characters := []rune(path)
		at := c.below(len(characters))
		path = string(characters[:at]) + c.word(`|(|)|.|"|$|@|1|_|\|e| |*|!|\u00e9| /**/`) + string(characters[at+c.below(2):])
	}
	call := fmt.Sprintf("jsonb_path_%s_tz(%s, %s, '%s', %s)", function, doc.marked(), quote(path), variables, c.of("false", "true"))
	return testCase{sql: "SELECT " + call}
}

func (m pathMaker) value(depth int) string {
	if depth > 0 {
		switch m.below(12) {
		case 9:
			return m.value(depth-1) + " " + m.word("+|-|*|/|%") + " " + m.value(depth-1)
		case 10:
			return m.of("-", "+") + m.value(depth-1)
		case 11:
			return "(" + m.of(m.value(depth-1), m.condition(depth-1), m.word(numbers)+" / "+m.word(numbers)) + ")" + m.method()
		}
	}
	switch start := m.below(10); {
	case start == 9:
		return m.word("$n|$s|$list|$list[*]|$o.a|$\"n\"|$n|$list[1]|$missing")
	case start == 8 && m.inSubscript:
		return "last"
	case start == 8:
		return m.of(m.scalar(), m.word("1e1|.5|1.|0x10|1_000|1.50e-1"))
	case m.current != nil && start < 7:
		return "@" + m.steps(m.current, depth)
	}
	return "$" + m.steps(m.root, depth)
}

func (m pathMaker) steps(at *node, depth int) (path string) {
	for range m.below(4) {
		child, index := at, m.below(max(len(at.children), 1))
		if len(at.children) > 0 {
			child = at.children[index]
		}
		switch kind := m.below(14); {
		case kind < 6 && at.keys != nil:
			path += "." + strconv.Quote(at.keys[index])
		case kind < 3 && len(at.children) > 0:
			path += "[" + strconv.Itoa(index) + "]"
		case kind < 6 && len(at.children) > 0:
			path += "[*]"
		case kind == 6:
			path += m.word(".*|[*]|.a|.b|.id|[0]|[last]|.keyvalue().key|.keyvalue().value")
		case kind == 7:
			path += ".**" + m.word("|{0}|{1}|{2}|{last}|{1 to last}|{0 to 1}|{last to 1}")
		case kind == 8 && depth > 0:
			path += "[" + m.some(2, ", ", func() string { return m.subscript(depth) + m.maybe(2, " to "+m.subscript(depth)) }) + "]"
		case kind < 12 && depth > 0:
			inner := m
			if inner.current = at; strings.HasPrefix(at.text, "[") {
				inner.current = child
			}
			path, child = path+" ? ("+inner.condition(depth-1)+")", inner.current
		case kind >= 12:
			path += m.method()
		}
		at = child
	}
	return path
}

func (m pathMaker) subscript(depth int) string {
	if m.inSubscript = true; m.oneIn(4) {
		return m.value(depth - 1)
	}
	return m.word("0|1|2|last|last - 1|-1|1.9|7")
}

func (m pathMaker) method() string {
	return "." + m.word("type()|size()|abs()|floor()|ceiling()|double()|bigint()|integer()|number()|boolean()|string()|string()|"+
		"decimal()|decimal(5)|decimal(4, 2)|decimal(3, -2)|decimal(2, 4)|datetime()|date()|time(0)|timestamp()|timestamp_tz()")
}

func (m pathMaker) condition(depth int) string {
	switch kind := m.below(12); {
	case kind == 6:
		return "exists (" + m.value(depth) + ")"
	case kind == 7:
		return m.value(depth) + m.word(` starts with "a"| starts with $s| starts with $list| like_regex "^[a1]"| like_regex "b$" flag "i"`)
	case kind == 8 && depth > 0:
		return "!(" + m.condition(depth-1) + ")"
	case kind == 9 && depth > 0:
		return "(" + m.condition(depth-1) + ") is unknown"
	case kind >= 10 && depth > 0:
		return m.condition(depth-1) + m.of(" && ", " || ") + m.condition(depth-1)
	}
	return m.value(depth) + " " + m.word("!=|==|<|<=|>|>=|<>") + " " + m.of(m.scalar(), m.value(depth))
}

func regexCase(c *chooser) testCase {
	var pattern func(depth int) string
	pattern = func(depth int) string {
		return c.some(4, "", func() string {
			atom := c.word(`a|b|.|^|$|É|é|1| |\d|\w|\W|\s|\S|\y|\Y|\m|\M|\A|\Z|\b|\n|\.|\x61|\u00e9|[ab]|[^a]|[a-c1]|[]a]|[\d_-]|[^\w]|[\W]|` +
				`[[:alpha:]]|[[:upper:]]|[[:punct:]]|[^[:space:]]|{|}|]|_|-`)
			if depth > 0 && c.oneIn(4) {
				atom = c.of("(", "(?:") + c.some(2, "|", func() string { return pattern(depth - 1) }) + ")"
			} else if c.oneIn(40) {
				atom = c.word(`(|)|[|\|\q|[b-a]|[[:x:]]|(?=a)|(a)\1|*|{1|{2,1}|(?#x)`)
			}
			return atom + c.maybe(4, "*", "+", "?", "*?", "{2}", "{0,1}", "{1,}")
		})
	}
	source := c.maybe(20, "(?i)", "(?n)", "(?s)", "***=", "(?z)") + pattern(2)
	path := fmt.Sprintf("$[*] ? (@ like_regex %q flag %q)", source, c.word("||i|s|m|q|iq|sm|ism"))
	const subjects = `["", "a", "ab", "aab b", "A.B", "é", "Éa 1", "aé b_1", "a\nb", "\n", "1-2", "{a}]", "\b", "b a"]`
	return testCase{sql: fmt.Sprintf("SELECT jsonb_path_query_array(<<%s>>, %s)", subjects, quote(path))}
}
