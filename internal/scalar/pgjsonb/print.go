// Package pgjsonb is what PostgreSQL's type jsonb makes of a document: the text that it
// prints, the order of its members, how it sorts, and what it refuses to hold.
//
//	var printer pgjsonb.Printer
//	text, err := printer.Append(nil, root) // {"b": 1e2,"a":"\u00e9"} as {"a": "é", "b": 100}
//
// Indexes hold what these functions give, so none of it may change.
package pgjsonb

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Printer writes values as PostgreSQL does. The zero Printer is ready, and keeps its buffers.
type Printer struct {
	members []jsonb.Member // a stack, with a stretch for each object that is open
	decoded []byte
	pretty  bool
	limit   int
	err     error
}

// Exponents and indentation let a small document ask for gigabytes.
// Escapes and spacing alone never make text this many times longer.
const maxGrowthFactor, maxGrowth = 8, 64 << 20

// Append appends v as a cast to text gives it.
func (p *Printer) Append(dst []byte, v jsonb.Value) ([]byte, error) { return p.print(dst, v, false) }

// AppendPretty appends v as jsonb_pretty gives it.
func (p *Printer) AppendPretty(dst []byte, v jsonb.Value) ([]byte, error) {
	return p.print(dst, v, true)
}

// Text returns what Append appends. It may overwrite scratch, and the text may point into it.
func (p *Printer) Text(v jsonb.Value, scratch *[]byte) (text string, err error) {
	*scratch, err = p.Append((*scratch)[:0], v)
	return nocopy.String(*scratch), err
}

// Unquoted is Text, except that it gives a string as ->> does.
func (p *Printer) Unquoted(v jsonb.Value, scratch *[]byte) (string, error) {
	if v.IsContainer() {
		return p.Text(v, scratch)
	}
	text := v.Unquoted(scratch)
	if v.Kind() == jsonb.Number && !isCanonical(text) {
		return NumberText(v)
	}
	return text, nil
}

func (p *Printer) print(dst []byte, v jsonb.Value, pretty bool) ([]byte, error) {
	p.pretty, p.err = pretty, nil
	p.limit = len(dst) + maxGrowthFactor*v.Size() + maxGrowth
	dst = p.value(dst, v, 0)
	return dst, p.err
}

func (p *Printer) value(dst []byte, v jsonb.Value, depth int) []byte {
	if len(dst) > p.limit && p.err == nil {
		p.err = sqlstate.LimitExceeded.Errorf("as text, the value would grow by more than the limit of %d bytes", maxGrowth)
	}
	if p.err != nil {
		return dst
	}
	switch v.Kind() {
	case jsonb.Array:
		return p.array(dst, v, depth)
	case jsonb.Object:
		return p.object(dst, v, depth)
	case jsonb.String:
		return jsonb.AppendQuoted(dst, v.TextIn(&p.decoded))
	}
	text, err := p.Unquoted(v, &p.decoded)
	p.err = err
	return append(dst, text...)
}

func (p *Printer) array(dst []byte, array jsonb.Value, depth int) []byte {
	dst = append(dst, '[')
	elements := array.Elements()
	for i := 0; p.err == nil; i++ {
		element := elements.Next()
		if !element.Exists() {
			break
		}
		dst = p.value(p.beforeItem(dst, i, depth+1), element, depth+1)
	}
	return append(p.newLine(dst, depth), ']')
}

func (p *Printer) object(dst []byte, object jsonb.Value, depth int) []byte {
	dst = append(dst, '{')
	first := len(p.members)
	p.members = AppendMembers(p.members, object)
	for i := 0; first+i < len(p.members) && p.err == nil; i++ {
		member := p.members[first+i]
		dst = jsonb.AppendQuoted(p.beforeItem(dst, i, depth+1), member.Key)
		dst = p.value(append(dst, ": "...), member.Value, depth+1)
	}
	p.members = p.members[:first]
	return append(p.newLine(dst, depth), '}')
}

func (p *Printer) beforeItem(dst []byte, i, depth int) []byte {
	switch {
	case i == 0:
	case p.pretty:
		dst = append(dst, ',')
	default:
		dst = append(dst, ", "...)
	}
	return p.newLine(dst, depth)
}

func (p *Printer) newLine(dst []byte, depth int) []byte {
	if !p.pretty {
		return dst
	}
	dst = append(dst, '\n')
	for range depth {
		dst = append(dst, "    "...)
	}
	return dst
}

// NumberText returns the number v with no exponent and no negative zero.
// It fails for one that is beyond PostgreSQL's numeric.
func NumberText(v jsonb.Value) (string, error) {
	if text := v.NumberText(); isCanonical(text) {
		return text, nil
	}
	canonical, err := numeric.Canonical(v)
	return canonical.NumberText(), err
}

// isCanonical reports whether PostgreSQL is sure to print a JSON number as it is written.
func isCanonical(number string) bool {
	for i := range len(number) {
		if number[i] > '9' {
			return false
		}
	}
	isNegativeZero := number[0] == '-' && strings.Trim(number, "-0.") == ""
	return !isNegativeZero && len(number) <= numeric.MaxScale
}

// AppendMembers appends the members of an object in PostgreSQL's order.
func AppendMembers(dst []jsonb.Member, object jsonb.Value) []jsonb.Member {
	first := len(dst)
	dst = object.AppendMembers(dst)
	slices.SortFunc(dst[first:], MemberOrder)
	return dst
}

// MemberOrder is the order in which PostgreSQL stores keys: shorter first, and then by bytes.
func MemberOrder(a, b jsonb.Member) int {
	if len(a.Key) != len(b.Key) {
		return cmp.Compare(len(a.Key), len(b.Key))
	}
	return strings.Compare(a.Key, b.Key)
}
