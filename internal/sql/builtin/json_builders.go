package builtin

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonbuild"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These make JSON of SQL values. As in SQLite's own, text is a string unless it comes
// straight from a JSON function, and a blob is JSONB. The compiler sees to the rest.
//
//	SELECT jsonb_build_object('a', 1, 'b', jsonb_build_array(NULL));  -- {"a":1,"b":[null]}
//	SELECT pg_json_build_object('a', 1, 'a', 2);                      -- {"a" : 1, "a" : 2}
//
// A name may end in _unique, which refuses a duplicate key, and in _strict, which leaves NULL out.
var jsonBuilders = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	[]Function{
		{
			Signature: "to_jsonb(value anyjson) jsonb", Also: "to_json row_to_json json_scalar", Insists: true, Eval: toJSONB,
			Traits: Cheap,
		},
		shape{layout: jsonbuild.MinifiedObject}.function("pg_json_row"),
	},
	inPostgres18(
		Function{
			Signature: "to_json(value anyjson) json", Also: "json_scalar", Native: "pg_to_json", Eval: toJSON,
			Traits: Cheap,
		},
		Function{Signature: "to_jsonb(value anyjson) jsonb", Native: "pg_to_json"},
	),
	builders("jsonb_build_array", jsonbuild.MinifiedArray), builders("json_build_array", jsonbuild.Array),
	builders("jsonb_build_object", jsonbuild.MinifiedObject), builders("json_build_object", jsonbuild.Object),
	builders("jsonb_agg", jsonbuild.MinifiedArray), builders("json_agg", jsonbuild.Array),
	builders("jsonb_object_agg", jsonbuild.MinifiedObject), builders("json_object_agg", jsonbuild.AggregatedObject),
	builders("json_rows_agg", jsonbuild.ArrayOfRows),
)}

// builders returns a function with each of its suffixes.
func builders(stem string, layout *jsonbuild.Layout) (functions []Function) {
	suffixes := []string{"", "_strict"}
	if layout.IsObject() {
		suffixes = append(suffixes, "_unique", "_unique_strict")
	}
	for _, suffix := range suffixes {
		s := shape{
			layout: layout, isJSONB: strings.HasPrefix(stem, "jsonb"),
			unique: strings.Contains(suffix, "unique"), strict: strings.Contains(suffix, "strict"),
		}
		functions = append(functions, s.overload(stem+suffix, strings.HasSuffix(stem, "_agg")))
	}
	return functions
}

// shape says how one function builds its array or object.
type shape struct {
	layout                  *jsonbuild.Layout
	isJSONB, unique, strict bool
}

func (s shape) overload(name string, isAggregate bool) Function {
	// Only the aggregates have suffixes in PostgreSQL. The others serve JSON_OBJECT and JSON_ARRAY.
	switch {
	case s.layout == jsonbuild.ArrayOfRows:
		return s.aggregate("pg_" + name)
	case !isAggregate && (s.unique || s.strict):
		return s.function("pg_" + name)
	}
	f := s.function(name)
	if isAggregate {
		f = s.aggregate(name)
	}
	f.Traits = s.traits(isAggregate)
	if s.isJSONB {
		f.Also, f.Insists = strings.Replace(name, "jsonb", "json", 1), true
	} else {
		f.Dialects, f.Native = onlyPostgres18, "pg_"+name
	}
	return f
}

// traits is for a function that users can call.
func (s shape) traits(isAggregate bool) Traits {
	switch isObject := s.layout.IsObject(); {
	case s.unique || s.strict || isAggregate && isObject:
		return 0
	case isAggregate:
		return BuildsArray
	case !s.isJSONB:
		return Cheap
	case isObject:
		return Cheap | BuildsObject
	}
	return Cheap | BuildsArray
}

func (s shape) function(name string) Function {
	return Function{
		Signature: name + "(value anyjson = NULL...) " + s.resultType(), TakesPairs: s.layout.IsObject(),
		Eval: s.build, TakesNull: true,
	}
}

func (s shape) aggregate(name string) Function {
	params := "(value anyjson) "
	if s.layout.IsObject() {
		params = "(key any, value anyjson) "
	}
	start := func() Accumulator { return &container{shape: s, list: jsonbuild.NewList(s.layout), readsOnce: true} }
	return Function{Signature: name + params + s.resultType(), NewAccumulator: start, TakesNull: true}
}

func (s shape) resultType() string {
	if s.isJSONB {
		return "jsonb"
	}
	return "json"
}

func toJSONB(c Call) error {
	v, err := ToJSON(c, 0)
	c.ReturnJSON(v)
	return err
}

func toJSON(c Call) (err error) {
	out := c.Scratch()
	*out, err = shape{}.appendValue((*out)[:0], c, 0)
	c.ReturnJSONText(nocopy.String(*out))
	return err
}

func (s shape) build(c Call) error {
	if s.layout.IsObject() && c.Len()%2 != 0 {
		return sqlstate.UndefinedFunction.Errorf("wrong number of arguments; give it (key, value, ...)")
	}
	built := s.start(c)
	if err := built.Add(c); err != nil {
		return err
	}
	return built.finish(c)
}

// appendValue appends an argument as JSON. The type json takes other JSON as it was written.
func (s shape) appendValue(dst []byte, c Call, i int) ([]byte, error) {
	if !s.isJSONB && (c.IsJSONText(i) || c.Storage(i) == StoredBlob) {
		text, _, err := c.WrittenJSON(i)
		return append(dst, text...), err
	}
	v, err := ToJSON(c, i)
	return v.AppendJSON(dst), err
}
