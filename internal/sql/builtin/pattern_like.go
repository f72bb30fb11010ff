package builtin

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgregex"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// LIKE minds case, and a backslash is its escape unless another is named.
//
//	SELECT 'Abc' LIKE 'a%', 'Été' ILIKE 'ét_', '50%' LIKE '50\%', 'ab' SIMILAR TO '(a|b)+';  -- 0, 1, 1, 1
var likePatterns = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: `like(string text, pattern text, escape text = '\') boolean`, Dialects: onlyPostgres18,
		Native: "pg_like", TakesNull: true, Eval: likeMatcher("c"),
	},
	{
		Signature: `ilike(string text, pattern text, escape text = '\') boolean`,
		Native:    "pg_ilike", TakesNull: true, Eval: likeMatcher("i"),
	},
	{Signature: "~~(text, text) boolean", Native: "pg_like"},
	{Signature: "~~*(text, text) boolean", Native: "pg_ilike"},
	{Signature: "!~~(text, text) boolean", SQL: "(NOT pg_like($1, $2))"},
	{Signature: "!~~*(text, text) boolean", SQL: "(NOT pg_ilike($1, $2))"},

	{
		Signature: `similar_to_escape(pattern text, escape text = '\') text`, Native: "pg_similar_to_escape",
		Eval: byCount(1, partial1(fromSimilar), partial2(pgregex.FromSimilar)),
	},
	{
		Signature: "similar_to(string text, pattern text) boolean",
		SQL:       "pg_regexp_like($1, pg_similar_to_escape($2))",
	},
	{
		Signature: "similar_to(string text, pattern text, escape text) boolean",
		SQL:       "pg_regexp_like($1, pg_similar_to_escape($2, $3))",
	},
	{
		Signature: "substring(string text, pattern text, escape text) text", Dialects: onlyPostgres18,
		Native: "pg_similar_substring", Eval: similarSubstring,
	},
}}

func fromSimilar(pattern string) (string, error) { return pgregex.FromSimilar(pattern, `\`) }

func similarSubstring(c Call) error {
	pattern, err := pgregex.FromSimilar(c.Text(1), c.Text(2))
	if err != nil {
		return err
	}
	inner := innerCall{outer: c}
	part, err := inner.convert(conversion{{eval: regexpSubstring, after: []datum{textDatum(pattern)}}}, datumArg(c, 0))
	part.returnTo(c)
	return err
}

// budgetFor returns the steps that matching may spend on text.
func budgetFor(c Call, text string) *jsonpath.Budget { return c.Budget(jsonb.NewString(text)) }

// withOptions returns one key for a pattern and its options. A NUL parts them, as options have none.
func withOptions(c Call, options, pattern string) string {
	key := c.Scratch()
	*key = append(append(append((*key)[:0], strings.ReplaceAll(options, "\x00", "\uFFFD")...), 0), pattern...)
	return nocopy.String(*key)
}

var likePatternOf = cacheOf(func(key string) (pgtext.Like, error) {
	options, pattern, _ := strings.Cut(key, "\x00")
	escape, err := pgtext.Escape(options[1:])
	if options[0] == 'i' {
		return pgtext.ParseLike(pattern, escape).Lower(), err
	}
	return pgtext.ParseLike(pattern, escape), err
})

// isLike takes as options the flag c or i, and then the escape.
func isLike(c Call, text, pattern, options string) (bool, error) {
	like, err := likePatternOf(c, withOptions(c, options, pattern))
	if err != nil {
		return false, err
	}
	if options[0] == 'i' {
		text = pgtext.Lower(text)
	}
	return like.Match(text, budgetFor(c, text))
}

func likeMatcher(flag string) func(Call) error {
	return func(c Call) error {
		escape, _ := optionalArg(c, 2, `\`)
		if !isGiven(c, 1) || c.Len() > 2 && !isGiven(c, 2) {
			return nil
		}
		matches, err := isLike(c, c.Text(0), c.Text(1), flag+escape)
		if isGiven(c, 0) { // a bad escape is an error even for NULL
			c.ReturnBool(matches)
		}
		return err
	}
}

func hasMatch(c Call, text, pattern, flags string) (bool, error) {
	finder, err := finderOf(c, withOptions(c, flags, pattern))
	if err != nil {
		return false, err
	}
	return finder.Match(text, budgetFor(c, text))
}

// matchers are the operators on patterns, for ANY and ALL.
var matchers = map[string]func(c Call, text, pattern string) (bool, error){
	"~~":  func(c Call, text, pattern string) (bool, error) { return isLike(c, text, pattern, `c\`) },
	"~~*": func(c Call, text, pattern string) (bool, error) { return isLike(c, text, pattern, `i\`) },
	"~":   func(c Call, text, pattern string) (bool, error) { return hasMatch(c, text, pattern, "") },
	"~*":  func(c Call, text, pattern string) (bool, error) { return hasMatch(c, text, pattern, "i") },
}
