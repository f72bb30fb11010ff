// Package goessner evaluates JSONPath, the language of $..book[?(@.price < 10)].
//
//	selector, err := goessner.Compile(`$..book[?(@.price < 10)].title`)
//	cursor.Start(selector, root, budget)
//
// The parser is ojg's. Its evaluator is not used, because it compares numbers as floats,
// holds the whole result, and cannot be stopped; this one walks the parsed selector over
// package jsonb's values, in document order.
package goessner

import (
	"reflect"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/ohler55/ojg/jp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// maxLength is short because ojg's parser takes cubic time in a filter's operators.
const maxLength = 2048

// Selector is a compiled JSONPath. It never changes, so cursors may share one.
type Selector struct {
	relative bool // it starts from @
	segments []segment
}

// segment is a fragment of ojg's, with a filter's script read into a tree.
type segment struct {
	fragment jp.Frag
	filter   *term
}

// term is part of a filter: an operator and its operands, a query, a literal, or a list of literals.
type term struct {
	op          string
	left, right *term
	query       *Selector
	values      []jsonb.Value // none for Nothing
	isList      bool
}

// Compile parses a selector.
func Compile(text string) (*Selector, error) {
	switch {
	case len(text) > maxLength:
		return nil, sqlstate.LimitExceeded.Errorf("the path is longer than the limit of %d bytes", maxLength)
	case strings.TrimSpace(text) == "":
		return nil, sqlstate.InvalidText.Errorf("the path is empty; $ is the whole document")
	case !utf8.ValidString(text):
		return nil, sqlstate.InvalidCharacter.Errorf("the path is not valid UTF-8")
	}
	parsed, err := jp.ParseString(text)
	if err != nil {
		return nil, syntaxError(text, err)
	}
	var c compiler
	return c.selector(parsed), c.err
}

func syntaxError(text string, err error) error {
	reason := strings.TrimSuffix(err.Error(), " in "+text)
	switch {
	case strings.Contains(reason, "CompileScript"):
		reason = "a script in [( )] is not supported; [-1] is the last element"
	case strings.Contains(reason, "runtime error"):
		reason = "it ends too soon"
	}
	return sqlstate.SyntaxError.Errorf("invalid JSONPath %s: %s; for an SQL/JSON path, call jsonb_path_query",
		excerpt.Quoted(text), excerpt.Plain(reason))
}

type compiler struct{ err error }

func (c *compiler) refuse(what string) {
	if c.err == nil {
		c.err = sqlstate.FeatureNotSupported.Errorf("%s is not supported in a JSONPath", what)
	}
}

func (c *compiler) selector(parsed jp.Expr) *Selector {
	s := &Selector{}
	for _, fragment := range parsed {
		switch fragment := fragment.(type) {
		case jp.Root:
		case jp.At:
			s.relative = true
		case jp.Child, jp.Nth, jp.Wildcard, jp.Descent, jp.Union, jp.Slice:
			s.segments = append(s.segments, segment{fragment: fragment})
		case *jp.Filter:
			filter, _ := c.term(scriptOf(fragment))
			s.segments = append(s.segments, segment{fragment, filter})
		default:
			c.refuse("a script")
		}
	}
	return s
}

// scriptOf returns a filter's operators and operands, in prefix order. It uses reflection
// because Script.Inspect misreads operators with one operand, and panics on [?@.a].
func scriptOf(filter *jp.Filter) (script []any) {
	if field := reflect.ValueOf(&filter.Script).Elem().FieldByName("template"); field.IsValid() {
		script, _ = reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem().Interface().([]any)
	}
	return script
}

// operandCounts lists the operators that filter.go evaluates.
var operandCounts = map[string]int{
	"(": 1, "!": 1, "length": 1, "count": 1,
	"==": 2, "!=": 2, "<": 2, "<=": 2, ">": 2, ">=": 2, "&&": 2, "||": 2, "+": 2, "-": 2, "*": 2, "/": 2,
	"in": 2, "empty": 2, "has": 2, "exists": 2, "~=": 2, "match": 2, "search": 2,
}

func (c *compiler) term(script []any) (t *term, rest []any) {
	if t = (&term{}); len(script) == 0 {
		c.refuse("this version of ojg")
		return t, nil
	}
	switch first := script[0].(type) {
	case jp.Expr:
		t.query = c.selector(first)
	case []any:
		t.isList = true
		for _, element := range first {
			t.values = append(t.values, c.literal(element))
		}
	default:
		if t.op = operatorName(first); t.op != "" {
			return t, c.operands(t, script[1:])
		}
		if first != jp.Nothing {
			t.values = []jsonb.Value{c.literal(first)}
		}
	}
	return t, script[1:]
}

func operatorName(item any) string {
	if v := reflect.Indirect(reflect.ValueOf(item)); v.Kind() == reflect.Struct && v.FieldByName("name").IsValid() {
		return v.FieldByName("name").String()
	}
	return ""
}

func (c *compiler) operands(t *term, script []any) (rest []any) {
	count := operandCounts[t.op]
	if count == 0 {
		c.refuse("the operator " + t.op)
	}
	if t.left, script = c.term(script); count == 2 {
		t.right, script = c.term(script)
	}
	if t.op == "(" {
		*t = *t.left
	}
	for _, operand := range []*term{t.left, t.right} {
		if operand != nil && operand.isList && (t.op != "in" || operand != t.right) {
			c.refuse("a list anywhere but after in")
		}
	}
	return script
}

func (c *compiler) literal(item any) jsonb.Value {
	switch item := item.(type) {
	case nil:
		return jsonb.NewNull()
	case bool:
		return jsonb.NewBool(item)
	case string:
		return jsonb.NewString(item)
	case *regexp.Regexp:
		return jsonb.NewString(item.String())
	case int64:
		return jsonb.NewInt(item)
	case float64:
		if number, err := jsonb.NewFloat(item); err == nil {
			return number
		}
		c.refuse("a number beyond the range of a float")
	}
	c.refuse("a list of anything but strings, numbers, booleans and null")
	return jsonb.Value{}
}
