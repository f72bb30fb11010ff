package shortcut

import (
	"cmp"
	"math"
	"math/bits"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
)

// This file has SQLite's own operators. Each gives up wherever affinity, encoding or overflow could change its result.

var operators = map[string]maker{
	"=": comparison(equal), "<>": comparison(less | greater), "!=": comparison(less | greater),
	"<": comparison(less), "<=": comparison(less | equal),
	">": comparison(greater), ">=": comparison(greater | equal),

	"+": arithmetic(add, func(a, b float64) float64 { return a + b }),
	"-": arithmetic(subtract, func(a, b float64) float64 { return a - b }),
	"*": arithmetic(multiply, func(a, b float64) float64 { return a * b }),

	"AND": logic(func(a, b truth) truth { return min(a, b) }),
	"OR":  logic(func(a, b truth) truth { return max(a, b) }),
}

// truth is in the order that makes AND the least of two, and OR the greatest.
type truth uint8

const (
	no truth = iota
	unknown
	yes
)

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

func (v *Slot) setTruth(t truth) {
	if t == unknown {
		v.setNull()
	} else {
		v.setBool(t == yes)
	}
}

func (s *step) takeTruth() (_ truth, isSure bool) {
	if !s.take() {
		return no, false
	}
	if s.isNull() {
		return unknown, true
	}
	return truthOf(s.Int != 0), s.Storage == builtin.StoredInteger
}

func logic(combine func(a, b truth) truth) maker {
	return func(s *step, operands []*step) {
		s.compute = func() bool {
			a, aIsSure := operands[0].takeTruth()
			b, bIsSure := operands[1].takeTruth()
			s.setTruth(combine(a, b))
			return aIsSure && bIsSure
		}
	}
}

func not(s *step, operands []*step) {
	s.compute = func() bool {
		t, isSure := operands[0].takeTruth()
		s.setTruth(yes - t)
		return isSure
	}
}

func isTrue(s *step, operands []*step) {
	test := operands[0]
	s.compute = func() bool {
		isSure := test.take()
		s.setBool(test.Storage == builtin.StoredInteger && test.Int != 0)
		return isSure && test.Storage <= builtin.StoredInteger
	}
}

// stopAt takes the second of two conditions only if the first has not settled the matter.
func stopAt(settling bool) maker {
	return func(s *step, operands []*step) {
		s.compute = func() bool {
			last := operands[0]
			if last.take() && (last.Int != 0) != settling {
				last = operands[1]
				last.take()
			}
			s.setInt(last.Int)
			return last.isSure
		}
	}
}

func isNull(wanted bool) maker {
	return func(s *step, operands []*step) {
		s.compute = func() bool {
			isSure := operands[0].take()
			s.setBool(operands[0].isNull() == wanted)
			return isSure
		}
	}
}

// outcomes are the orders of two operands for which a comparison holds: <= holds for less and equal.
type outcomes uint8

const (
	less outcomes = 1 << iota
	equal
	greater
)

// admit takes an order of -1, 0 or 1.
func (o outcomes) admit(order int) truth { return truthOf(o&(less<<(order+1)) != 0) }

func (o outcomes) needOrder() bool { return o != equal && o != less|greater }

func comparison(holds outcomes) maker {
	return func(s *step, operands []*step) {
		a, b := operands[0], operands[1]
		s.compute = func() bool {
			t, isSure := compare(a, b, holds)
			s.setTruth(t)
			return isSure
		}
	}
}

func compare(a, b *step, holds outcomes) (_ truth, isSure bool) {
	if !a.take() || !b.take() {
		return no, false
	}
	switch {
	case a.isNull() || b.isNull():
		return unknown, true
	case a.Storage == builtin.StoredInteger && b.Storage == builtin.StoredInteger:
		return holds.admit(cmp.Compare(a.Int, b.Int)), true
	case a.Storage >= builtin.StoredText && a.Storage == b.Storage:
		a.print()
		b.print()
		if !holds.needOrder() {
			return truthOf((a.Bytes == b.Bytes) == (holds == equal)), true
		}
		// A database in UTF-16 puts other text in another order.
		isSure = a.Storage == builtin.StoredBlob || isASCII(a.Bytes) && isASCII(b.Bytes)
		return holds.admit(strings.Compare(a.Bytes, b.Bytes)), isSure
	}
	x, xFits := a.asFloat()
	y, yFits := b.asFloat()
	return holds.admit(cmp.Compare(x, y)), xFits && yFits
}

func isASCII(text string) bool {
	var all byte
	for i := range len(text) {
		all |= text[i]
	}
	return all < 0x80
}

// asFloat returns a number as a float, and reports whether a float holds it without rounding.
func (v *Slot) asFloat() (_ float64, fits bool) {
	const largestExact = 1 << 53
	if v.Storage == builtin.StoredInteger {
		return float64(v.Int), -largestExact <= v.Int && v.Int <= largestExact
	}
	return v.Float, v.Storage == builtin.StoredReal
}

func between(s *step, operands []*step) {
	s.compute = func() bool {
		above, lowIsSure := compare(operands[0], operands[1], greater|equal)
		below, highIsSure := compare(operands[0], operands[2], less|equal)
		s.setTruth(min(above, below))
		return lowIsSure && highIsSure
	}
}

func in(s *step, operands []*step) {
	s.compute = func() bool {
		found := no
		for _, item := range operands[1:] {
			isEqual, isSure := compare(operands[0], item, equal)
			if !isSure {
				return false
			}
			found = max(found, isEqual)
		}
		s.setTruth(found)
		return true
	}
}

func arithmetic(onIntegers func(a, b int64) (int64, bool), onFloats func(a, b float64) float64) maker {
	return func(s *step, operands []*step) {
		a, b := operands[0], operands[1]
		s.compute = func() bool {
			switch {
			case !a.take() || !b.take():
				return false
			case a.isNull() || b.isNull():
				s.setNull()
				return true
			case a.Storage == builtin.StoredInteger && b.Storage == builtin.StoredInteger:
				n, fits := onIntegers(a.Int, b.Int)
				s.setInt(n)
				return fits
			}
			x, xFits := a.asFloat()
			y, yFits := b.asFloat()
			s.setFloat(onFloats(x, y))
			return xFits && yFits && !math.IsNaN(s.Float)
		}
	}
}

func add(a, b int64) (_ int64, fits bool)      { return a + b, (a+b > a) == (b > 0) }
func subtract(a, b int64) (_ int64, fits bool) { return a - b, (a-b < a) == (b > 0) }

// multiply reports an overflow a little before the range ends.
func multiply(a, b int64) (_ int64, fits bool) {
	return a * b, bits.Len64(uint64(max(a, -a)))+bits.Len64(uint64(max(b, -b))) < 64
}

// casts change a value that is not NULL. The compiler writes most of them only for their affinity.
var casts = map[string]func(v *Slot) (isSure bool){
	"TEXT":    func(v *Slot) bool { return v.Storage == builtin.StoredText && !v.IsJSON },
	"INTEGER": func(v *Slot) bool { return v.Storage == builtin.StoredInteger },
	"REAL": func(v *Slot) bool {
		f, fits := v.asFloat()
		v.setFloat(f)
		return fits
	},
}

func cast(change func(*Slot) bool) maker {
	return func(s *step, operands []*step) {
		operand := operands[0]
		s.compute = func() bool {
			if !operand.take() {
				return false
			}
			s.copyFrom(&operand.Slot)
			return s.isNull() || change(&s.Slot)
		}
	}
}
