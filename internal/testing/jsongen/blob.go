package jsongen

import (
	"encoding/binary"
	"math/rand/v2"
	"strings"
)

// Blob returns valid JSON text as SQLite's JSONB, duplicate keys and all.
// Now and then a header is wider than it need be, which the format allows.
func Blob(random *rand.Rand, text string) string {
	blob, _ := encode(random, text)
	return blob
}

const between = " \t\r\n,:"

// encode returns the first value of text, and the text after it.
func encode(random *rand.Rand, text string) (blob, rest string) {
	const null, yes, no, integer, float, plain, escaped, raw, array, object = 0, 1, 2, 3, 5, 7, 8, 10, 11, 12
	kind, payload := byte(0), ""
	switch text = strings.TrimLeft(text, between); text[0] {
	case '[', '{':
		kind = map[byte]byte{'[': array, '{': object}[text[0]]
		for rest = text[1:]; strings.TrimLeft(rest, between)[0] != text[0]+2; payload += blob {
			blob, rest = encode(random, rest)
		}
		rest = strings.TrimLeft(rest, between)[1:]
	case '"':
		end := 1
		for kind = Pick(random, []byte{plain, plain, plain, raw}); text[end] != '"'; end++ {
			if text[end] == '\\' {
				kind, end = escaped, end+1
			}
		}
		payload, rest = text[1:end], text[end+1:]
	default:
		end := strings.IndexAny(text+",", between+"]}")
		var isLiteral bool
		if kind, isLiteral = map[string]byte{"null": null, "true": yes, "false": no}[text[:end]]; isLiteral {
			return string(kind), text[end:]
		}
		if kind, payload, rest = integer, text[:end], text[end:]; strings.ContainsAny(payload, ".eE") {
			kind = float
		}
	}
	return header(random, kind, len(payload)) + payload, rest
}

func header(random *rand.Rand, kind byte, size int) string {
	if size < 12 && random.IntN(20) > 0 {
		return string([]byte{byte(size)<<4 | kind})
	}
	form := 0
	for form < 3 && (size>>(8<<form) > 0 || random.IntN(10) == 0) {
		form++
	}
	digits := binary.BigEndian.AppendUint64(nil, uint64(size))
	return string(append([]byte{byte(12+form)<<4 | kind}, digits[8-1<<form:]...))
}

// DamageBlob returns blob with one byte changed.
func DamageBlob(random *rand.Rand, blob string) string {
	damaged := []byte(blob)
	damaged[random.IntN(len(damaged))] ^= 1 << random.IntN(8)
	return string(damaged)
}
