package builtin

import (
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonbuild"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These make an object of text: of keys and values by turns, of pairs, or of an array of each.
// SQLite has both names for functions of its own.
//
//	SELECT pg_jsonb_object('{a,1,b,NULL}'), pg_jsonb_object('{{a,1}}'), pg_json_object('{a}', '{1}');
//	-- {"a":"1","b":null}, {"a":"1"}, {"a" : "1"}
var jsonFromArrays = family{Dialects: onlyPostgres18, Volatility: Immutable, Functions: []Function{
	{
		Signature: "jsonb_object(texts text[], values text[] = NULL) jsonb", Native: "pg_jsonb_object",
		Eval: shape{layout: jsonbuild.MinifiedObject, isJSONB: true}.fromArrays,
	},
	{
		Signature: "json_object(texts text[], values text[] = NULL) json", Native: "pg_json_object",
		Eval: shape{layout: jsonbuild.Object}.fromArrays,
	},
}}

var errNotPairs = sqlstate.ArraySubscriptError.Errorf("there must be one value for each key")

func (s shape) fromArrays(c Call) error {
	pairs, err := pairsOf(c)
	if err != nil {
		return err
	}
	built := s.start(c)
	for ; len(pairs) > 0; pairs = pairs[2:] {
		key, value := pairs[0], jsonb.NewString(pairs[1].Text)
		if key.IsNull {
			return sqlstate.NullNotAllowed.Errorf("a key cannot be NULL")
		}
		if pairs[1].IsNull {
			value = jsonb.NewNull()
		}
		built.list.StartItem(false)
		built.list.WriteKey(key.Text)
		built.list.Text = value.AppendJSON(built.list.Text)
	}
	return built.finish(c)
}

// pairsOf returns keys and values by turns.
func pairsOf(c Call) (pairs []pgarray.Element, err error) {
	if !utf8.ValidString(c.Text(0)) || !utf8.ValidString(c.Text(c.Len()-1)) {
		return nil, sqlstate.InvalidCharacter.Errorf("the text is not valid UTF-8")
	}
	keys, err := pgarray.Parse(c.Text(0))
	if c.Len() == 1 {
		if errors.Is(err, pgarray.ErrDimensions) {
			return readRowsOfTwo(c.Text(0))
		}
		if err == nil && len(keys)%2 != 0 {
			err = errNotPairs
		}
		return keys, err
	}
	values, valuesErr := pgarray.Parse(c.Text(1))
	err = cmp.Or(err, valuesErr)
	if errors.Is(err, pgarray.ErrDimensions) || err == nil && len(keys) != len(values) {
		return nil, errNotPairs
	}
	for i := range min(len(keys), len(values)) {
		pairs = append(pairs, keys[i], values[i])
	}
	return pairs, err
}

// readRowsOfTwo reads '{{a,1},{b,2}}', the one array of two dimensions that is of common use.
func readRowsOfTwo(text string) (pairs []pgarray.Element, err error) {
	rest, more := strings.CutPrefix(strings.TrimSpace(text), "{")
	for more {
		size := rowSize(rest)
		row, err := pgarray.Parse(rest[:size])
		if errors.Is(err, pgarray.ErrDimensions) || err == nil && len(row) != 2 {
			return nil, errNotPairs
		}
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, row...)
		rest, more = strings.CutPrefix(strings.TrimSpace(rest[size:]), ",")
	}
	if rest != "}" {
		return nil, pgarray.ErrDimensions
	}
	return pairs, nil
}

// rowSize returns the length of text up to its first closing brace that is not quoted.
func rowSize(text string) int {
	inQuotes := false
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case c == '\\':
			at++
		case c == '"':
			inQuotes = !inQuotes
		case c == '}' && !inQuotes:
			return at + 1
		}
	}
	return len(text)
}
