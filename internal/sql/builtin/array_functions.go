package builtin

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These take arrays apart and put them together. Subscripts start at 1, and one that is out of range gives NULL.
//
//	SELECT (ARRAY[5, 6, 7])[2], (ARRAY[5, 6, 7])[2:9], ARRAY[1] || 2, array_remove(ARRAY[1, 2], 1);
//	-- 6, {6,7}, {1,2}, {2}
var arrayFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_array_get(array T[], subscript int) T", TakesType: true, Eval: typed(subscript)},
	{Signature: "pg_array_slice(array T[], from int, to int) T[]", Eval: sliceArray},
	{
		Signature: "pg_array_set(array T[], subscript int, element T) T[]", TakesType: true,
		TakesNull: true, Eval: editingArray(3, setElement),
	},

	{Signature: "cardinality(array T[]) int", Native: "pg_cardinality", Eval: partial1(cardinality)},
	{
		Signature: "array_length(array T[], dimension int) int", Also: "array_upper",
		SQL: "nullif(pg_cardinality($1) * ($2 = 1), 0)",
	},
	{
		Signature: "array_lower(array T[], dimension int) int",
		SQL:       "nullif(min(pg_cardinality($1), $2 = 1), 0)",
	},
	{Signature: "array_ndims(array T[]) int", SQL: "nullif(min(pg_cardinality($1), 1), 0)"},
	{Signature: "array_dims(array T[]) text", SQL: "('[1:' || nullif(pg_cardinality($1), 0) || ']')"},

	{
		Signature: "array_cat(first T[], second T[]) T[]",
		Native:    "pg_array_cat", TakesNull: true, Eval: joinArrays,
	},
	{
		Signature: "array_append(array T[], element T) T[]", TakesType: true,
		Native: "pg_array_append", TakesNull: true, Eval: typed(inserting(1, 2)),
	},
	{
		Signature: "array_prepend(element T, array T[]) T[]", TakesType: true,
		Native: "pg_array_prepend", TakesNull: true, Eval: typed(inserting(2, 1)),
	},
	{Signature: "||(T[], T[]) T[]", Native: "pg_array_cat"},
	{Signature: "||(T[], T) T[]", TakesType: true, Native: "pg_array_append"},
	{Signature: "||(T, T[]) T[]", TakesType: true, Native: "pg_array_prepend"},

	{
		Signature: "array_remove(array T[], element T) T[]", TakesType: true,
		Native: "pg_array_remove", TakesNull: true, Eval: editingArray(2, removeElement),
	},
	{
		Signature: "array_replace(array T[], element T, replacement T) T[]", TakesType: true,
		Native: "pg_array_replace", TakesNull: true, Eval: editingArray(2, replaceElement),
	},
	{
		Signature: "array_position(array T[], element T, start int = 1) int", TakesType: true,
		Native: "pg_array_position", TakesNull: true, Eval: editingArray(2, firstPosition),
	},
	{
		Signature: "array_positions(array T[], element T) int[]", TakesType: true,
		Native: "pg_array_positions", TakesNull: true, Eval: editingArray(2, allPositions),
	},

	{Signature: "array_reverse(array T[]) T[]", Native: "pg_array_reverse", Eval: reverseArray},
	{Signature: "trim_array(array T[], n int) T[]", Native: "pg_trim_array", Eval: trimArray},
	{
		Signature: "array_sort(array T[], descending boolean = 0, nulls_first boolean = NULL) T[]", TakesType: true,
		Native: "pg_array_sort", Eval: typed(sorting(false)),
	},
	{
		Signature: "pg_array_distinct(array T[], descending boolean, nulls_first boolean) T[]", TakesType: true,
		Eval: typed(sorting(true)),
	},
}}

func subscript(c Call, e *elements) error {
	position, err := plainArg[int](c, 2)
	if err != nil || position < 1 {
		return err
	}
	array := pgarray.NewReader(c.Text(1))
	for element := range array.All {
		position--
		if position == 0 {
			return e.returnTo(c, element)
		}
	}
	return array.Err()
}

func sliceArray(c Call) error {
	array, err := arrayArg(c, 0)
	from, fromErr := plainArg[int](c, 1)
	to, toErr := plainArg[int](c, 2)
	to = max(min(to, len(array)), 0)
	from = min(max(from-1, 0), to)
	return cmp.Or(err, fromErr, toErr, returnArray(c, array[from:to]))
}

func cardinality(text string) (count int, err error) {
	array := pgarray.NewReader(text)
	for range array.All {
		count++
	}
	return count, array.Err()
}

// joinArrays takes NULL as empty, unless both are NULL.
func joinArrays(c Call) error {
	if !isGiven(c, 0) && !isGiven(c, 1) {
		return nil
	}
	first, firstErr := arrayArg(c, 0)
	second, secondErr := arrayArg(c, 1)
	return cmp.Or(firstErr, secondErr, returnArray(c, append(first, second...)))
}

// inserting puts an element on the side of the array where it stands among the arguments.
func inserting(arrayAt, elementAt int) func(Call, *elements) error {
	return func(c Call, e *elements) error {
		array, arrayErr := arrayArg(c, arrayAt)
		element, elementErr := e.arg(c, elementAt)
		at := 0
		if elementAt > arrayAt {
			at = len(array)
		}
		return cmp.Or(arrayErr, elementErr, returnArray(c, slices.Insert(array, at, element)))
	}
}

// arrayEdit is a call with a type, an array, and an element that may be NULL.
type arrayEdit struct {
	*elements
	array   []pgarray.Element
	element pgarray.Element
}

func editingArray(elementAt int, answer func(Call, arrayEdit) error) func(Call) error {
	return typed(func(c Call, e *elements) error {
		array, arrayErr := arrayArg(c, 1)
		element, elementErr := e.arg(c, elementAt)
		if err := cmp.Or(arrayErr, elementErr); err != nil || elementAt == 2 && !isGiven(c, 1) {
			return err
		}
		return answer(c, arrayEdit{e, array, element})
	})
}

func (a arrayEdit) isSought(other pgarray.Element) bool {
	return compareElements(a.compare, a.element, other) == 0
}

// setElement is SET array[subscript] = element. It fills any gap with NULL.
func setElement(c Call, a arrayEdit) error {
	if !isGiven(c, 2) {
		return sqlstate.NullNotAllowed.Errorf("the subscript of an assignment cannot be NULL")
	}
	position, err := plainArg[int](c, 2)
	switch {
	case err != nil:
		return err
	case position < 1 || position > 1 && len(a.array) == 0:
		return pgarray.ErrLowerBound
	case position > pgarray.MaxLength:
		return pgarray.ErrTooLong
	}
	for len(a.array) < position {
		a.array = append(a.array, pgarray.Null)
	}
	a.array[position-1] = a.element
	return returnArray(c, a.array)
}

func removeElement(c Call, a arrayEdit) error {
	return returnArray(c, slices.DeleteFunc(a.array, a.isSought))
}

func replaceElement(c Call, a arrayEdit) error {
	replacement, err := a.arg(c, 3)
	return cmp.Or(err, returnMapped(c, slices.Values(a.array), func(element pgarray.Element) (pgarray.Element, error) {
		if a.isSought(element) {
			return replacement, nil
		}
		return element, nil
	}))
}

func firstPosition(c Call, a arrayEdit) error {
	if c.Len() > 3 && !isGiven(c, 3) {
		if len(a.array) == 0 || a.element.IsNull && !slices.Contains(a.array, pgarray.Null) {
			return nil
		}
		return sqlstate.NullNotAllowed.Errorf("the start cannot be NULL")
	}
	start, err := optionalArg(c, 3, 1)
	skipped := min(max(start-1, 0), len(a.array))
	if at := slices.IndexFunc(a.array[skipped:], a.isSought); at >= 0 {
		c.ReturnInt(int64(skipped + at + 1))
	}
	return err
}

func allPositions(c Call, a arrayEdit) error {
	var positions pgarray.Builder
	for i, element := range a.array {
		if a.isSought(element) {
			positions.Add(pgarray.Element{Text: strconv.Itoa(i + 1)})
		}
	}
	c.ReturnText(positions.String())
	return nil
}

func reverseArray(c Call) error {
	array, err := arrayArg(c, 0)
	slices.Reverse(array)
	return cmp.Or(err, returnArray(c, array))
}

func trimArray(c Call) error {
	array, err := arrayArg(c, 0)
	count, countErr := plainArg[int](c, 1)
	if count < 0 || count > len(array) {
		return cmp.Or(err, sqlstate.ArraySubscriptError.Errorf("the number to trim must be from 0 to %d", len(array)))
	}
	return cmp.Or(err, countErr, returnArray(c, array[:len(array)-count]))
}

func sorting(dropsRepeats bool) func(Call, *elements) error {
	return func(c Call, e *elements) error {
		array, err := arrayArg(c, 1)
		descending, descendingErr := optionalArg(c, 2, false)
		nullsFirst, nullsErr := optionalArg(c, 3, descending)
		compare := func(a, b pgarray.Element) int {
			hasNull := a.IsNull || b.IsNull
			if hasNull && nullsFirst || !hasNull && descending {
				a, b = b, a
			}
			return compareElements(e.compare, a, b)
		}
		slices.SortStableFunc(array, compare)
		if dropsRepeats {
			array = slices.CompactFunc(array, func(a, b pgarray.Element) bool { return compare(a, b) == 0 })
		}
		return cmp.Or(err, descendingErr, nullsErr, returnArray(c, array))
	}
}
