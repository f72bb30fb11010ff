package pgjsonb

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// The first byte of a value's key, in PostgreSQL's order.
const (
	rankEmptyRoot = iota + 1 // only at the top does [] come before the scalars
	rankNull
	rankString
	rankNegative
	rankZero
	rankPositive
	rankFalse
	rankTrue
	rankArray
	rankObject
	rankMalformed
)

// AppendSortKey appends bytes that compare as the value does in PostgreSQL, and are the
// same for equal values. No value's bytes are the start of another's.
func (p *Printer) AppendSortKey(dst []byte, v jsonb.Value) []byte {
	if v.Kind() == jsonb.Array && !v.Index(0).Exists() {
		return append(dst, rankEmptyRoot)
	}
	return p.key(dst, v)
}

// AppendMalformedKey appends the key of text that is not JSON, which sorts after all that is.
func AppendMalformedKey(dst []byte, text string) []byte {
	return append(append(dst, rankMalformed), text...)
}

func (p *Printer) key(dst []byte, v jsonb.Value) []byte {
	switch v.Kind() {
	case jsonb.String:
		return appendTextKey(append(dst, rankString), v.TextIn(&p.decoded))
	case jsonb.Number:
		return appendNumberKey(dst, v.Unquoted(&p.decoded))
	case jsonb.Array:
		dst = appendCount(append(dst, rankArray), v.Len())
		elements := v.Elements()
		for element := elements.Next(); element.Exists(); element = elements.Next() {
			dst = p.key(dst, element)
		}
		return dst
	case jsonb.Object:
		return p.objectKey(dst, v)
	case jsonb.Bool:
		if v.IsTrue() {
			return append(dst, rankTrue)
		}
		return append(dst, rankFalse)
	}
	return append(dst, rankNull)
}

func (p *Printer) objectKey(dst []byte, object jsonb.Value) []byte {
	first := len(p.members)
	p.members = AppendMembers(p.members, object)
	dst = appendCount(append(dst, rankObject), len(p.members)-first)
	for i := first; i < len(p.members); i++ {
		dst = p.key(appendTextKey(dst, p.members[i].Key), p.members[i].Value)
	}
	p.members = p.members[:first]
	return dst
}

func appendCount(dst []byte, count int) []byte {
	const long = 0xFF
	if count < long {
		return append(dst, byte(count))
	}
	return binary.BigEndian.AppendUint32(append(dst, long), uint32(count))
}

// appendTextKey ends the text with a zero. UTF-8 has no byte 0xFF, so every other byte can move up by one.
func appendTextKey(dst []byte, text string) []byte {
	start := len(dst)
	dst = append(dst, text...)
	for i := start; i < len(dst); i++ {
		dst[i]++
	}
	return append(dst, 0)
}

// appendNumberKey writes a number as 0.digits × 10^exponent: the exponent, the digits and a zero.
// For a negative number, every bit is flipped.
func appendNumberKey(dst []byte, text string) []byte {
	text, isNegative := strings.CutPrefix(text, "-")
	whole, fraction, exponent := significantDigits(text)
	if whole == "" && fraction == "" {
		return append(dst, rankZero)
	}
	dst = append(dst, rankPositive)
	start := len(dst)
	dst = appendExponent(dst, exponent)
	dst = append(append(append(dst, whole...), fraction...), 0)
	if isNegative {
		dst[start-1] = rankNegative
		for i := start; i < len(dst); i++ {
			dst[i] = ^dst[i]
		}
	}
	return dst
}

// NumberInSortKey returns, in plain digits, the number that a key was made from.
// It reports false for the key of any other value, and for a number whose exponent needs more than one byte.
func NumberInSortKey(key []byte) (text string, isNumber bool) {
	const shortest, middle = 4, 0x80 // the rank, the exponent, a digit and the zero
	if len(key) == 1 && key[0] == rankZero {
		return "0", true
	}
	if len(key) < shortest || key[0] != rankPositive && key[0] != rankNegative {
		return "", false
	}
	sign, body := "", slices.Clone(key[1:])
	if key[0] == rankNegative {
		sign = "-"
		for i := range body {
			body[i] = ^body[i]
		}
	}
	digits, exponent := string(body[1:len(body)-1]), int(body[0])-middle
	switch {
	case strings.Trim(digits, "0123456789") != "":
		return "", false
	case exponent <= 0:
		return sign + "0." + strings.Repeat("0", -exponent) + digits, true
	case exponent < len(digits):
		return sign + digits[:exponent] + "." + digits[exponent:], true
	}
	return sign + digits + strings.Repeat("0", exponent-len(digits)), true
}

// significantDigits returns a number's digits in two parts, with no zero before the first or after the last.
func significantDigits(text string) (whole, fraction string, exponent int64) {
	if at := strings.LastIndexAny(text, "eE"); at >= 0 {
		exponent, _ = strconv.ParseInt(text[at+1:], 10, 64) // package jsonb bounds it
		text = text[:at]
	}
	whole, fraction, _ = strings.Cut(text, ".")
	fraction = strings.TrimRight(fraction, "0")
	if whole == "0" {
		digits := strings.TrimLeft(fraction, "0")
		return "", digits, exponent - int64(len(fraction)-len(digits))
	}
	exponent += int64(len(whole))
	if fraction == "" {
		whole = strings.TrimRight(whole, "0")
	}
	return whole, fraction, exponent
}

func appendExponent(dst []byte, exponent int64) []byte {
	const tiny, middle, huge = 0, 0x80, 0xFF
	switch biased := exponent + middle; {
	case biased <= tiny:
		dst = append(dst, tiny)
	case biased >= huge:
		dst = append(dst, huge)
	default:
		return append(dst, byte(biased))
	}
	return binary.BigEndian.AppendUint64(dst, uint64(exponent)) // all of one sign
}
