package vtab

import (
	"cmp"
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// pg_shortcut(input..., expression) is the expression's value, or NULL if the shortcut gives up.
// A value that is itself NULL is given as x'00'.
//
//	SELECT pg_shortcut('{"a": [5]}', 'jsonb_get(jsonb_get(c1, ''a''), 0)');  -- 5
//
// Where it gives up may change in any release, so nothing that is stored may call it.
var takeShortcut = scalarFunction{
	signature: signature{Name: shortcut.Function, Args: []string{"input", "expression"}, Variadic: true},
	Flags:     bridge.Deterministic | bridge.DirectOnly | bridge.ReadsSubtypes | bridge.SetsSubtype,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		inputs := args[:len(args)-1]
		program, err := w.shortcutIn(&args[len(inputs)])
		if err != nil || program.Inputs() != len(inputs) {
			return err
		}
		for i := range inputs {
			bind(program, i, &inputs[i])
		}
		switch v := program.Result(0); {
		case v == nil:
		case v.Storage == builtin.StoredNull:
			result.SetBlob(shortcut.Null)
		default:
			setResult(&result.Texts, result.Value, v)
		}
		return nil
	},
}

// pg_chain(doc, expression) is pg_shortcut for getters alone, which need nothing to fall back on.
//
//	SELECT pg_chain('{"a": [5]}', 'jsonb_get(jsonb_get(c1, ''a''), 1)');  -- NULL
var followChain = scalarFunction{
	signature: signature{Name: shortcut.Chain, Args: []string{"doc", "expression"}},
	Flags:     bridge.Deterministic | bridge.DirectOnly | bridge.SetsSubtype,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		program, err := w.shortcutIn(&args[1])
		if err != nil {
			return err
		}
		if getter, _ := program.Failure(); getter == "" || program.Inputs() != 1 {
			return sqlstate.InvalidParameter.Errorf("the expression is not a chain of getters")
		}
		bind(program, 0, &args[0])
		v := program.Result(0)
		if v == nil {
			return bridge.Blame(program.Failure())
		}
		setResult(&result.Texts, result.Value, v)
		return nil
	},
}

// pg_marked_json(value) gives text the subtype of JSON, which a column loses on its way through a sort.
var markJSON = scalarFunction{
	signature: signature{Name: shortcut.Marker, Args: []string{"value"}},
	Flags:     bridge.Deterministic | bridge.DirectOnly | bridge.SetsSubtype,
	Call: func(_ *workspace, args []bridge.Value, result *bridge.Result) error {
		switch arg := &args[0]; arg.Kind() {
		case bridge.Text:
			result.SetText(arg.Bytes(), subtypeJSON)
		case bridge.Integer, bridge.Real:
			*result.Value = *arg
		}
		return nil
	},
}

func (w *workspace) shortcutIn(expression *bridge.Value) (*shortcut.Program, error) {
	return w.shortcuts.get(expression.Bytes(), func(text string) (*shortcut.Program, error) { return w.compileShortcut(text) })
}

func (w *workspace) compileShortcut(expressions ...string) (*shortcut.Program, error) {
	w.shortcutHost.Memo, w.shortcutHost.Budget = &w.memo, w.refill
	w.shortcutHost.LimitsSteps = func() bool { return w.settings.maxSteps != 0 }
	w.shortcutHost.MaxRows = func() int64 { return cmp.Or(w.settings.maxExpansion, math.MaxInt64) }
	return shortcut.Compile(&w.shortcutHost, expressions...)
}

func bind(program *shortcut.Program, i int, from *bridge.Value) {
	arg := shortcut.Argument{Storage: builtin.Storage(from.Kind())}
	switch from.Kind() {
	case bridge.Integer:
		arg.Int = from.Int()
	case bridge.Real:
		arg.Float = from.Float()
	default:
		arg.Bytes, arg.IsJSON = from.Bytes(), from.Subtype() == subtypeJSON
	}
	program.Bind(i, &arg)
}

// setResult hands a shortcut's result to SQLite. A blob becomes NULL, which has SQLite evaluate the expression itself.
func setResult(texts *bridge.Texts, into *bridge.Value, v *shortcut.Slot) {
	switch {
	case v.Storage == builtin.StoredInteger:
		into.SetInt(v.Int)
	case v.Storage == builtin.StoredReal:
		into.SetFloat(v.Float)
	case v.Storage != builtin.StoredText:
		into.SetNull()
	case v.IsJSON:
		texts.Set(into, v.Bytes, subtypeJSON)
	default:
		texts.Set(into, v.Bytes, 0)
	}
}
