package builtin

import "strings"

// These let postgres18 search an index that was built on another dialect's ->>, which spells numbers and containers differently.
// If postgres18's ->> gives some text, the other's gives text between the first and the last spelling of it.
//
//	SELECT pg_first_spelling('x'), pg_first_spelling('100'), pg_last_spelling('100');  -- x, -, :
var jsonSpellings = family{Dialects: onlyPostgres18, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_first_spelling(text text) text", Eval: total1(firstSpelling)},
	{Signature: "pg_last_spelling(text text) text", Eval: total1(lastSpelling)},
}}

// HasOneSpelling is false for text that may be a number's or a container's.
func HasOneSpelling(text string) bool { return !mayBeNumber(text) && !mayBeContainer(text) }

func mayBeNumber(text string) bool {
	return text != "" && strings.Trim(strings.TrimPrefix(text, "-"), "0123456789.") == ""
}

func mayBeContainer(text string) bool {
	return strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{")
}

func firstSpelling(text string) string {
	switch {
	case mayBeNumber(text):
		return "-"
	case mayBeContainer(text):
		return text[:1]
	}
	return text
}

func lastSpelling(text string) string {
	switch {
	case mayBeNumber(text):
		return ":"
	case mayBeContainer(text):
		return string(text[0] + 1)
	}
	return text
}
