package dialect

import "math/bits"

// Set is some of the dialects, such as those that have a function.
type Set uint8

// SetOf returns the set of the given dialects.
func SetOf(dialects ...Dialect) (s Set) {
	for _, d := range dialects {
		s |= 1 << d
	}
	return s
}

// Has reports whether d is in the set.
func (s Set) Has(d Dialect) bool { return s&(1<<d) != 0 }

// Len returns the number of dialects in the set.
func (s Set) Len() int { return bits.OnesCount8(uint8(s)) }
