package jsonpath

import (
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// String returns a spelling of p that compiles, in the same [Syntax], to the same path.
func (p *Path) String() string {
	var out printer
	if p.mode == modeStrict {
		out.write("strict ")
	} else if p.mode == modeLax && p.syntax == MySQL {
		out.write("lax ")
	}
	out.expr(p.root, precedenceNone)
	return string(out)
}

type printer []byte

func (out *printer) write(text string) { *out = append(*out, text...) }

func (out *printer) quoted(text string) { *out = jsonb.AppendQuoted(*out, text) }

// name writes a key or a variable's name, in quotes unless it is plainly a word.
func (out *printer) name(name string) {
	for i := range len(name) {
		if c := name[i]; c|0x20-'a' >= 26 && c != '_' && (i == 0 || c-'0' > 9) {
			out.quoted(name)
			return
		}
	}
	if name == "" {
		out.quoted(name)
	}
	out.write(name)
}

// expr writes e where anything that binds less tightly than context needs parentheses.
func (out *printer) expr(e *expr, context int) {
	enclose := e.op.precedence() < context
	if len(e.steps) > 0 {
		enclose = e.op > opLast || e.literal.Kind() == jsonb.Number
	}
	if enclose {
		out.write("(")
	}
	out.head(e)
	if enclose {
		out.write(")")
	}
	for i := range e.steps {
		out.step(&e.steps[i])
	}
}

func (out *printer) enclosed(before string, e *expr, after string) {
	out.write(before)
	out.expr(e, precedenceNone)
	out.write(after)
}

func (out *printer) head(e *expr) {
	switch e.op {
	case opRoot, opCurrent, opLast:
		out.write(opSymbols[e.op])
	case opLiteral:
		*out = e.literal.AppendJSON(*out)
	case opVariable:
		out.write("$")
		out.name(e.name)
	case opPlus, opMinus:
		out.write(opSymbols[e.op])
		out.expr(e.left, precedenceSign)
	case opNot:
		out.enclosed("!(", e.left, ")")
	case opExists:
		out.enclosed("exists (", e.left, ")")
	case opIsUnknown:
		out.enclosed("(", e.left, ") is unknown")
	default:
		out.expr(e.left, e.op.precedence())
		out.write(" " + opSymbols[e.op] + " ")
		if e.op != opLikeRegex {
			out.expr(e.right, e.op.precedence()+1)
		} else if out.quoted(e.pattern.source); e.pattern.flags != "" {
			out.write(" flag ")
			out.quoted(e.pattern.flags)
		}
	}
}

func (out *printer) step(s *step) {
	switch s.kind {
	case stepKey:
		out.write(".")
		out.name(s.key.String())
	case stepEveryMember:
		out.write(".*")
	case stepEveryElement:
		out.write("[*]")
	case stepSubscripts:
		before := "["
		for _, sub := range s.subscripts {
			if out.enclosed(before, sub.from, ""); sub.to != nil {
				out.enclosed(" to ", sub.to, "")
			}
			before = ", "
		}
		out.write("]")
	case stepDescend:
		if out.write(".**"); s.first == s.last {
			out.write("{" + levelName(s.first) + "}")
		} else if s.first != 0 || s.last != lastLevel {
			out.write("{" + levelName(s.first) + " to " + levelName(s.last) + "}")
		}
	case stepFilter:
		out.enclosed(" ? (", s.filter, ")")
	case stepMethod:
		out.call(s.call)
	}
}

func levelName(level int) string {
	if level == lastLevel {
		return "last"
	}
	return strconv.Itoa(level)
}

func (out *printer) call(c *call) {
	if out.write("." + c.name + "("); c.hasTemplate {
		out.quoted(c.template)
	}
	for i, n := range c.numbers {
		if i > 0 {
			out.write(", ")
		}
		*out = strconv.AppendInt(*out, n, 10)
	}
	out.write(")")
}
