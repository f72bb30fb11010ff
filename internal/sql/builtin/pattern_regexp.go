package builtin

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgregex"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
)

// Regular expressions. Of the matches that start first, the longest wins, whatever the order of alternatives.
//
//	SELECT 'Abc' ~* '^a', regexp_replace('a1b22', '\d+', '#', 'g'), regexp_match('k=v', '(.)=(.)');  -- 1, a#b#, {k,v}
var regexpFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "regexp_like(string text, pattern text, flags text = '') boolean",
		Native:    "pg_regexp_like", Eval: searching(regexpArgs{flags: 2}, regexpLike),
	},
	{Signature: "~(text, text) boolean", Native: "pg_regexp_like"},
	{Signature: "~*(text, text) boolean", SQL: "pg_regexp_like($1, $2, 'i')"},
	{Signature: "!~(text, text) boolean", SQL: "(NOT pg_regexp_like($1, $2))"},
	{Signature: "!~*(text, text) boolean", SQL: "(NOT pg_regexp_like($1, $2, 'i'))"},
	{
		Signature: "substring(string text, pattern text) text", Dialects: onlyPostgres18,
		Native: "pg_substring", Eval: regexpSubstring,
	},
	{
		Signature: "regexp_match(string text, pattern text, flags text = '') text[]",
		Native:    "pg_regexp_match", Eval: searching(regexpArgs{flags: 2}, regexpMatch),
	},
	{
		Signature: "regexp_count(string text, pattern text, start int = 1, flags text = '') int",
		Native:    "pg_regexp_count", Eval: searching(regexpArgs{start: 2, flags: 3}, regexpCount),
	},
	{
		Signature: "regexp_substr(string text, pattern text, start int = 1, n int = 1, flags text = '', " +
			"subexpr int = 0) text",
		Native: "pg_regexp_substr", Eval: searching(regexpArgs{start: 2, n: 3, flags: 4, group: 5}, regexpSubstr),
	},
	{
		Signature: "regexp_instr(string text, pattern text, start int = 1, n int = 1, endoption int = 0, " +
			"flags text = '', subexpr int = 0) int",
		Native: "pg_regexp_instr",
		Eval:   searching(regexpArgs{start: 2, n: 3, end: 4, flags: 5, group: 6}, regexpInstr),
	},
	{
		Signature: "regexp_replace(string text, pattern text, replacement text, flags text = '') text",
		Native:    "pg_regexp_replace", Eval: searching(regexpArgs{flags: 3, global: true}, regexpReplace),
	},
	{
		Signature: "regexp_replace(string text, pattern text, replacement text, start int, n int = 1, " +
			"flags text = '') text",
		Native: "pg_regexp_replace_at",
		Eval:   searching(regexpArgs{start: 3, n: 4, flags: 5, global: true}, regexpReplace),
	},
	{
		Signature: "regexp_split_to_array(string text, pattern text, flags text = '') text[]",
		Native:    "pg_regexp_split_to_array", Eval: searching(regexpArgs{flags: 2}, regexpSplit),
	},

	{
		Signature: "regexp_matches(string text, pattern text, flags text = '') TABLE(value text[])",
		Native:    "pg_regexp_matches", Anonymous: true, Rows: regexpMatches,
	},
	{
		Signature: "regexp_split_to_table(string text, pattern text, flags text = '') TABLE(value text)",
		Native:    "pg_regexp_split_to_table", Anonymous: true,
		Rows: elementsOfResult(searching(regexpArgs{flags: 2}, regexpSplit)),
	},
}}

func regexpLike(s search) error {
	matches, err := s.Match(s.text, budgetFor(s, s.text))
	s.ReturnBool(matches)
	return err
}

var regexpSubstring = searching(regexpArgs{}, func(s search) error {
	s.group = 1
	return regexpSubstr(s)
})

func regexpSubstr(s search) error {
	if part, found := s.wanted(); found {
		s.ReturnText(part.Of(s.text))
	}
	return nil
}

func regexpInstr(s search) error {
	s.ReturnInt(0)
	if part, found := s.wanted(); found {
		edge := part.Start
		if s.wantsEnd {
			edge = part.End
		}
		s.ReturnInt(int64(1 + pgtext.Length(s.text[:edge])))
	}
	return nil
}

func regexpCount(s search) error {
	var count int64
	for range s.matches {
		count++
	}
	s.ReturnInt(count)
	return nil
}

// groupArray returns the groups of a match as an array, or the match itself if the pattern has none.
func (s search) groupArray(match pgregex.Span) (string, error) {
	var array pgarray.Builder
	for _, group := range s.GroupsOf(match)[min(s.Groups, 1):] {
		array.Add(pgarray.Element{Text: group.Of(s.text), IsNull: group.Start < 0})
		if err := s.CheckSize(array.Size()); err != nil {
			return "", err
		}
	}
	return array.String(), nil
}

func regexpMatch(s search) error {
	match, found := s.wanted()
	if !found {
		return nil
	}
	array, err := s.groupArray(match)
	s.ReturnText(array)
	return err
}

// regexpMatches goes by way of one array that has the text of each row, as that takes the least memory.
var regexpMatches = elementsOfResult(searching(regexpArgs{flags: 2, global: true}, func(s search) error {
	var all pgarray.Builder
	for match := range s.matches {
		array, err := s.groupArray(match)
		all.Add(pgarray.Element{Text: array})
		if err = cmp.Or(err, s.CheckSize(all.Size())); err != nil {
			return err
		}
		if s.n == 1 {
			break
		}
	}
	s.ReturnText(all.String())
	return nil
}))

func regexpSplit(s search) error {
	var array pgarray.Builder
	for field := range s.Split(s.text, budgetFor(s, s.text)) {
		array.Add(pgarray.Element{Text: field})
	}
	s.ReturnText(array.String())
	return nil
}

func regexpReplace(s search) error {
	var out strings.Builder
	kept, count := 0, 0
	for match := range s.matches {
		count++
		if count < s.n {
			continue
		}
		out.WriteString(s.text[kept:match.Start])
		kept = match.End
		for piece := range s.Expand(s.Text(2), match) {
			if err := s.CheckSize(out.Len() + len(piece)); err != nil {
				return err
			}
			out.WriteString(piece)
		}
		if count == s.n {
			break
		}
	}
	s.ReturnText(out.String() + s.text[kept:])
	return nil
}
