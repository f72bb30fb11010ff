package builtin

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// A body that fails on its samples has not had its result checked. If a new one does, give it samples below.
func TestEveryBodyGivesAResultForItsSamples(t *testing.T) {
	for _, f := range All() {
		if !hasBody(f) {
			continue
		}
		var failures []error
		givesResult := func(arguments int) bool {
			c, err := tryBody(f, arguments)
			failures = append(failures, err)
			return err == nil && c.result.storage != StoredNull
		}
		if !slices.ContainsFunc(argumentCounts(f), givesResult) {
			t.Errorf("%s (%s) gives no result: %v", f.Signature, f.Native, errors.Join(failures...))
		}
	}
}

var samplesByType = map[Type]any{
	Any: 1, Boolean: 1, Smallint: 1, Int: 1, Bigint: 1, Real: 0.5, Double: 0.5, Numeric: "1.5",
	Text: "1", Blob: "1", JSON: "[[1, 1], [1, 1]]", JSONB: "[[1, 1], [1, 1]]", JSONPath: "1 == 1",
	Date: "2024-01-31", Time: "10:00:00", Interval: "1 hour",
}

// samplesByName is for the parameters that need more than a value of the right type.
var samplesByName = map[string]any{
	"type": "timestamp", "flags": "i", "operator": "=", "encoding": "UTF8", "kind": "value", "format": "9",
	"field": "day", "template": "YYYY", "escape": "#", "tally": "1 1 0 0 0 0:1", "vars": "{}", "high": 2, "base": 2,
}

const sampleTime = "2024-01-31 10:00:00"

// samplesByNative has the first arguments of the functions that the other samples do not suit.
var samplesByNative = map[string][]any{
	"pg_text_to_array": {"int", "{1}"}, "pg_array_cast": {"int", "text", "{1}"}, "pg_json_to_array": {"int", "[1]"},
	"pg_array_to_string": {"{NULL}"}, "pg_encode": {"1", "hex"}, "pg_decode": {"31", "hex"},
	"jsonb_cast": {1, "INT"}, "pg_jsonb_numeric": {"1"}, "pg_sqlite_math": {"log"},
	"pg_variadic_jsonb_build_object": {"[1, 1]"}, "pg_variadic_json_build_object": {"[1, 1]"},
	"pg_uuid": {"a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"},
	"pg_date": {sampleTime}, "pg_time": {sampleTime}, "pg_timetz": {sampleTime},
	"pg_timestamp": {sampleTime}, "pg_timestamptz": {sampleTime},
}

func sampleArguments(f *Function, arguments int) (args []datum) {
	if f.TakesType {
		args = append(args, textDatum("int"))
	}
	for i := range arguments {
		param := f.Param(i)
		sample := samplesByType[param.Type]
		switch own := samplesByNative[f.Native]; {
		case i < len(own):
			sample = own[i]
		case param.Type.IsArray():
			sample = "{1,1}"
		case samplesByName[param.Name] != nil:
			sample = samplesByName[param.Name]
		case param.Type == Any && f.Params[0].Name == "type":
			sample = sampleTime
		}
		switch sample := sample.(type) {
		case int:
			args = append(args, datum{storage: StoredInteger, integer: int64(sample)})
		case float64:
			args = append(args, datum{storage: StoredReal, real: sample})
		case string:
			args = append(args, textDatum(sample))
		default:
			panic("no sample of " + param.Type.String())
		}
	}
	return args
}

// faultsOfBody calls a body with each number of arguments that its signature allows.
func faultsOfBody(f *Function) (faults []string) {
	storageNames := [...]string{"NULL", "INTEGER", "REAL", "TEXT", "BLOB"}
	for _, arguments := range argumentCounts(f) {
		c, err := tryBody(f, arguments)
		result := f.Result
		if f.Class == Table {
			result = f.Columns[0].Type
		}
		switch unread := slices.Index(c.isRead, false); {
		case errors.Is(err, errPanic):
			faults = append(faults, fmt.Sprintf("panics with %d arguments: %v", arguments, err))
		case c.readsZone && f.Volatility == Immutable:
			faults = append(faults, "is Immutable, but reads the time zone")
		case err != nil || c.result.storage == StoredNull:
		case !canStore(c.result.storage, result):
			faults = append(faults, "gives "+storageNames[c.result.storage])
		case unread >= 0:
			faults = append(faults, fmt.Sprintf("never reads argument %d", unread+1))
		}
	}
	return faults
}

// canStore reports whether an ordinary value of a type may have a storage class.
func canStore(storage Storage, t Type) bool {
	switch t.Family {
	case sqltype.Unknown:
		return true
	case sqltype.Integer, sqltype.Boolean:
		return storage == StoredInteger
	case sqltype.Float:
		return storage == StoredReal
	case sqltype.Blob:
		return storage == StoredBlob
	case sqltype.Decimal:
		return storage == StoredInteger || storage == StoredText
	}
	return storage == StoredText
}

var errPanic = errors.New("panic")

// tryBody runs a scalar function, an aggregate until it has a result, or a table function as far as its first row.
func tryBody(f *Function, arguments int) (c *watchedCall, err error) {
	c = &watchedCall{innerCall: innerCall{args: sampleArguments(f, arguments)}}
	c.isRead = make([]bool, len(c.args))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errPanic, cause)
		}
	}()
	switch {
	case f.Eval != nil:
		return c, f.Eval(c)
	case f.NewAccumulator != nil:
		state := f.NewAccumulator()
		for rows := 0; rows < 2 && err == nil && c.result.storage == StoredNull; rows++ { // a variance needs two
			err = errors.Join(state.Add(c), state.Result(c))
		}
		return c, err
	}
	next, err := f.Rows(c)
	if err == nil {
		_, err = next(c)
	}
	return c, err
}

// watchedCall notes what a body reads.
type watchedCall struct {
	innerCall
	isRead    []bool
	readsZone bool
}

func (c *watchedCall) read(i int) int {
	c.isRead[i] = true
	return i
}

func (c *watchedCall) Storage(i int) Storage           { return c.innerCall.Storage(c.read(i)) }
func (c *watchedCall) Int(i int) int64                 { return c.innerCall.Int(c.read(i)) }
func (c *watchedCall) Float(i int) float64             { return c.innerCall.Float(c.read(i)) }
func (c *watchedCall) Text(i int) string               { return c.innerCall.Text(c.read(i)) }
func (c *watchedCall) Bool(i int) (bool, error)        { return c.innerCall.Bool(c.read(i)) }
func (c *watchedCall) JSON(i int) (jsonb.Value, error) { return c.innerCall.JSON(c.read(i)) }

func (c *watchedCall) WrittenJSON(i int) (string, jsonb.Value, error) {
	return c.innerCall.WrittenJSON(c.read(i))
}

func (c *watchedCall) Zone() *time.Location {
	c.readsZone = true
	return time.UTC
}

func (c *watchedCall) Budget(root jsonb.Value) *jsonpath.Budget {
	budget := new(jsonpath.Budget)
	budget.Refill(root)
	return budget
}
