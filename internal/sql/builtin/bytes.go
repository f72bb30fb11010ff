package builtin

import (
	"encoding/hex"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The cast from text to bytea: \x and pairs of hexadecimal digits, or else text with \\ and \ooo in it.
//
//	SELECT '\x4142'::bytea = 'A\102'::bytea;  -- 1
var byteaCasts = family{Dialects: onlyPostgres18, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_bytea(text text) bytea", Eval: readBytes},
	{Signature: "pg_bytea_utf8(bytes bytea) text", Eval: decodeBytes},
	{Signature: "pg_bytea_concat(a bytea, b bytea) bytea", Also: "||", Eval: joinBytes},
}}

func decodeBytes(c Call) error {
	text := c.Text(0)
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		return sqlstate.InvalidCharacter.Errorf("the bytes hold a NUL, or are not valid UTF-8")
	}
	c.ReturnText(text)
	return nil
}

func joinBytes(c Call) error {
	c.ReturnBlob(c.Text(0) + c.Text(1))
	return nil
}

func readBytes(c Call) error {
	read := unescapeBytes
	text, isHex := strings.CutPrefix(c.Text(0), `\x`)
	if isHex {
		read = readHex
	}
	bytes, err := read(text)
	c.ReturnBlob(nocopy.String(bytes))
	return err
}

// readHex allows space between pairs.
func readHex(text string) (bytes []byte, err error) {
	for pairs := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(" \t\r\n", r) }) {
		if bytes, err = hex.AppendDecode(bytes, []byte(pairs)); err != nil {
			return nil, sqlstate.InvalidParameter.Errorf("a bytea in hex takes pairs of hexadecimal digits")
		}
	}
	return bytes, nil
}

func unescapeBytes(text string) (bytes []byte, _ error) {
	const octalDigits = 3
	for {
		plain, rest, hasEscape := strings.Cut(text, `\`)
		bytes = append(bytes, plain...)
		if !hasEscape {
			return bytes, nil
		}
		if after, isBackslash := strings.CutPrefix(rest, `\`); isBackslash {
			bytes, text = append(bytes, '\\'), after
			continue
		}
		code, err := strconv.ParseUint(rest[:min(len(rest), octalDigits)], 8, 8)
		if err != nil || len(rest) < octalDigits {
			return nil, sqlstate.InvalidText.Errorf(`in a bytea, a backslash needs another, or three octal digits`)
		}
		bytes, text = append(bytes, byte(code)), rest[octalDigits:]
	}
}
