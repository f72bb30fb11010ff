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

// precision spans every float64, from the least bit of the smallest to the sum of 2⁶⁴ of the largest.
const precision = 1074 + 1024 + 64

// What a Sum counts.
const (
	values = iota
	reals
	positiveInfinities
	negativeInfinities
	counters
)

// Sum is a collection of numbers. The zero Sum has none.
type Sum struct {
	counts      [counters]int64
	total, term big.Float
}

// AddInt adds an INTEGER.
func (s *Sum) AddInt(n int64) { s.add(s.term.SetPrec(0).SetInt64(n)) }

// AddFloat adds a REAL.
func (s *Sum) AddFloat(f float64) {
	if s.counts[reals]++; math.IsInf(f, 1) {
		s.counts[positiveInfinities], f = s.counts[positiveInfinities]+1, 0
	} else if math.IsInf(f, -1) {
		s.counts[negativeInfinities], f = s.counts[negativeInfinities]+1, 0
	}
	s.add(s.term.SetPrec(0).SetFloat64(f))
}

func (s *Sum) add(term *big.Float) {
	s.counts[values]++
	s.total.SetPrec(precision).Add(&s.total, term)
}

// Merge adds all of other's numbers, or with a sign of -1, takes them back.
func (s *Sum) Merge(other *Sum, sign int64) {
	for i, count := range other.counts {
		s.counts[i] += sign * count
	}
	if s.total.SetPrec(precision); sign < 0 {
		s.total.Sub(&s.total, &other.total)
	} else {
		s.total.Add(&s.total, &other.total)
	}
}

// Count returns how many numbers there are.
func (s *Sum) Count() int64 { return s.counts[values] }

// IsInteger reports whether all of them are INTEGERs.
func (s *Sum) IsInteger() bool { return s.counts[reals] == 0 }

// Int returns the sum of integers.
func (s *Sum) Int() (int64, error) {
	n, accuracy := s.total.Int64()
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
	f, _ := s.total.Float64()
	return f
}

// String is the stored form: the four counts, then the total in hexadecimal, as in "2 1 0 0 0x.ap+2".
func (s *Sum) String() string {
	var text []byte
	for _, count := range s.counts {
		text = append(strconv.AppendInt(text, count, 10), ' ')
	}
	return string(s.total.Append(text, 'p', 0))
}

// Parse reads the stored form.
func Parse(text string) (*Sum, error) {
	const longest = 4*21 + precision/4 + 16
	s, ok := &Sum{}, len(text) <= longest
	for i := 0; i < counters && ok; i++ {
		var field string
		var err error
		field, text, _ = strings.Cut(text, " ")
		s.counts[i], err = strconv.ParseInt(field, 10, 64)
		ok = err == nil
	}
	// Any other spelling could have an exponent that takes an age to apply.
	if ok = ok && (text == "0" || text == "-0" || strings.Contains(text, "x.")); ok {
		_, ok = s.total.SetPrec(precision).SetString(text)
	}
	if exponent := s.total.MantExp(nil); !ok || s.total.IsInf() || max(exponent, -exponent) > precision {
		return nil, sqlstate.InvalidText.Errorf("a stored sum is damaged; REFRESH the materialized view")
	}
	return s, nil
}
