package jsonb

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
)

// CompareNumbers returns -1, 0 or 1 as the number a is less than, equal to or greater
// than the number b. It is exact at any length.
func CompareNumbers(a, b Value) int {
	if x, xScale, ok := a.Scaled(); ok {
		if y, yScale, ok := b.Scaled(); ok {
			const roomToScale = 1e17
			for ; xScale < yScale && -roomToScale < x && x < roomToScale; xScale++ {
				x *= 10
			}
			for ; yScale < xScale && -roomToScale < y && y < roomToScale; yScale++ {
				y *= 10
			}
			if xScale == yScale {
				return cmp.Compare(x, y)
			}
		}
	}
	var aBuffer, bBuffer [20]byte
	return compareNumberTexts(a.numberTextIn(aBuffer[:0]), b.numberTextIn(bBuffer[:0]))
}

func (v Value) numberTextIn(buffer []byte) string {
	if v.tag() == tagSmallInt {
		return nocopy.String(strconv.AppendInt(buffer, v.extra(), 10))
	}
	return v.NumberText()
}

// significand is a number as sign × 0.digits × 10^exponent, where the digits are
// head then tail and start with no zero. Zero has a sign of 0.
type significand struct {
	sign       int
	head, tail string
	exponent   int64
}

func significandOf(text string) significand {
	s := significand{sign: 1}
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		s.sign, text = -1, rest
	}
	s.head = text[:digitRun(text)]
	if text = text[len(s.head):]; text != "" && text[0] == '.' {
		s.tail = text[1 : 1+digitRun(text[1:])]
		text = text[1+len(s.tail):]
	}
	if text != "" {
		s.exponent = parseExponent(text[1:])
	}
	if s.head != "0" {
		s.exponent += int64(len(s.head))
		return s
	}
	digits := strings.TrimLeft(s.tail, "0")
	s.head, s.tail, s.exponent = "", digits, s.exponent-int64(len(s.tail)-len(digits))
	if digits == "" {
		return significand{}
	}
	return s
}

func parseExponent(text string) (exponent int64) {
	for i := range len(text) {
		if isDigit(text[i]) {
			exponent = exponent*10 + int64(text[i]-'0')
		}
	}
	if text[0] == '-' {
		return -exponent
	}
	return exponent
}

func (s *significand) digit(i int) byte {
	switch {
	case i < len(s.head):
		return s.head[i]
	case i < len(s.head)+len(s.tail):
		return s.tail[i-len(s.head)]
	}
	return '0'
}

func compareNumberTexts(a, b string) int {
	x, y := significandOf(a), significandOf(b)
	if x.sign != y.sign {
		return cmp.Compare(x.sign, y.sign)
	}
	if x.exponent != y.exponent {
		return x.sign * cmp.Compare(x.exponent, y.exponent)
	}
	for i := range max(len(x.head)+len(x.tail), len(y.head)+len(y.tail)) {
		if p, q := x.digit(i), y.digit(i); p != q {
			return x.sign * cmp.Compare(p, q)
		}
	}
	return 0
}
