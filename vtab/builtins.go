package vtab

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// builtins are the functions that package builtin implements in its own table.
type builtins struct{}

func (builtins) definitions() []definition {
	var families []family
	for _, f := range builtin.All() {
		if f.Eval != nil {
			families = append(families, promising{scalarOf(f), promisesOf(f)})
		}
		if f.NewAccumulator != nil {
			families = append(families, &accumulating{f, signatureOf(f)})
		}
	}
	return append(definitionsOf(families...), definitionsOf(builtinTables...)...)
}

func promisesOf(f *builtin.Function) bridge.Promises {
	promises := bridge.Promises{FollowsPath: f.Has(builtin.FollowsPath)}
	if f.KeepsIntegers > 0 {
		promises.LargestKept = int64(math.MaxInt64) >> (64 - f.KeepsIntegers)
	}
	return promises
}

// signatureNamed returns the signature of a function that package builtin declares, and whose body is here.
func signatureNamed(native string) signature {
	return signatureOf(builtin.Usual(builtin.LookupNative(native)))
}

func signatureOf(f *builtin.Function) signature {
	sig := signature{Name: f.Native, Optional: len(f.Params) - f.Required(), Variadic: f.IsVariadic()}
	if f.TakesType {
		sig.Args = []string{"type"}
	}
	for _, param := range f.Params {
		sig.Args = append(sig.Args, param.Name)
	}
	return sig
}

func flagsOf(f *builtin.Function) bridge.Flags {
	flags := bridge.Innocuous
	if f.Volatility == builtin.Immutable {
		flags |= bridge.Deterministic
	}
	if f.Result.IsJSON() || f.MayGiveJSON {
		flags |= bridge.SetsSubtype
	}
	for _, param := range f.Params {
		if param.Converts && param.Type.IsJSON() {
			flags |= bridge.ReadsSubtypes
		}
	}
	return flags
}

func scalarOf(f *builtin.Function) scalarFunction {
	return scalarFunction{signatureOf(f), flagsOf(f), func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if !f.TakesNull && anyNull(args) {
			return nil
		}
		return w.runBuiltin(f, f.Eval, args, result)
	}}
}

func (w *workspace) runBuiltin(f *builtin.Function, run func(builtin.Call) error, args []bridge.Value, result *bridge.Result) error {
	c := &w.builtinCall
	c.workspace, c.function, c.args, c.result, c.first = w, f, args, result, jsonb.Value{}
	err := run(c)
	if damage := c.first.Err(); damage != nil {
		return damage
	}
	return err
}

// builtinCall implements [builtin.Call].
type builtinCall struct {
	*workspace
	function *builtin.Function
	args     []bridge.Value
	result   *bridge.Result

	first    jsonb.Value       // the first argument, once it has been read as a document
	others   []*jsonb.Document // by argument
	compiled []*cache[any]     // by function
	buffer   []byte
	printed  []byte // by WrittenJSON
	tools    *builtin.JSONTools
}

func (c *builtinCall) Len() int { return len(c.args) }

// Storage relies on the two packages numbering the classes alike.
func (c *builtinCall) Storage(i int) builtin.Storage { return builtin.Storage(c.args[i].Kind()) }

func (c *builtinCall) Int(i int) int64          { return c.args[i].Int() }
func (c *builtinCall) Float(i int) float64      { return numberOf(&c.args[i]) }
func (c *builtinCall) Text(i int) string        { return textOf(&c.args[i]) }
func (c *builtinCall) Bool(i int) (bool, error) { return booleanOf(&c.args[i]) }

// JSON checks a blob whole unless it is the first argument, so that no damage is left to find.
func (c *builtinCall) JSON(i int) (v jsonb.Value, err error) {
	if i == 0 {
		c.first, err = c.document(&c.args[0])
		return c.first, err
	}
	for len(c.others) <= i {
		c.others = append(c.others, new(jsonb.Document))
	}
	v, err = c.parse(c.others[i], nil, &c.args[i])
	if err = cmp.Or(err, v.Validate()); err != nil {
		return jsonb.Value{}, fmt.Errorf("argument %d: %w", i+1, err)
	}
	return v, nil
}

func (c *builtinCall) Cached(text string, compile func(string) (any, error)) (any, error) {
	if c.compiled == nil {
		c.compiled = make([]*cache[any], len(builtin.All()))
	}
	remembered := &c.compiled[c.function.Number]
	if *remembered == nil {
		*remembered = new(cache[any])
	}
	return (*remembered).get(text, compile)
}

func (c *builtinCall) Scratch() *[]byte                         { return &c.buffer }
func (c *builtinCall) Budget(root jsonb.Value) *jsonpath.Budget { return c.refill(root) }
func (c *builtinCall) CheckSize(size int) error                 { return c.checkResultSize(size) }
func (c *builtinCall) Zone() *time.Location                     { return c.settings.zone }

func (c *builtinCall) ReturnInt(n int64)        { c.result.Value.SetInt(n) }
func (c *builtinCall) ReturnFloat(f float64)    { c.result.Value.SetFloat(f) }
func (c *builtinCall) ReturnBool(b bool)        { c.result.Value.SetInt(bit(b)) }
func (c *builtinCall) ReturnBlob(bytes string)  { c.result.SetBlob(bytes) }
func (c *builtinCall) ReturnJSON(v jsonb.Value) { c.setJSON(&c.result.Texts, c.result.Value, v) }

func (c *builtinCall) ReturnText(text string)     { c.returnText(text, 0) }
func (c *builtinCall) ReturnJSONText(text string) { c.returnText(text, subtypeJSON) }

func (c *builtinCall) returnText(text string, subtype uint8) {
	c.largest = max(c.largest, len(text)) // it may be in a buffer of the tools
	c.result.SetText(text, subtype)
}

func (c *builtinCall) ReturnUnquoted(v jsonb.Value) { c.setText(&c.result.Texts, c.result.Value, v) }

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
