// Package exactsum adds and takes back numbers without rounding, so that a
// running SUM or AVG never drifts from that of the values that remain.
package exactsum

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// What a Sum counts.
const (
	values = iota
	reals
	positiveInfinities
	negativeInfinities
	counters
)

// Numbers from hugeAbove on are added apart, divided by 2 to the hugeScale, so that no sum can overflow.
const hugeAbove, hugeScale = 0x1p900, 200

// Sum is a collection of numbers. The zero Sum has none.
type Sum struct {
	counts         [counters]int64
	ordinary, huge expansion
}

// expansion is a number as a sum of floats whose bits do not overlap, smallest first.
// The method is Shewchuk's, "Adaptive Precision Floating-Point Arithmetic".
type expansion []float64

func (e *expansion) add(x float64) {
	kept := (*e)[:0]
	for _, y := range *e {
		sum := x + y
		yPart := sum - x
		if lost := (x - (sum - yPart)) + (y - yPart); lost != 0 {
			kept = append(kept, lost)
		}
		x = sum
	}
	if *e = kept; x != 0 {
		*e = append(kept, x)
	}
}

// AddInt adds an INTEGER.
func (s *Sum) AddInt(n int64) {
	s.counts[values]++
	s.ordinary.add(float64(n &^ math.MaxUint32)) // a float holds either half exactly
	s.ordinary.add(float64(n & math.MaxUint32))
}

// AddFloat adds a REAL.
func (s *Sum) AddFloat(f float64) {
	s.counts[values]++
	s.counts[reals]++
	switch {
	case math.IsInf(f, 1):
		s.counts[positiveInfinities]++
	case math.IsInf(f, -1):
		s.counts[negativeInfinities]++
	case math.Abs(f) >= hugeAbove:
		s.huge.add(math.Ldexp(f, -hugeScale))
	default:
		s.ordinary.add(f)
	}
}

// Merge adds all of other's numbers, or takes them back.
func (s *Sum) Merge(other *Sum, takeBack bool) {
	sign := int64(1)
	if takeBack {
		sign = -1
	}
	for i, count := range other.counts {
		s.counts[i] += sign * count
	}
	for _, term := range other.ordinary {
		s.ordinary.add(float64(sign) * term)
	}
	for _, term := range other.huge {
		s.huge.add(float64(sign) * term)
	}
}

// Count returns how many numbers there are.
func (s *Sum) Count() int64 { return s.counts[values] }

// IsInteger reports whether all of them are INTEGERs.
func (s *Sum) IsInteger() bool { return s.counts[reals] == 0 }

func (s *Sum) total() *big.Float {
	const everyBit = 1074 + 1024 + hugeScale
	total := new(big.Float).SetPrec(everyBit)
	for _, term := range s.huge {
		total.Add(total, big.NewFloat(term))
	}
	total.SetMantExp(total, hugeScale)
	for _, term := range s.ordinary {
		total.Add(total, big.NewFloat(term))
	}
	return total
}

// Int returns the sum of integers.
func (s *Sum) Int() (int64, error) {
	n, accuracy := s.total().Int64()
	if accuracy != big.Exact {
		return 0, sqlstate.NumericOutOfRange.Errorf("integer overflow in a sum; use total() or CAST to REAL")
	}
	return n, nil
}

// Float returns the nearest float to the sum. It is NaN if there are infinities of both signs.
func (s *Sum) Float() float64 {
	switch positive, negative := s.counts[positiveInfinities] > 0, s.counts[negativeInfinities] > 0; {
	case positive && negative:
		return math.NaN()
	case positive:
		return math.Inf(1)
	case negative:
		return math.Inf(-1)
	}
	f, _ := s.total().Float64()
	return f
}

// String is the stored form: the four counts, the ordinary terms, and after an H any huge ones. 1 and 1.5 are "2 1 0 0 2.5".
func (s *Sum) String() string {
	text := make([]byte, 0, 96)
	for _, count := range s.counts {
		text = append(strconv.AppendInt(text, count, 10), ' ')
	}
	for i, terms := range [...]expansion{s.ordinary, s.huge} {
		if i == 1 && len(terms) > 0 {
			text = append(text, "H "...)
		}
		for _, term := range terms {
			text = append(strconv.AppendFloat(text, term, 'g', -1, 64), ' ')
		}
	}
	return string(text[:len(text)-1])
}

// Parse reads the stored form.
func Parse(text string) (*Sum, error) {
	// Terms that do not overlap are fewer than a float has places for bits, and no real sum comes near the largest.
	const longest, largest = 128 << 10, hugeAbove * 0x1p80
	s, read := &Sum{}, 0
	terms := &s.ordinary
	for field := range strings.SplitSeq(text, " ") {
		var err error
		var term float64
		switch read++; {
		case read <= counters:
			s.counts[read-1], err = strconv.ParseInt(field, 10, 64)
		case field == "H":
			terms = &s.huge
		default:
			term, err = strconv.ParseFloat(field, 64)
			terms.add(term)
		}
		if err != nil || len(text) > longest || !(math.Abs(term) < largest) {
			read = 0
			break
		}
	}
	if read < counters {
		return nil, sqlstate.InvalidText.Errorf("a stored sum is damaged; REFRESH the materialized view")
	}
	return s, nil
}
