package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/exactsum"
)

// These keep SUM, TOTAL and AVG in a materialized view. They are part of its stored format.

// jsonb_stream_sum(number) is the aggregate that gives an exact sum, as text.
var matviewSum = aggregateFunction{
	signature{Name: "jsonb_stream_sum", Args: []string{"number"}}, pure,
	func(*workspace) bridge.Aggregate { return &sumAggregate{} },
}

type sumAggregate struct{ exactsum.Sum }

func (a *sumAggregate) Step(args []bridge.Value) error {
	addNumber(&a.Sum, &args[0])
	return nil
}

func (a *sumAggregate) Final(result *bridge.Result) error {
	result.SetText(a.String(), 0)
	return nil
}

func addNumber(sum *exactsum.Sum, arg *bridge.Value) {
	if arg.Kind() == bridge.Integer {
		sum.AddInt(arg.Int())
	} else if arg.Kind() == bridge.Real {
		sum.AddFloat(arg.Float())
	}
}

// sumOf reads an exact sum, a lone number, or NULL for none.
func sumOf(arg *bridge.Value) (*exactsum.Sum, error) {
	if arg.Kind() == bridge.Text {
		return exactsum.Parse(arg.Bytes())
	}
	sum := new(exactsum.Sum)
	addNumber(sum, arg)
	return sum, nil
}

// jsonb_stream_add(sum, other, sign) gives sum plus other, or with a sign of -1, sum minus other.
var matviewAdd = scalarFunction{
	signature: signature{Name: "jsonb_stream_add", Args: []string{"sum", "other", "sign"}},
	Flags:     pure,
	Call: func(_ *workspace, args []bridge.Value, result *bridge.Result) error {
		sum, err := sumOf(&args[0])
		if err != nil {
			return err
		}
		other, err := sumOf(&args[1])
		if err == nil {
			sum.Merge(other, numberOf(&args[2]) < 0)
			result.SetText(sum.String(), 0)
		}
		return err
	},
}

// jsonb_stream_result(sum, function) is what SQLite's sum, total or avg gives for those numbers.
var matviewResult = scalarFunction{
	signature: signature{Name: "jsonb_stream_result", Args: []string{"sum", "function"}},
	Flags:     pure,
	Call: func(_ *workspace, args []bridge.Value, result *bridge.Result) error {
		sum, err := sumOf(&args[0])
		switch function := args[1].Bytes(); {
		case err != nil, sum.Count() == 0 && function != "total":
		case function == "avg":
			result.Value.SetFloat(sum.Float() / float64(sum.Count()))
		case function == "sum" && sum.IsInteger():
			var n int64
			n, err = sum.Int()
			result.Value.SetInt(n)
		default:
			result.Value.SetFloat(sum.Float())
		}
		return err
	},
}
