package main

import "strings"

// node is a generated value that a path generator can look into.
type node struct {
	text     string
	keys     []string // of an object
	children []*node
}

// PostgreSQL stores keys by length and then by bytes. Documents have them in that
// order, so that the documented difference in order does not hide other ones.
var keys = []string{"a", "b", "c", "id", "é", "a b"}

const (
	numbers = `1|0|2|3|-1|10|0.5|2.50|-7.25|0.001|100000|32768|2147483648|9223372036854775807|123456789012345678901234.5`
	texts   = `"a"|""|"ab"|"B"|"é"|"12"|" 7 "|"-1.50"|"1e2"|"0x1F"|"t"|"no"|"NaN"|"a\"b"|"[1]"|"2024-02-29"|"10:20:30"|` +
		`"2024-02-29 23:59:59.5"|"2024-03-10 02:30:00+05:30"|"123e4567-e89b-12d3-a456-426614174000"`
)

func (c *chooser) scalar() string {
	return c.word(c.of(numbers, texts, numbers, "null|true|false"))
}

func (c *chooser) document(depth int) *node {
	switch kind := c.below(1 + 2*depth); {
	case kind == 0:
		return &node{text: c.scalar()}
	case kind%2 == 1:
		return c.array(depth)
	}
	return c.object(depth)
}

func (c *chooser) array(depth int) *node {
	n := &node{}
	var parts []string
	for range c.below(5) {
		child := c.document(depth - 1)
		n.children, parts = append(n.children, child), append(parts, child.text)
	}
	n.text = "[" + strings.Join(parts, ",") + "]"
	return n
}

func (c *chooser) object(depth int) *node {
	n := &node{}
	var parts []string
	for _, key := range keys {
		if c.oneIn(2) {
			child := c.document(depth - 1)
			n.keys, n.children, parts = append(n.keys, key), append(n.children, child), append(parts, `"`+key+`":`+child.text)
		}
	}
	n.text = "{" + strings.Join(parts, ",") + "}"
	return n
}

// marked is the document as a testCase holds it. A lone 2.50 would become the REAL 2.5, as documented.
func (n *node) marked() string {
	if n.text == "2.50" {
		return "<<2.5>>"
	}
	return "<<" + n.text + ">>"
}
