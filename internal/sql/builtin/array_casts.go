package builtin

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These make arrays from other values, and other values from arrays.
//
//	SELECT ARRAY[1, NULL], '{ 1.5, 2 }'::numeric[]::int[], to_jsonb(ARRAY['a b']);  -- {1,NULL}, {2,2}, ["a b"]
//	SELECT string_to_array('a,b', ','), array_to_string(ARRAY[1, 2], '-');          -- {a,b}, 1-2
var arrayCasts = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "pg_array(element T = NULL...) T[]", TakesType: true,
		TakesNull: true, Eval: typed(arrayOf),
	},
	{Signature: "pg_text_to_array(type text, text text, modifier int = 0...) any", Eval: typed(textToArray)},
	{
		Signature: "pg_array_cast(to text, from text, array any, modifier int = 0...) any",
		Eval:      typed(castArray),
	},

	{
		Signature: "array_to_json(array T[], pretty boolean = 0) json", TakesType: true,
		Native: "pg_array_to_json", Eval: typed(arrayToJSON),
	},
	{Signature: "pg_json_to_array(type text, doc jsonb) any", Eval: typed(jsonToArray)},

	{
		Signature: "array_to_string(array T[], delimiter text, null_string text = NULL) text",
		Native:    "pg_array_to_string", TakesNull: true, Eval: arrayToString,
	},
	{
		Signature: "string_to_array(string text, delimiter text, null_string text = NULL) text[]",
		Native:    "pg_string_to_array", TakesNull: true, Eval: stringToArray,
	},
}}

func arrayOf(c Call, e *elements) error {
	values := make([]datum, c.Len()-1)
	for i := range values {
		values[i] = datumArg(c, 1+i)
	}
	return returnMapped(c, slices.Values(values), e.write)
}

func textToArray(c Call, to *elements) error {
	return convertArray(c, 1, &elements{elementType: elementTypes()[Text.String()]}, to)
}

func castArray(c Call, to *elements) error {
	from, err := elementsNamed(c, 1)
	if err != nil {
		return err
	}
	return convertArray(c, 2, from, to)
}

// convertArray casts each element of an argument. Those after it are the modifiers of the new type.
func convertArray(c Call, at int, from, to *elements) error {
	if from.Type == Any {
		from.elementType = elementTypes()[Text.String()]
	}
	steps, err := castBetween(from.elementType, to.elementType)
	if err != nil {
		return err
	}
	if c.Len() > at+1 {
		fit := step{eval: total2(pgtext.Left)}
		if len(to.fromText) > 0 {
			fit = to.fromText[len(to.fromText)-1]
		}
		for i := at + 1; i < c.Len(); i++ {
			fit.after = append(fit.after, datumArg(c, i))
		}
		steps = append(slices.Clip(steps), fit)
	}
	array := pgarray.NewReader(c.Text(at))
	err = returnMapped(c, array.All, func(element pgarray.Element) (pgarray.Element, error) {
		d, err := from.read(element)
		if err == nil {
			d, err = to.inner.convert(steps, d)
		}
		if err != nil {
			return element, err
		}
		return to.write(d)
	})
	return cmp.Or(err, array.Err())
}

func castBetween(from, to *elementType) (conversion, error) {
	switch {
	case from == to:
		return nil, nil
	case from.Type == Text:
		return to.fromText, nil
	case to.Type == Text:
		return from.toText, nil
	case from.Family == sqltype.Integer && to.Type == Double:
		return to.fromText, nil // the cast itself is SQLite's
	}
	steps, found := overloadFor("::", from.Type, to.Type).conversion()
	if !found {
		return nil, sqlstate.FeatureNotSupported.Errorf(
			"a cast from %s[] to %s[] is not supported; go by way of text[]", from.Type, to.Type)
	}
	return steps, nil
}

func arrayToJSON(c Call, e *elements) error {
	array, err := arrayArg(c, 1)
	pretty, prettyErr := optionalArg(c, 2, false)
	if err = cmp.Or(err, prettyErr); err != nil {
		return err
	}
	text := []byte("[")
	for i, element := range array {
		if i > 0 && pretty {
			text = append(text, ",\n "...)
		} else if i > 0 {
			text = append(text, ',')
		}
		text, err = e.appendJSON(text, element)
		if err = cmp.Or(err, c.CheckSize(len(text))); err != nil {
			return err
		}
	}
	c.ReturnJSONText(string(append(text, ']')))
	return nil
}

func (e *elements) appendJSON(text []byte, element pgarray.Element) ([]byte, error) {
	d, err := e.read(element)
	switch {
	case err != nil:
		return nil, err
	case element.IsNull:
		return append(text, "null"...), nil
	case e.toJSON != nil:
		d, err = e.inner.convert(e.toJSON, d)
		return append(text, d.String()...), err
	case e.Type == Boolean || e.IsJSON() || e.IsNumber():
		d, err = e.inner.convert(e.toText, d)
		if !e.IsNumber() || !strings.ContainsAny(d.text, "NI") { // JSON has no NaN or Infinity
			return append(text, d.String()...), err
		}
	case !utf8.ValidString(element.Text):
		return nil, sqlstate.InvalidCharacter.Errorf("the text is not valid UTF-8")
	}
	return jsonb.AppendQuoted(text, d.String()), err
}

// jsonToArray is for a column of jsonb_to_record that is an array. A JSON string holds the text of one.
func jsonToArray(c Call, e *elements) error {
	doc, err := c.JSON(1)
	var array []pgarray.Element
	switch kind := doc.Kind(); {
	case err != nil || kind == jsonb.Null:
		return err
	case kind == jsonb.String:
		array, err = pgarray.Parse(doc.Text())
	case kind == jsonb.Array:
		array, err = e.textsOf(doc)
	default:
		err = sqlstate.InvalidText.Errorf("a JSON %s cannot become an array", kind)
	}
	if err != nil {
		return err
	}
	return returnMapped(c, slices.Values(array), func(element pgarray.Element) (pgarray.Element, error) {
		d, err := e.read(element)
		if err != nil {
			return element, err
		}
		return e.write(d)
	})
}

func (e *elements) textsOf(list jsonb.Value) (array []pgarray.Element, err error) {
	items, printed := list.Elements(), elementTypes()[JSONB.String()].toText
	for item := items.Next(); item.Exists() && err == nil; item = items.Next() {
		var d datum
		switch kind := item.Kind(); {
		case kind == jsonb.Array && len(array) == 0:
			return nil, pgarray.ErrDimensions
		case len(array) == pgarray.MaxLength:
			return nil, pgarray.ErrTooLong
		case kind == jsonb.String && !e.IsJSON():
			d = textDatum(item.Text())
		case kind != jsonb.Null:
			d, err = e.inner.convert(printed, textDatum(item.String()))
		}
		array = append(array, pgarray.Element{Text: d.text, IsNull: d.storage == StoredNull})
	}
	return array, err
}

func isGiven(c Call, i int) bool { return i < c.Len() && c.Storage(i) != StoredNull }

func arrayToString(c Call) error {
	array, err := arrayArg(c, 0)
	if err != nil || !isGiven(c, 0) || !isGiven(c, 1) {
		return err
	}
	var texts []string
	for _, element := range array {
		if !element.IsNull {
			texts = append(texts, element.Text)
		} else if isGiven(c, 2) {
			texts = append(texts, c.Text(2))
		}
	}
	return returnJoined(c, texts, c.Text(1))
}

// stringToArray gives each character for a NULL delimiter, and the whole text for an empty one.
func stringToArray(c Call) error {
	if !isGiven(c, 0) {
		return nil
	}
	text := c.Text(0)
	fields := strings.SplitSeq(text, c.Text(1))
	if text == "" {
		fields = slices.Values([]string{})
	} else if isGiven(c, 1) && c.Text(1) == "" {
		fields = slices.Values([]string{text})
	}
	var array pgarray.Builder
	for field := range fields {
		array.Add(pgarray.Element{Text: field, IsNull: isGiven(c, 2) && field == c.Text(2)})
	}
	return returnSized(c, array.Size(), array.String)
}
