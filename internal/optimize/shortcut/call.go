package shortcut

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// call is the [builtin.Call] through which a step runs the same body that SQLite would call.
type call struct {
	program  *Program
	function *builtin.Function
	args     []*step
	result   *step
	// inPlace lets the function read JSON where it lies in its document.
	inPlace bool
	gaveUp  bool

	scratch   []byte
	documents []jsonb.Document // by argument, unless inPlace
	tools     *builtin.JSONTools
	cached    []cached
}

type cached struct {
	text  string
	value any
}

var errGaveUp = errors.New("the shortcut gave up")

func (p *Program) newCall(result *step, f *builtin.Function, args []*step) *call {
	return &call{
		program: p, function: f, args: args, result: result,
		inPlace: f.Keys != builtin.NoGetter || f.Has(builtin.ReadsByValue),
	}
}

func (c *call) run() bool {
	hasNull := false
	for _, arg := range c.args {
		if !arg.take() {
			return false
		}
		hasNull = hasNull || arg.isNull()
	}
	c.result.setNull()
	if hasNull && !c.function.TakesNull {
		return true
	}
	c.gaveUp = false
	return c.program.check(c.function.Eval(c)) && !c.gaveUp
}

func (c *call) giveUp() error {
	c.gaveUp = true
	return errGaveUp
}

func (c *call) Len() int                      { return len(c.args) }
func (c *call) Storage(i int) builtin.Storage { return c.args[i].Storage }
func (c *call) IsJSONText(i int) bool         { return c.Storage(i) == builtin.StoredText && c.args[i].IsJSON }

func (c *call) Int(i int) int64 {
	c.gaveUp = c.gaveUp || c.Storage(i) != builtin.StoredInteger
	return c.args[i].Int
}

func (c *call) Float(i int) float64 {
	f, _ := c.args[i].asFloat()
	c.gaveUp = c.gaveUp || c.Storage(i) != builtin.StoredInteger && c.Storage(i) != builtin.StoredReal
	return f
}

func (c *call) Text(i int) string {
	switch arg := c.args[i]; arg.Storage {
	case builtin.StoredNull:
		return ""
	case builtin.StoredInteger:
		return strconv.FormatInt(arg.Int, 10)
	case builtin.StoredReal:
		c.gaveUp = c.gaveUp || !c.program.parse(arg)
		return arg.json.NumberText()
	default:
		arg.print()
		return arg.Bytes
	}
}

func (c *call) Bool(i int) (bool, error) {
	if c.Storage(i) != builtin.StoredInteger {
		return false, c.giveUp()
	}
	return c.Int(i) != 0, nil
}

func (c *call) JSON(i int) (jsonb.Value, error) {
	arg := c.args[i]
	if !c.inPlace && arg.Storage == builtin.StoredText && arg.clock != &c.program.parameters {
		return c.parseAfresh(i)
	}
	if !c.program.parse(arg) {
		return jsonb.Value{}, c.program.err
	}
	if i > 0 && arg.clock != &c.program.parameters {
		return arg.json, arg.json.Validate()
	}
	return arg.json, nil
}

func (c *call) parseAfresh(i int) (jsonb.Value, error) {
	if c.documents == nil {
		c.documents = make([]jsonb.Document, len(c.args))
	}
	return c.documents[i].ParseText(c.Text(i))
}

func (c *call) WrittenJSON(i int) (text string, root jsonb.Value, err error) {
	if c.Storage(i) != builtin.StoredText || strings.HasPrefix(c.Text(i), "\uFEFF") {
		return "", root, c.giveUp()
	}
	root, err = c.parseAfresh(i)
	return c.Text(i), root, err
}

func (c *call) JSONTools() *builtin.JSONTools {
	if c.tools == nil {
		c.tools = new(builtin.JSONTools)
	}
	return c.tools
}

func (c *call) Cached(text string, compile func(string) (any, error)) (any, error) {
	const most = 4
	for i := range c.cached {
		if c.cached[i].text == text {
			return c.cached[i].value, nil
		}
	}
	text = strings.Clone(text)
	value, err := compile(text)
	if err == nil {
		c.cached = slices.Insert(c.cached[:min(len(c.cached), most-1)], 0, cached{text, value})
	}
	return value, err
}

func (c *call) Scratch() *[]byte                         { return &c.scratch }
func (c *call) Budget(root jsonb.Value) *jsonpath.Budget { return c.program.host.Budget(root) }

func (c *call) CheckSize(size int) error {
	if size > maxText {
		return c.giveUp()
	}
	return nil
}

func (c *call) Zone() *time.Location {
	c.gaveUp = true
	return time.UTC
}

func (c *call) ReturnInt(n int64) { c.result.setInt(n) }
func (c *call) ReturnBool(b bool) { c.result.setBool(b) }

func (c *call) ReturnFloat(f float64) {
	c.result.setFloat(f)
	c.gaveUp = c.gaveUp || math.IsNaN(f)
}

func (c *call) ReturnText(text string)     { c.returnCopy(text, false) }
func (c *call) ReturnJSONText(text string) { c.returnCopy(text, true) }

func (c *call) ReturnBlob(bytes string) {
	c.returnCopy(bytes, false)
	c.result.Storage = builtin.StoredBlob
}

// returnCopy copies, because a function may use its buffers again after it has given its result.
func (c *call) returnCopy(text string, isJSON bool) {
	c.program.noteSize(len(text))
	c.result.buffer = append(c.result.buffer[:0], text...)
	c.result.setText(nocopy.String(c.result.buffer), isJSON)
}

func (c *call) ReturnJSON(v jsonb.Value) {
	c.result.setPart(v)
	if c.result.Storage == builtin.StoredText && !c.inPlace {
		c.result.print()
		c.ReturnJSONText(c.result.Bytes)
	}
}

func (c *call) ReturnUnquoted(v jsonb.Value) {
	if v.Kind() <= jsonb.Null {
		c.result.setNull()
	} else {
		c.ReturnText(v.Unquoted(&c.result.buffer))
	}
}
