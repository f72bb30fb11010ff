package jsonop

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Keys is a text array. A NULL in it is left out, and noted.
type Keys struct {
	Texts   []string
	HasNull bool

	firstNull int
}

// BeforeNull returns the keys that come before any NULL.
func (k *Keys) BeforeNull() []string {
	if k.HasNull {
		return k.Texts[:k.firstNull]
	}
	return k.Texts
}

// ParseKeys reads PostgreSQL's '{a,"b c",NULL}', or a JSON array of scalars.
func ParseKeys(text string) (keys Keys, err error) {
	malformed := sqlstate.InvalidText.Errorf(`%s is not a list of keys; write '{a,b}' or '["a","b"]'`, excerpt.Quoted(text))
	if text = numeric.TrimSpace(text); strings.HasPrefix(text, "[") {
		array, err := jsonb.Parse(text)
		for _, element := range elementsOf(array) {
			if element.IsContainer() {
				return keys, malformed
			}
			keys.add(element.Unquoted(new([]byte)), element.Kind() == jsonb.Null)
		}
		return keys, err
	}
	if !strings.HasPrefix(text, "{") || !strings.HasSuffix(text, "}") {
		return keys, malformed
	}
	for rest, more := text[1:], numeric.TrimSpace(text[1:]) != "}"; more; {
		key, literal, size := readKey(rest)
		if size == len(rest) || key == "" && !literal || rest[size] != ',' && rest[size:] != "}" {
			return keys, malformed
		}
		keys.add(key, !literal && strings.EqualFold(key, "NULL"))
		rest, more = rest[size+1:], rest[size] == ','
	}
	return keys, nil
}

func (k *Keys) add(key string, isNull bool) {
	if !isNull {
		k.Texts = append(k.Texts, key)
	} else if !k.HasNull {
		k.HasNull, k.firstNull = true, len(k.Texts)
	}
}

// readKey reads up to a comma or a brace. A literal key had quotes or a backslash.
func readKey(text string) (key string, literal bool, size int) {
	var decoded []byte
	kept, inQuotes := 0, false // space past kept is trailing
	for ; size < len(text) && (inQuotes || !strings.Contains(",{}", text[size:size+1])); size++ {
		switch c := text[size]; {
		case c == '"':
			inQuotes, literal = !inQuotes, true
		case c == '\\' && size+1 < len(text):
			size++
			decoded, literal = append(decoded, text[size]), true
			kept = len(decoded)
		case inQuotes || c > ' ':
			decoded = append(decoded, c)
			kept = len(decoded)
		case kept > 0:
			decoded = append(decoded, c)
		}
	}
	return string(decoded[:kept]), literal, size
}

// Element is -> with an integer: a negative index counts from the end.
func Element(array jsonb.Value, index int64) jsonb.Value {
	if index < 0 {
		index += int64(array.Len())
	}
	if index != int64(int32(index)) {
		return jsonb.Value{}
	}
	return array.Index(int(index))
}

// Follow is one step of #>: a key, or in an array, an index written as text.
func Follow(v jsonb.Value, step string) jsonb.Value {
	if v.Kind() != jsonb.Array {
		return v.Lookup(step)
	}
	index, err := strconv.ParseInt(strings.TrimLeft(step, " \t\n"), 10, 32)
	if err != nil {
		return jsonb.Value{}
	}
	return Element(v, index)
}

// ParseIndex reads a step of a path as a position in an array, or gives 0 and false.
// It allows all the leading space that PostgreSQL does, which [Follow] cannot start to, being in indexes.
func ParseIndex(step string) (index int64, isIndex bool) {
	index, err := strconv.ParseInt(strings.TrimLeft(step, " \t\n\v\f\r"), 10, 32)
	if err != nil {
		return 0, false
	}
	return index, true
}

// FollowAll is #> with the indexes that [ParseIndex] reads.
func FollowAll(v jsonb.Value, steps []string) jsonb.Value {
	for _, step := range steps {
		if v.Kind() != jsonb.Array {
			v = v.Lookup(step)
		} else if index, isIndex := ParseIndex(step); isIndex {
			v = Element(v, index)
		} else {
			return jsonb.Value{}
		}
	}
	return v
}

// IsPresent is the operator ?, which looks at an object's keys, an array's strings, or a lone string.
func IsPresent(v jsonb.Value, key string, scratch *[]byte) bool {
	if v.Kind() == jsonb.Object {
		return v.Lookup(key).Exists()
	}
	found := false
	for elements := v.Elements(); v.Exists(); v = elements.Next() {
		found = v.Kind() == jsonb.String && v.TextIn(scratch) == key || found // damage further on is still an error
	}
	return found
}

// CountPresent returns how many of the keys pass [IsPresent].
func CountPresent(v jsonb.Value, keys []string) (count int) {
	missing := map[string]int{}
	for _, key := range keys {
		missing[key]++
	}
	see := func(key string) {
		count += missing[key]
		delete(missing, key)
	}
	for _, member := range v.AppendMembers(nil) {
		see(member.Key)
	}
	for elements := v.Elements(); v.Exists(); v = elements.Next() {
		if v.Kind() == jsonb.String {
			see(v.Text())
		}
	}
	return count
}
