// Package numformat is to_char and to_number for numbers, in the locale C.
//
//	pattern, err := numformat.Parse("FM9,990.00")
//	text, err := pattern.Format(n) // 1,234.50
//
// It has the digits 9 and 0, the marks . D , G and L, the signs S, MI, PL, SG and PR at
// either end, FM and plain text. Anything else is refused as not supported.
package numformat

import (
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Pattern is a compiled pattern. It never changes.
type Pattern struct {
	pieces []piece
	// whole and fraction are the digits before and after the point, each 9 or 0.
	whole, fraction string
	hasPoint        bool
	trims           bool   // FM
	sign            string // S, MI, PL, SG or PR, if there is one
	signLeads       bool   // it comes before the digits
}

// piece is a keyword, or else plain text.
type piece struct{ keyword, text string }

var (
	// keywords has the longer ones first. Each may be in upper or in lower case.
	keywords = strings.Fields("EEEE FM MI PL PR RN SG SP TH 9 0 . , B C D G L S V")
	synonyms = strings.NewReplacer("D", ".", "G", ",")
)

func unsupported(what string) error {
	return sqlstate.FeatureNotSupported.Errorf("%s is not supported in the format of a number", what)
}

// Parse reads a pattern.
func Parse(source string) (*Pattern, error) {
	p := &Pattern{}
	for rest := source; rest != ""; {
		var next piece
		next, rest = cutPiece(rest)
		if err := p.add(next); err != nil {
			return nil, err
		}
	}
	if source != "" && (p.whole == "" || p.hasPoint && p.fraction == "") {
		return nil, unsupported(excerpt.Quoted(source) + ", which lacks digits before or after its point,")
	}
	return p, nil
}

func cutPiece(source string) (next piece, rest string) {
	for _, keyword := range keywords {
		if strings.HasPrefix(source, keyword) || strings.HasPrefix(source, strings.ToLower(keyword)) {
			if len(keyword) == 1 {
				return piece{keyword: synonyms.Replace(keyword)}, source[1:]
			}
			return piece{keyword: keyword}, source[len(keyword):]
		}
	}
	if strings.HasPrefix(source, `\"`) {
		return piece{text: `"`}, source[2:]
	}
	if source[0] != '"' {
		_, size := utf8.DecodeRuneInString(source)
		return piece{text: source[:size]}, source[size:]
	}
	var quoted []byte
	for rest = source[1:]; rest != "" && rest[0] != '"'; rest = rest[1:] {
		if rest[0] == '\\' && len(rest) > 1 {
			rest = rest[1:]
		}
		quoted = append(quoted, rest[0])
	}
	return piece{text: string(quoted)}, strings.TrimPrefix(rest, `"`)
}

func (p *Pattern) add(next piece) error {
	const mostPieces = 2000
	p.pieces = append(p.pieces, next)
	if len(p.pieces) > mostPieces {
		return unsupported("such a length")
	}
	switch next.keyword {
	case "", ",", "L":
	case "FM":
		p.trims = true
	case "9", "0", ".":
		return p.addDigit(next.keyword)
	case "S", "MI", "PL", "SG", "PR":
		if p.sign != "" {
			return unsupported("a second sign")
		}
		p.sign, p.signLeads = next.keyword, p.whole == "" && !p.hasPoint
	default:
		return unsupported(next.keyword + `, unless it is text in "quotes",`)
	}
	return nil
}

func (p *Pattern) addDigit(digit string) error {
	switch {
	case p.sign == "PR" || p.sign != "" && !p.signLeads:
		return unsupported("a digit after " + p.sign)
	case digit == "." && p.hasPoint:
		return sqlstate.SyntaxError.Errorf("the format has two decimal points")
	case digit == ".":
		p.hasPoint = true
	case p.hasPoint:
		p.fraction += digit
	default:
		p.whole += digit
	}
	return nil
}
