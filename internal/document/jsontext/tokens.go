package jsontext

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Stripping says what [AppendWithoutNulls] does besides leaving out the members that are null.
type Stripping struct {
	// InArrays leaves out elements that are null too.
	InArrays bool
	// Respell writes strings with no more escapes than they need.
	Respell bool
}

// AppendWithoutNulls appends a trimmed value, minified and without its null members at any depth.
func AppendWithoutNulls(dst []byte, value string, how Stripping) []byte {
	if value == "null" {
		return append(dst, value...)
	}
	itemStart := len(dst) // of the member or element being written
	for value != "" {
		token := value[:tokenSize(value)]
		value = skipSpace(value[len(token):])
		switch {
		case token == "null" && (how.InArrays || dst[len(dst)-1] == ':'):
			dst = dst[:itemStart]
		case token == "," && strings.IndexByte(",[{", dst[len(dst)-1]) >= 0: // the item before it is gone
		case token == "]" || token == "}":
			if dst[len(dst)-1] == ',' {
				dst = dst[:len(dst)-1]
			}
			dst = append(dst, token...)
		case token == "," || token == "[" || token == "{":
			dst = append(dst, token...)
			itemStart = len(dst)
		case how.Respell && strings.IndexByte(token, '\\') >= 0:
			dst = jsonb.AppendQuoted(dst, Unquote(token))
		default:
			dst = append(dst, token...)
		}
	}
	return dst
}

// DuplicateKey returns a key that some object in text has twice.
func DuplicateKey(text string) (key string, found bool) {
	type member struct {
		object int
		key    string
	}
	seen := map[member]bool{}
	var open []int // an object is known by how much text follows its brace
	for text = skipSpace(text); text != ""; {
		token := text[:tokenSize(text)]
		text = skipSpace(text[len(token):])
		switch {
		case token == "{":
			open = append(open, len(text))
		case token == "}":
			open = open[:len(open)-1]
		case strings.HasPrefix(text, ":"):
			m := member{open[len(open)-1], Unquote(token)}
			if seen[m] {
				return m.key, true
			}
			seen[m] = true
		}
	}
	return "", false
}
