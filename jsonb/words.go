package jsonb

import "math/bits"

// This file examines strings eight bytes at a time.

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

func load64(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

func load32(s string) uint64 {
	_ = s[3]
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

// escapables sets the high bit of the first quote, backslash or control character in word.
// Later bytes may be marked falsely.
func escapables(word uint64) uint64 {
	return ((word ^ '"'*lowBits - lowBits) | (word ^ '\\'*lowBits - lowBits) | (word - ' '*lowBits)) &^ word & highBits
}

// indexEscapable returns the offset of the first byte that JSON must escape, or len(s).
func indexEscapable(s string) int {
	at := 0
	for ; at+8 <= len(s); at += 8 {
		if found := escapables(load64(s[at:])); found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(s) && s[at] >= ' ' && s[at] != '"' && s[at] != '\\' {
		at++
	}
	return at
}

// isPlainASCII reports whether s needs neither escaping nor a UTF-8 check.
func isPlainASCII(s string) bool {
	var word uint64
	switch n := len(s); {
	case n >= 8:
		for rest := s; len(rest) > 8; rest = rest[8:] {
			if word = load64(rest); escapables(word)|word&highBits != 0 {
				return false
			}
		}
		word = load64(s[n-8:])
	case n >= 4:
		word = load32(s) | load32(s[n-4:])<<32
	case n > 0:
		word = uint64(s[0]) | uint64(s[n/2])<<8 | uint64(s[n-1])<<16 | ' '*lowBits&^0xFFFFFF
	default:
		return true
	}
	return escapables(word)|word&highBits == 0
}
