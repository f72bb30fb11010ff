package builtin

import (
	"cmp"
	"slices"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
)

// (a, b) OVERLAPS (c, d) is overlaps(a, b, c, d). A period holds its start but not its end.
var timeOverlaps = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	[]Function{
		{
			Signature: "pg_overlaps(type text, start any, end any, other_start any, other_end any) boolean",
			TakesNull: true, Eval: periodsOverlap,
		},
	},
	forTypes("time timetz timestamp timestamptz",
		Function{Signature: "overlaps({type}, {type}, {type}, {type}) boolean", SQL: "pg_overlaps('{type}', $1, $2, $3, $4)"},
	),
	forTypes("time timestamp timestamptz",
		Function{
			Signature: "overlaps({type}, interval, {type}, {type}) boolean",
			SQL:       "pg_overlaps('{type}', $1, pg_time_add('{type}', $1, $2), $3, $4)",
		},
		Function{
			Signature: "overlaps({type}, {type}, {type}, interval) boolean",
			SQL:       "pg_overlaps('{type}', $1, $2, $3, pg_time_add('{type}', $3, $4))",
		},
		Function{
			Signature: "overlaps({type}, interval, {type}, interval) boolean",
			SQL:       "pg_overlaps('{type}', $1, pg_time_add('{type}', $1, $2), $3, pg_time_add('{type}', $3, $4))",
		},
	),
)}

// period is those of two ends that are not NULL, in order.
type period []datetime.Value

func compareTimes(a, b datetime.Value) int { return datetime.Compare(a, b, time.UTC) }

func periodArguments(c Call, first int) (p period, _ error) {
	for i := first; i < first+2; i++ {
		if c.Storage(i) == StoredNull {
			continue
		}
		end, err := timeArgument(c, i)
		if err != nil {
			return nil, err
		}
		p = append(p, end)
	}
	slices.SortFunc(p, compareTimes)
	return p, nil
}

// periodsOverlap gives NULL where a missing end leaves the answer open.
func periodsOverlap(c Call) error {
	earlier, firstErr := periodArguments(c, 1)
	later, secondErr := periodArguments(c, 3)
	if len(earlier) == 0 || len(later) == 0 {
		return cmp.Or(firstErr, secondErr)
	}
	order := compareTimes(earlier[0], later[0])
	if order > 0 {
		earlier, later = later, earlier
	}
	switch {
	case order != 0 && len(earlier) == 2 && compareTimes(later[0], earlier[1]) < 0:
		c.ReturnBool(true)
	case len(earlier) == 2 && len(later) == 2:
		c.ReturnBool(order == 0)
	}
	return nil
}
