package builtin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These compare arrays with each other, and with a value. NULL is contained in no array.
//
//	SELECT ARRAY[1, 2] @> ARRAY[2], ARRAY[1, 2] && ARRAY[3], 2 = ANY (ARRAY[1, NULL]);  -- 1, 0, NULL
var arrayComparisons = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "@>(T[], T[]) boolean", TakesType: true,
		Native: "pg_array_contains", Eval: finding(1, 2, false),
	},
	{
		Signature: "<@(T[], T[]) boolean", TakesType: true,
		Native: "pg_array_within", Eval: finding(2, 1, false),
	},
	{
		Signature: "&&(T[], T[]) boolean", TakesType: true,
		Native: "pg_array_overlaps", Eval: finding(1, 2, true),
	},

	{
		Signature: "pg_any(value T, operator text, array T[]) boolean", TakesType: true,
		TakesNull: true, Eval: quantifying(true),
	},
	{
		Signature: "pg_all(value T, operator text, array T[]) boolean", TakesType: true,
		TakesNull: true, Eval: quantifying(false),
	},
}}

// arrayCollations returns a collation for arrays of each type that has one, and one for arrays of any other type.
func arrayCollations(ofElements []Collation) (ofArrays []Collation) {
	for _, element := range append(slices.Clip(ofElements), Collation{Name: "pg_text", Compare: strings.Compare}) {
		ofArrays = append(ofArrays, Collation{element.Name + "_array", ArrayOf(element.Type), arrayOrder(element.Compare)})
	}
	return ofArrays
}

// arrayOrder compares element by element. What is not an array comes last, in the order of its bytes.
func arrayOrder(compare func(a, b string) int) func(a, b string) int {
	return func(a, b string) int {
		x, xErr := pgarray.Parse(a)
		y, yErr := pgarray.Parse(b)
		if xErr != nil || yErr != nil {
			return compareUnread(a, b, xErr, yErr)
		}
		return slices.CompareFunc(x, y, func(a, b pgarray.Element) int { return compareElements(compare, a, b) })
	}
}

// finding makes the body of @>, <@ and &&, which look for the elements of one array in another.
// For && decisive is true: one element that is found settles the answer. For the others, one that is missing does.
func finding(wholeAt, partAt int, decisive bool) func(Call) error {
	return typed(func(c Call, e *elements) error {
		whole, wholeErr := arrayArg(c, wholeAt)
		part, partErr := arrayArg(c, partAt)
		compare := func(a, b pgarray.Element) int { return compareElements(e.compare, a, b) }
		slices.SortFunc(whole, compare)
		settled := slices.ContainsFunc(part, func(element pgarray.Element) bool {
			_, found := slices.BinarySearchFunc(whole, element, compare)
			return (found && !element.IsNull) == decisive
		})
		c.ReturnBool(settled == decisive)
		return cmp.Or(wholeErr, partErr)
	})
}

// quantifying is value operator ANY (array), where true is decisive, and ALL, where false is.
func quantifying(decisive bool) func(Call) error {
	return typed(func(c Call, e *elements) error {
		value, valueErr := e.arg(c, 1)
		holds, operatorErr := e.operator(c, c.Text(2))
		if err := cmp.Or(valueErr, operatorErr); err != nil || !isGiven(c, 3) {
			return err
		}
		array, isKnown := pgarray.NewReader(c.Text(3)), true
		for element := range array.All {
			if value.IsNull || element.IsNull {
				isKnown = false
				continue
			}
			if truth, err := holds(value.Text, element.Text); err != nil || truth == decisive {
				c.ReturnBool(truth)
				return err
			}
		}
		if isKnown {
			c.ReturnBool(!decisive)
		}
		return array.Err()
	})
}

// orderings says of each comparison whether it holds for less, equal and greater.
var orderings = map[string][3]bool{
	"=": {false, true, false}, "<>": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false},
	">": {false, false, true}, ">=": {false, true, true},
}

// IsQuantifiable reports whether pg_any and pg_all know an operator on a type.
func IsQuantifiable(operator string, t Type) bool {
	_, orders := orderings[operator]
	if operator == "@>" || operator == "<@" {
		return t == JSONB
	}
	return orders || matchers[strings.TrimPrefix(operator, "!")] != nil && (t == Text || t == Any)
}

func (e *elements) operator(c Call, spelling string) (func(a, b string) (bool, error), error) {
	if holds, found := orderings[spelling]; found {
		return func(a, b string) (bool, error) { return holds[1+cmp.Compare(e.compare(a, b), 0)], nil }, nil
	}
	switch spelling {
	case "@>":
		return func(a, b string) (bool, error) { return textContains(c, a, b) }, nil
	case "<@":
		return func(a, b string) (bool, error) { return textContains(c, b, a) }, nil
	}
	sign, negated := strings.CutPrefix(spelling, "!")
	matches := matchers[sign]
	if matches == nil {
		return nil, sqlstate.FeatureNotSupported.Errorf(
			"%s with ANY or ALL is not supported; use EXISTS over unnest", excerpt.Plain(spelling))
	}
	return func(text, pattern string) (bool, error) {
		truth, err := matches(c, text, pattern)
		return truth != negated, err
	}, nil
}
