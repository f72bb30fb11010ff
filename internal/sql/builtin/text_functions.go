package builtin

import (
	"cmp"
	"crypto/md5"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Functions on text. They count characters, and know the cases of all of Unicode.
//
//	SELECT upper('añejo'), split_part('a,b,c', ',', -1), lpad('7', 3, '0');  -- AÑEJO, c, 007
var textFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	inPostgres18(
		Function{Signature: "||(text, text) text", SQL: "($1 || $2)"},
		Function{Signature: "||(text, anytext) text", SQL: "($1 || $2)"},
		Function{Signature: "||(anytext, text) text", SQL: "($1 || $2)"},

		Function{Signature: "length(string text) int", Traits: NeverFails},
		Function{Signature: "octet_length(string text) int", Native: "pg_octet_length", Eval: total1(octetLength)},
		Function{
			Signature: "lower(string text) text", Native: "pg_lower", Eval: total1(pgtext.Lower),
			Traits: NeverFails,
		},
		Function{
			Signature: "upper(string text) text", Native: "pg_upper", Eval: total1(pgtext.Upper),
			Traits: NeverFails,
		},
		Function{Signature: "ltrim(string text, characters text = ' ') text"},
		Function{Signature: "rtrim(string text, characters text = ' ') text"},
		Function{Signature: "replace(string text, from text, to text) text", Native: "pg_replace", Eval: replaceAll},
		Function{
			Signature: "substr(string text, start int, count int = 2147483647) text", Also: "substring",
			Native: "pg_substr", Eval: byCount(2, total2(pgtext.From), partial3(pgtext.Substring)),
		},

		Function{
			Signature: "concat(value anytext...) text", Native: "pg_concat", TakesNull: true, Eval: concat,
			Traits: PrintsArguments,
		},
		Function{
			Signature: "concat_ws(separator text, value anytext...) text",
			Traits:    PrintsArguments,
			Native:    "pg_concat_ws", TakesNull: true, Eval: concatWithSeparator,
		},
		Function{
			Signature: "format(template text, value anytext = NULL...) text",
			Traits:    PrintsArguments,
			Native:    "pg_format", TakesNull: true, Eval: formatText,
		},
	),
	[]Function{
		{Signature: "char_length(string text) int", Also: "character_length", Native: "length"},
		{Signature: "bit_length(string text) int", SQL: "(pg_octet_length($1) * 8)"},
		{Signature: "btrim(string text, characters text = ' ') text", Native: "trim"},
		{Signature: "strpos(string text, substring text) int", Also: "position", Native: "instr"},
		{Signature: "starts_with(string text, prefix text) boolean", Also: "^@", SQL: "(instr($1, $2) = 1)"},

		{Signature: "casefold(string text) text", Native: "pg_lower"},
		{Signature: "initcap(string text) text", Native: "pg_initcap", Eval: total1(pgtext.Initcap)},
		{Signature: "left(string text, n int) text", Native: "pg_left", Eval: total2(pgtext.Left)},
		{Signature: "right(string text, n int) text", Native: "pg_right", Eval: total2(pgtext.Right)},
		{Signature: "reverse(string text) text", Native: "pg_reverse", Eval: total1(pgtext.Reverse)},
		{Signature: "repeat(string text, number int) text", Native: "pg_repeat", Eval: repeatText},
		{Signature: "lpad(string text, length int, fill text = ' ') text", Native: "pg_lpad", Eval: padded(true)},
		{Signature: "rpad(string text, length int, fill text = ' ') text", Native: "pg_rpad", Eval: padded(false)},
		{
			Signature: "translate(string text, from text, to text) text",
			Native:    "pg_translate", Eval: translateText,
		},
		{
			Signature: "overlay(string text, replacement text, start int, count int = NULL) text",
			Native:    "pg_overlay", Eval: overlayText,
		},
		{
			Signature: "split_part(string text, delimiter text, n int) text",
			Native:    "pg_split_part", Eval: partial3(pgtext.SplitPart),
		},

		{Signature: "ascii(string text) int", Native: "pg_ascii", Eval: total1(pgtext.Code)},
		{Signature: "chr(code int) text", Native: "pg_chr", Eval: partial1(pgtext.Chr)},
		{Signature: "md5(string text) text", Native: "pg_md5", Eval: total1(md5Digits)},
		{Signature: "pg_unsigned_text(n int8, base int) text", Eval: partial2(unsignedText)},
		{Signature: "to_hex(n int4) text", SQL: "pg_unsigned_text($1 & 4294967295, 16)"},
		{Signature: "to_oct(n int4) text", SQL: "pg_unsigned_text($1 & 4294967295, 8)"},
		{Signature: "to_bin(n int4) text", SQL: "pg_unsigned_text($1 & 4294967295, 2)"},
		{Signature: "to_hex(n int8) text", SQL: "pg_unsigned_text($1, 16)"},
		{Signature: "to_oct(n int8) text", SQL: "pg_unsigned_text($1, 8)"},
		{Signature: "to_bin(n int8) text", SQL: "pg_unsigned_text($1, 2)"},

		{Signature: "quote_ident(string text) text", Native: "pg_quote_ident", Eval: total1(pgtext.QuoteIdent)},
		{
			Signature: "quote_literal(value anytext) text",
			Native:    "pg_quote_literal", Eval: total1(pgtext.QuoteLiteral),
		},
		{Signature: "quote_nullable(value anytext) text", SQL: "coalesce(pg_quote_literal($1), 'NULL')"},
	},
)}

func octetLength(text string) int { return len(text) }

func md5Digits(text string) string {
	sum := md5.Sum([]byte(text))
	return hex.EncodeToString(sum[:])
}

func unsignedText(n int64, base int) (string, error) {
	if base < 2 || base > 16 {
		return "", sqlstate.InvalidParameter.Errorf("the base must be from 2 to 16")
	}
	return strconv.FormatUint(uint64(n), base), nil
}

// returnSized returns a text of about size bytes, but makes it only if SQLite could take it.
func returnSized(c Call, size int, text func() string) error {
	if err := c.CheckSize(size); err != nil {
		return err
	}
	c.ReturnText(text())
	return nil
}

func replaceAll(c Call) error {
	text, from, to := c.Text(0), c.Text(1), c.Text(2)
	count := 0
	if from != "" {
		count = strings.Count(text, from)
	}
	size := len(text) + count*(len(to)-len(from))
	return returnSized(c, size, func() string { return strings.Replace(text, from, to, count) })
}

func repeatText(c Call) error {
	count, err := plainArg[int](c, 1)
	if err != nil {
		return err
	}
	return returnSized(c, len(c.Text(0))*count, func() string { return strings.Repeat(c.Text(0), max(count, 0)) })
}

func padded(atStart bool) func(Call) error {
	return func(c Call) error {
		length, err := plainArg[int](c, 1)
		if err != nil {
			return err
		}
		fill, _ := optionalArg(c, 2, " ")
		text := pgtext.Left(c.Text(0), max(length, 0))
		missing := length - pgtext.Length(text)
		return returnSized(c, missing*len(fill)/max(pgtext.Length(fill), 1), func() string {
			if atStart {
				return pgtext.Padding(fill, missing) + text
			}
			return text + pgtext.Padding(fill, missing)
		})
	}
}

func translateText(c Call) error {
	c.ReturnText(pgtext.Translate(c.Text(0), c.Text(1), c.Text(2)))
	return nil
}

func overlayText(c Call) error {
	start, startErr := plainArg[int](c, 2)
	count, countErr := optionalArg(c, 3, pgtext.Length(c.Text(1)))
	text, err := pgtext.Overlay(c.Text(0), c.Text(1), start, count)
	c.ReturnText(text)
	return cmp.Or(startErr, countErr, err)
}

func concat(c Call) error { return joinArguments(c, 0, "") }

func concatWithSeparator(c Call) error {
	if c.Storage(0) == StoredNull {
		return nil
	}
	return joinArguments(c, 1, c.Text(0))
}

func joinArguments(c Call, first int, separator string) error {
	var texts []string
	for i := first; i < c.Len(); i++ {
		if c.Storage(i) != StoredNull {
			texts = append(texts, c.Text(i))
		}
	}
	return returnJoined(c, texts, separator)
}

func returnJoined(c Call, texts []string, separator string) error {
	size := -len(separator)
	for _, text := range texts {
		size += len(separator) + len(text)
	}
	return returnSized(c, size, func() string { return strings.Join(texts, separator) })
}

func formatText(c Call) error {
	if c.Storage(0) == StoredNull {
		return nil
	}
	arguments := make([]*string, c.Len()-1)
	for i := range arguments {
		if c.Storage(1+i) != StoredNull {
			arguments[i] = new(c.Text(1 + i))
		}
	}
	text, err := pgtext.Format(c.Text(0), arguments, c.CheckSize)
	c.ReturnText(text)
	return err
}
