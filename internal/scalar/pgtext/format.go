package pgtext

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// specifier is what follows a %: a position, flags, a width or a star and its position, and a type.
var specifier = regexp.MustCompile(`^(?:(\d+)\$)?(-*)(?:(\d+)|(\*)(?:(\d+)\$)?)?([sIL])`)

// Format is format(). A nil argument is NULL. It asks checkSize before the result grows.
func Format(template string, arguments []*string, checkSize func(int) error) (string, error) {
	f := formatter{arguments: arguments}
	var out strings.Builder
	for {
		plain, rest, found := strings.Cut(template, "%")
		out.WriteString(plain)
		if !found {
			return out.String(), nil
		}
		if strings.HasPrefix(rest, "%") {
			out.WriteByte('%')
			template = rest[1:]
			continue
		}
		parts := specifier.FindStringSubmatch(rest)
		if parts == nil {
			return "", sqlstate.InvalidParameter.Errorf(
				"%s does not start with %%s, %%I or %%L; write %%%% for a percent sign", excerpt.Quoted("%"+rest))
		}
		template = rest[len(parts[0]):]
		width := f.width(parts[3], parts[4] != "", parts[5])
		text := f.spell(f.take(parts[1]), parts[6])
		spaces := max(max(width, -width)-Length(text), 0)
		f.fail(checkSize(out.Len() + len(text) + spaces))
		switch {
		case f.err != nil:
			return "", f.err
		case width < 0 || parts[2] != "":
			out.WriteString(text + Padding(" ", spaces))
		default:
			out.WriteString(Padding(" ", spaces) + text)
		}
	}
}

type formatter struct {
	arguments []*string
	taken     int // the position of the last argument that was used
	err       error
}

func (f *formatter) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

func (f *formatter) number(digits string) int {
	n, err := strconv.ParseInt(digits, 10, 32)
	if err != nil || n == math.MinInt32 {
		f.fail(numeric.OutOfRange(32))
	}
	return int(n)
}

// take returns the argument at a position, or the next one.
func (f *formatter) take(position string) *string {
	f.taken++
	if position != "" {
		f.taken = f.number(position)
	}
	if f.taken < 1 || f.taken > len(f.arguments) {
		f.fail(sqlstate.InvalidParameter.Errorf("the format needs an argument %d", f.taken))
		return nil
	}
	return f.arguments[f.taken-1]
}

func (f *formatter) width(digits string, isArgument bool, position string) int {
	if !isArgument {
		return f.number("0" + digits)
	}
	argument := f.take(position)
	if argument == nil {
		return 0
	}
	width, err := numeric.ParseInteger(*argument)
	if err != nil {
		f.fail(err)
		return 0
	}
	return f.number(width.NumberText())
}

func (f *formatter) spell(argument *string, style string) string {
	switch {
	case argument == nil && style == "I":
		f.fail(sqlstate.NullNotAllowed.Errorf("NULL cannot be a name"))
		return ""
	case argument == nil && style == "L":
		return "NULL"
	case argument == nil:
		return ""
	case style == "I":
		return QuoteIdent(*argument)
	case style == "L":
		return QuoteLiteral(*argument)
	}
	return *argument
}
