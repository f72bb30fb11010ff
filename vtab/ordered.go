package vtab

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// pg_ordered(aggregate, order, argument..., key...) is aggregate(argument... ORDER BY key...), which SQLite
// parses only from 3.44. It keeps a group's rows, sorts them, and then hands them to that aggregate of ours.
//
//	SELECT pg_ordered('jsonb_agg', 'DESC', value, ordinality) FROM jsonb_array_elements('[7, 8]');  -- [8,7]
var orderedAggregate = aggregateFunction{
	signature: signatureNamed(builtin.Ordered),
	Flags:     pure | bridge.ReadsSubtypes | bridge.SetsSubtype,
	New:       func(w *workspace) bridge.Aggregate { return &orderedRows{workspace: w} },
}

// ordering is what the first two arguments of pg_ordered say.
type ordering struct {
	builtin.Order
	aggregate *accumulating
}

func parseOrdering(name, order string) (*ordering, error) {
	f := builtin.Implementation(name)
	if f == nil || f.NewAccumulator == nil {
		return nil, sqlstate.UndefinedFunction.Errorf("%s is not one of our aggregates", excerpt.Quoted(name))
	}
	parsed, err := builtin.ParseOrder(order)
	return &ordering{parsed, &accumulating{f, signatureOf(f)}}, err
}

type orderedRows struct {
	*workspace
	*ordering // nil until there is a row

	// cells has width values for each row: the aggregate's arguments, and then the keys.
	cells []bridge.Kept
	width int
	// seen keeps the memory of a DISTINCT aggregate in step with its values, however many rows repeat them.
	seen map[bridge.Kept]bool
}

func (a *orderedRows) Step(args []bridge.Value) error {
	row := args[2:]
	if a.ordering == nil {
		if err := a.start(textOf(&args[0]), textOf(&args[1]), len(row)); err != nil {
			return err
		}
	}
	first := row[0].Keep()
	if a.Distinct != nil {
		if a.seen[first] {
			return nil
		}
		a.seen[first] = true
	}
	a.cells = append(a.cells, first)
	for i := 1; i < len(row); i++ {
		a.cells = append(a.cells, row[i].Keep())
	}
	return nil
}

func (a *orderedRows) start(name, order string, width int) error {
	found, err := a.orderings.get(a.pairKey(name, order), func(string) (*ordering, error) {
		return parseOrdering(name, order)
	})
	if err != nil {
		return err
	}
	if !found.aggregate.signature.accepts(width - len(found.Keys)) {
		return found.aggregate.signature.misused()
	}
	a.ordering, a.width = found, width
	if a.Distinct != nil {
		a.seen = map[bridge.Kept]bool{}
	}
	return nil
}

func (a *orderedRows) Final(result *bridge.Result) error {
	if a.ordering == nil {
		return nil
	}
	defer runtime.KeepAlive(a.cells)
	inner := &accumulation{a.aggregate, a.workspace, a.aggregate.NewAccumulator()}
	args := make([]bridge.Value, a.width-len(a.Keys))
	for _, row := range a.sortedRows() {
		for i := range args {
			args[i] = a.cells[row+i].Value()
		}
		if err := inner.Step(args); err != nil {
			return fmt.Errorf("%s: %w", a.aggregate.Native, err)
		}
	}
	return inner.Final(result)
}

// sortedRows returns where each row starts in cells. As in SQLite, rows that
// tie stay in the order in which they came, and DISTINCT keeps the first of its kind.
func (a *orderedRows) sortedRows() []int {
	rows := make([]int, len(a.cells)/a.width)
	for i := range rows {
		rows[i] = i * a.width
	}
	if a.Distinct != nil {
		byValue := func(x, y int) int { return a.compareCells(x, y, a.Distinct) }
		slices.SortStableFunc(rows, byValue)
		rows = slices.CompactFunc(rows, func(x, y int) bool { return byValue(x, y) == 0 })
	}
	firstKey := a.width - len(a.Keys)
	slices.SortFunc(rows, func(x, y int) int {
		for i := range a.Keys {
			if order := a.compareCells(x+firstKey+i, y+firstKey+i, &a.Keys[i]); order != 0 {
				return order
			}
		}
		return cmp.Compare(x, y)
	})
	return rows
}

func (a *orderedRows) compareCells(i, j int, key *builtin.SortKey) int {
	x, y := a.cells[i].Value(), a.cells[j].Value()
	order := compareValues(&x, &y, key.Compare)
	isReversed := key.Descending
	if x.Kind() == bridge.Null || y.Kind() == bridge.Null {
		isReversed = key.NullsLast
	}
	if isReversed {
		return -order
	}
	return order
}

// compareValues has SQLite's order: NULL, then numbers by value, then text by its collation, then blobs.
func compareValues(x, y *bridge.Value, collation func(a, b string) int) int {
	switch kinds := [2]bridge.Kind{x.Kind(), y.Kind()}; kinds {
	case [2]bridge.Kind{bridge.Integer, bridge.Integer}:
		return cmp.Compare(x.Int(), y.Int())
	case [2]bridge.Kind{bridge.Real, bridge.Real}:
		return cmp.Compare(x.Float(), y.Float())
	case [2]bridge.Kind{bridge.Integer, bridge.Real}:
		return compareWithReal(x.Int(), y.Float())
	case [2]bridge.Kind{bridge.Real, bridge.Integer}:
		return -compareWithReal(y.Int(), x.Float())
	case [2]bridge.Kind{bridge.Text, bridge.Text}:
		return collation(x.Bytes(), y.Bytes())
	default:
		return cmp.Or(cmp.Compare(kinds[0], kinds[1]), cmp.Compare(x.Bytes(), y.Bytes()))
	}
}

// compareWithReal is exact even for an integer that no double holds.
func compareWithReal(n int64, f float64) int {
	if f >= 1<<63 {
		return -1
	}
	if order := cmp.Compare(float64(n), f); order != 0 {
		return order
	}
	return cmp.Compare(n, int64(f))
}
