package builtin

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Ordered names the aggregate that sorts a group's rows for another. Its body is in package vtab.
const Ordered = "pg_ordered"

var sortingAggregate = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: Ordered + "(aggregate text, order text, value any...) any",
		Class:     Aggregate, ResultOf: typeOfNamedAggregate,
	},
}}

// typeOfNamedAggregate lets a stored view's column keep its type.
func typeOfNamedAggregate(args []Argument) Type {
	if f := Implementation(args[0].Constant); f != nil && !f.resultIsGeneric {
		return f.Result
	}
	return Any
}

// Order is the second argument of pg_ordered. Views store its text, which has a term for each key:
//
//	DISTINCT COLLATE pg_jsonb, DESC NULLS FIRST, ASC COLLATE NOCASE
type Order struct {
	// Distinct, if set, says how to compare the aggregate's first argument, of which each value counts once.
	Distinct *SortKey
	Keys     []SortKey
}

// SortKey is one term of an [Order].
type SortKey struct {
	Descending, NullsLast bool
	// Compare is the collation.
	Compare func(a, b string) int
}

// ParseOrder reads an order. Without NULLS FIRST or NULLS LAST, NULL is the smallest value, as in SQLite.
func ParseOrder(text string) (order Order, err error) {
	for term := range strings.SplitSeq(text, ", ") {
		term, collation, _ := strings.Cut(term, " COLLATE ")
		direction, nulls, _ := strings.Cut(term, " NULLS ")
		key := SortKey{Descending: direction == "DESC", Compare: CollationNamed(cmp.Or(collation, "BINARY"))}
		key.NullsLast = nulls == "LAST" || nulls == "" && key.Descending

		isKey := (direction == "ASC" || key.Descending) && (nulls == "" || nulls == "FIRST" || nulls == "LAST")
		switch {
		case key.Compare == nil || !isKey && term != "DISTINCT":
			return Order{}, sqlstate.SyntaxError.Errorf("%s is not an order", excerpt.Quoted(text))
		case isKey:
			order.Keys = append(order.Keys, key)
		default:
			order.Distinct = &key
		}
	}
	return order, nil
}

// CollationNamed returns one of SQLite's three collations or one of ours, and nil for any other name.
func CollationNamed(name string) func(a, b string) int {
	switch sqltoken.FoldName(name) {
	case "binary":
		return strings.Compare
	case "nocase":
		return compareIgnoringCase
	case "rtrim":
		return func(a, b string) int { return strings.Compare(strings.TrimRight(a, " "), strings.TrimRight(b, " ")) }
	}
	for _, collation := range collations {
		if sqltoken.SameName(collation.Name, name) {
			return collation.Compare
		}
	}
	return nil
}

// compareIgnoringCase is NOCASE, which knows only the letters of ASCII.
func compareIgnoringCase(a, b string) int {
	lower := func(c byte) byte {
		if 'A' <= c && c <= 'Z' {
			return c - 'A' + 'a'
		}
		return c
	}
	for i := range min(len(a), len(b)) {
		if order := cmp.Compare(lower(a[i]), lower(b[i])); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}
