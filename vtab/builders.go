package vtab

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The functions here make JSON of SQL values. As in SQLite's own, text is a string unless it
// comes straight from a JSON function, and a blob is JSONB. The rewriter sees to the rest.
const builds = pure | bridge.ReadsSubtypes | bridge.SetsSubtype

// to_jsonb(value) is one value as JSON.
//
//	SELECT to_jsonb('a"b');  -- "a\"b"
var toJSONB = scalarFunction{
	signature: signature{Name: "to_jsonb", Args: []string{"value"}},
	Flags:     builds,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if args[0].Kind() == bridge.Null {
			return nil
		}
		v, err := w.fromSQL(&args[0])
		w.setJSON(&result.Texts, result.Value, v)
		return err
	},
}

// jsonb_build_array(value...) and jsonb_build_object(key, value...) gather their arguments,
// and the aggregates jsonb_agg(value) and jsonb_object_agg(key, value) those of every row.
//
//	SELECT jsonb_build_object('a', 1, 'b', jsonb_build_array(NULL));  -- {"a":1,"b":[null]}
var (
	buildArray      = builder("jsonb_build_array", '[', "value, ...")
	buildObject     = builder("jsonb_build_object", '{', "key, value, ...")
	arrayAggregate  = aggregator(signature{Name: "jsonb_agg", Args: []string{"value"}}, '[')
	objectAggregate = aggregator(signature{Name: "jsonb_object_agg", Args: []string{"key", "value"}}, '{')
)

func builder(name string, opener byte, usage string) scalarFunction {
	sig := signature{Name: name, Variadic: true, Usage: usage}
	return scalarFunction{sig, builds, func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if opener == '{' && len(args)%2 != 0 {
			return sig.misused()
		}
		c := container{w, append(w.built[:0], opener)}
		err := c.Step(args)
		if w.built = c.text; err != nil {
			return err
		}
		return c.finish(result)
	}}
}

func aggregator(sig signature, opener byte) aggregateFunction {
	return aggregateFunction{sig, builds, func(w *workspace) bridge.Aggregate { return &container{w, []byte{opener}} }}
}

// container is an array or an object in the making.
type container struct {
	*workspace
	text []byte
}

func (c *container) Step(args []bridge.Value) error {
	for i := range args {
		isKey, separator := c.text[0] == '{' && i%2 == 0, byte(',')
		v, err := c.fromSQL(&args[i])
		if isKey {
			if separator = ':'; args[i].Kind() == bridge.Null || v.IsContainer() {
				err = sqlstate.InvalidParameter.Errorf("a key must be text or a number, and not NULL")
			} else if v.Kind() != jsonb.String {
				v = jsonb.NewString(v.String())
			}
		}
		c.text = append(v.AppendJSON(c.text), separator)
		if err = cmp.Or(err, c.checkResultSize(len(c.text))); err != nil {
			return fmt.Errorf("argument %d: %w", i+1, err)
		}
	}
	return nil
}

// Final gives NULL for no rows, as PostgreSQL's aggregates do.
func (c *container) Final(result *bridge.Result) error {
	if len(c.text) == 1 {
		return nil
	}
	return c.finish(result)
}

// finish reads the text back, which merges duplicate keys and checks the depth.
func (c *container) finish(result *bridge.Result) error {
	closed := append(c.text[:max(len(c.text)-1, 1)], c.text[0]+2)
	c.largest = max(c.largest, len(closed))
	v, err := c.doc.ParseText(asString(closed))
	c.setJSON(&result.Texts, result.Value, v)
	return err
}

func (w *workspace) fromSQL(arg *bridge.Value) (jsonb.Value, error) {
	switch {
	case arg.Kind() == bridge.Null:
		return jsonb.NewNull(), nil
	case arg.Kind() != bridge.Text || arg.Subtype() == subtypeJSON:
		v, err := w.parse(&w.second, nil, arg)
		return v, cmp.Or(err, v.Validate())
	}
	return stringOf(arg)
}

func stringOf(arg *bridge.Value) (jsonb.Value, error) {
	if !utf8.ValidString(arg.Bytes()) {
		return jsonb.Value{}, sqlstate.InvalidCharacter.Errorf("the text is not valid UTF-8")
	}
	return jsonb.NewString(arg.Bytes()), nil
}
