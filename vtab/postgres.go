package vtab

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file has PostgreSQL's scalar functions that ask about a document, and those behind its operators.

// question is a function of a document and further arguments. It is NULL if any of them is.
func question(name string, args []string, answer func(w *workspace, doc jsonb.Value, args []bridge.Value, result *bridge.Result) error) scalarFunction {
	call := func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if anyNull(args) {
			return nil
		}
		doc, err := w.document(&args[0])
		if err == nil {
			err = answer(w, doc, args[1:], result)
		}
		return cmp.Or(doc.Err(), err)
	}
	return scalarFunction{signature{Name: name, Args: append([]string{"doc"}, args...)}, pure | bridge.SetsSubtype, call}
}

// jsonb_typeof(doc) names the kind of a value.
//
//	SELECT jsonb_typeof('[1]');  -- array
var typeOf = question("jsonb_typeof", nil, func(_ *workspace, doc jsonb.Value, _ []bridge.Value, result *bridge.Result) error {
	result.SetText(doc.Kind().String(), 0)
	return nil
})

// jsonb_array_length(doc) counts an array's elements.
//
//	SELECT jsonb_array_length('[1, [2, 3]]');  -- 2
var arrayLength = question("jsonb_array_length", nil, func(_ *workspace, doc jsonb.Value, _ []bridge.Value, result *bridge.Result) error {
	if doc.Kind() != jsonb.Array {
		return sqlstate.InvalidParameter.Errorf("the value is a JSON %s, not an array; check jsonb_typeof first", doc.Kind())
	}
	result.Value.SetInt(int64(doc.Len()))
	return nil
})

// jsonb_contains(doc, other) is doc @> other, jsonb_contained is <@,
// and jsonb_compare gives -1, 0 or 1 in PostgreSQL's order of values.
//
//	SELECT jsonb_contains('{"a": [1, 2]}', '{"a": [2]}');  -- 1
var (
	contains  = relation("jsonb_contains", func(w *workspace, a, b jsonb.Value) (int, error) { return w.contains(a, b) })
	contained = relation("jsonb_contained", func(w *workspace, a, b jsonb.Value) (int, error) { return w.contains(b, a) })
	compare   = relation("jsonb_compare", func(_ *workspace, a, b jsonb.Value) (int, error) { return jsonop.Compare(a, b), nil })
)

func relation(name string, relate func(w *workspace, a, b jsonb.Value) (int, error)) scalarFunction {
	return question(name, []string{"other"}, func(w *workspace, doc jsonb.Value, args []bridge.Value, result *bridge.Result) error {
		other, err := w.secondDocument("second argument", &args[0])
		if err != nil {
			return err
		}
		answer, err := relate(w, doc, other)
		result.Value.SetInt(int64(answer))
		return err
	})
}

func (w *workspace) contains(whole, part jsonb.Value) (int, error) {
	found, err := jsonop.Contains(whole, part, w.refill(whole))
	return int(bit(found)), err
}

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// jsonb_exists(doc, key) is doc ? key; jsonb_exists_any(doc, keys) is ?|, and jsonb_exists_all is ?&.
//
//	SELECT jsonb_exists_any('{"a": 1}', '{a,b}');  -- 1
var (
	exists = question("jsonb_exists", []string{"key"}, func(_ *workspace, doc jsonb.Value, args []bridge.Value, result *bridge.Result) error {
		result.Value.SetInt(int64(jsonop.CountPresent(doc, []string{textOf(&args[0])})))
		return nil
	})
	existsAny = existence("jsonb_exists_any", func(present, _ int) bool { return present > 0 })
	existsAll = existence("jsonb_exists_all", func(present, all int) bool { return present == all })
)

func existence(name string, enough func(present, all int) bool) scalarFunction {
	return question(name, []string{"keys"}, func(w *workspace, doc jsonb.Value, args []bridge.Value, result *bridge.Result) error {
		keys, err := w.keyLists.get(textOf(&args[0]), jsonop.ParseKeys)
		result.Value.SetInt(bit(enough(jsonop.CountPresent(doc, keys.Texts), len(keys.Texts))))
		return err
	})
}

// getter is a function that picks a value out of a document, and its _text form.
type getter struct {
	name, arg string
	variadic  bool
	pick      func(w *workspace, doc jsonb.Value, args []bridge.Value) (jsonb.Value, error)
}

// jsonb_get(doc, key) is PostgreSQL's ->: text is a key, and an integer an index.
//
//	SELECT jsonb_get('["a", "b"]', -1), jsonb_get_text('{"on": true}', 'on');  -- "b", true
var get = getter{name: "jsonb_get", arg: "key", pick: func(_ *workspace, doc jsonb.Value, args []bridge.Value) (jsonb.Value, error) {
	if args[0].Kind() != bridge.Integer {
		return doc.Lookup(textOf(&args[0])), nil
	}
	if index := args[0].Int(); !doc.IsContainer() && (index == 0 || index == -1) {
		return doc, nil // PostgreSQL stores a lone scalar as an array of one, and it shows
	}
	return jsonop.Element(doc, args[0].Int()), nil
}}

// jsonb_get_path(doc, keys) is #>.
//
//	SELECT jsonb_get_path('{"a": [5, 6]}', '{a,1}');  -- 6
var getPath = getter{name: "jsonb_get_path", arg: "keys", pick: func(w *workspace, doc jsonb.Value, args []bridge.Value) (jsonb.Value, error) {
	keys, err := w.keyLists.get(textOf(&args[0]), jsonop.ParseKeys)
	if keys.HasNull {
		return jsonb.Value{}, err
	}
	for _, key := range keys.Texts {
		doc = jsonop.Follow(doc, key)
	}
	return doc, err
}}

// jsonb_extract_path(doc, key...) is the same with a key in each argument.
//
//	SELECT jsonb_extract_path('{"a": [5, 6]}', 'a', '1');  -- 6
var extractPath = getter{"jsonb_extract_path", "key", true, func(_ *workspace, doc jsonb.Value, args []bridge.Value) (jsonb.Value, error) {
	for i := range args {
		doc = jsonop.Follow(doc, textOf(&args[i]))
	}
	return doc, nil
}}

func (g getter) register(s *Session) error {
	return s.Register(g.form("", (*workspace).setJSON), g.form("_text", (*workspace).setText))
}

func (g getter) form(suffix string, set func(*workspace, *bridge.Texts, *bridge.Value, jsonb.Value)) scalarFunction {
	f := question(g.name+suffix, []string{g.arg}, func(w *workspace, doc jsonb.Value, args []bridge.Value, result *bridge.Result) error {
		picked, err := g.pick(w, doc, args)
		set(w, &result.Texts, result.Value, picked)
		return err
	})
	f.Variadic = g.variadic
	return f
}
