package pgregex

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var similarSigns = map[rune]string{'%': ".*", '_': ".", '(': "(?:", '\\': `\\`, '.': `\.`, '^': `\^`, '$': `\$`}

// FromSimilar returns the regular expression for a pattern of SIMILAR TO. What lies between
// two escaped double quotes becomes its one group, which takes as much as it can from the left part.
func FromSimilar(pattern, escapeText string) (string, error) {
	escape, err := pgtext.Escape(escapeText)
	if err != nil {
		return "", err
	}
	separators := []string{"){1,1}?(", "){1,1}(?:"}
	var out strings.Builder
	var brackets similarBrackets
	escaped := false
	for _, r := range pattern {
		switch {
		case escaped && r == '"' && brackets.depth == 0:
			if len(separators) == 0 {
				return "", sqlstate.InvalidUseOfEscape.Errorf("the pattern has more than two escaped double quotes")
			}
			out.WriteString(separators[0])
			separators = separators[1:]
		case escaped:
			out.WriteString(`\` + string(r))
			brackets.opening = ""
		case r == escape:
		case brackets.depth > 0 || r == '[':
			brackets.see(r)
			out.WriteString(strings.ReplaceAll(string(r), `\`, `\\`))
		case similarSigns[r] != "":
			out.WriteString(similarSigns[r])
		default:
			out.WriteRune(r)
		}
		escaped = !escaped && r == escape
	}
	return "^(?:" + out.String() + ")$", nil
}

// similarBrackets follows a bracket expression, inside which nothing is translated.
type similarBrackets struct {
	depth   int
	opening string // [ or [^, while a ] would be a member
}

func (b *similarBrackets) see(r rune) {
	opening := b.opening
	b.opening = ""
	switch {
	case r == '[' && b.depth == 0:
		b.depth, b.opening = 1, "["
	case r == '[':
		b.depth++
	case r == '^' && opening == "[":
		b.opening = "[^"
	case r == ']' && opening == "":
		b.depth--
	}
}
