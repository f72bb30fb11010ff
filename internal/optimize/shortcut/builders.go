package shortcut

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// writer appends a value as minified JSON, or reports false to give up.
type writer func(dst []byte) (_ []byte, isSure bool)

// item is a member or an element that a builder writes, with all the punctuation before its value.
type item struct {
	before string
	write  writer
}

// builder makes the step for an array, or for an object whose keys are constant and distinct, and reports
// whether the call is one. Builders inside it write into its buffer, and nothing is read back.
func (c *compiler) builder(s *step, f *builtin.Function, e *syntax.Call, args []*step) bool {
	var items []item
	var closer string
	switch {
	case len(args) == 0:
	case f.Has(builtin.BuildsArray):
		items, closer = c.elements(args), "]"
	case f.Has(builtin.BuildsObject):
		items, closer = c.members(e.Args, args), "}"
	}
	if items == nil {
		return false
	}

	s.write = func(dst []byte) (_ []byte, isSure bool) {
		for i := range items {
			dst, isSure = items[i].write(append(dst, items[i].before...))
			if !isSure || len(dst) > maxText {
				return dst, false
			}
		}
		return append(dst, closer...), true
	}
	p := c.Program
	s.compute = func() bool {
		text, isSure := s.write(s.buffer[:0])
		return isSure && p.setBuilt(s, text)
	}
	return true
}

// setBuilt gives a step the JSON that has been written in its buffer.
func (p *Program) setBuilt(s *step, text []byte) (isSure bool) {
	s.buffer = text
	s.setText(nocopy.String(text), true)
	p.noteSize(len(text))
	mayBeTooDeep := len(text) > 2*jsonb.MaxDepth
	return !mayBeTooDeep || p.parse(s)
}

func (p *Program) elements(values []*step) (items []item) {
	before := "["
	for _, value := range values {
		items = append(items, item{before, p.writerOf(value)})
		before = ","
	}
	return items
}

// members returns nil unless the keys are constant and distinct.
func (p *Program) members(written []syntax.Expr, args []*step) (items []item) {
	if len(args)%2 != 0 {
		return nil
	}
	var keys []string
	before := "{"
	for i := 0; i < len(args); i += 2 {
		key, isString := syntax.StringOf(written[i])
		if !isString || !utf8.ValidString(key) || slices.Contains(keys, key) {
			return nil
		}
		keys = append(keys, key)
		items = append(items, item{string(jsonb.AppendQuoted([]byte(before), key)) + ":", p.writerOf(args[i+1])})
		before = ","
	}
	return items
}

func (p *Program) writerOf(s *step) writer {
	if s.write != nil {
		return s.write
	}
	reader := &call{program: p, args: []*step{s}, inPlace: true}
	return func(dst []byte) ([]byte, bool) {
		if !s.take() {
			return dst, false
		}
		if s.Storage == builtin.StoredInteger {
			return strconv.AppendInt(dst, s.Int, 10), true
		}
		if s.unquoted != nil && s.unquoted.value.Kind() == jsonb.String {
			return jsonb.AppendQuoted(dst, s.Bytes), true // it is UTF-8, as its document is
		}
		v, err := builtin.ToJSON(reader, 0)
		return v.AppendJSON(dst), p.check(err)
	}
}
