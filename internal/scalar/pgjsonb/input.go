package pgjsonb

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Check reports what in valid JSON text jsonb cannot hold: certain escapes, and numbers beyond numeric.
func Check(text string) error {
	if err := CheckEscapes(text); err != nil {
		return err
	}
	for at := 0; at < len(text); {
		switch c := text[at]; {
		case c == '"':
			at += StringSize(text[at:])
		case '0' <= c && c <= '9':
			size := numeric.DecimalSize(text[at:])
			if err := checkRange(text[at : at+size]); err != nil {
				return err
			}
			at += size
		default:
			at++
		}
	}
	return nil
}

func checkRange(text string) error {
	if isCanonical(text) {
		return nil
	}
	number, err := jsonb.NewNumber(text)
	const alwaysFits = 1000 // spares doubles the conversion
	if err == nil && numeric.Digits(number) > alwaysFits {
		_, err = numeric.Canonical(number)
	}
	return err
}

// StringSize returns the length of the valid JSON string that text starts with, its quotes included.
func StringSize(text string) int {
	for end := 1; ; end++ {
		end += strings.IndexByte(text[end:], '"')
		backslashes := 0
		for text[end-1-backslashes] == '\\' {
			backslashes++
		}
		if backslashes%2 == 0 {
			return end + 1
		}
	}
}

const escapeSize = len(`\u0000`)

// CheckEscapes reports an escape in valid JSON text that PostgreSQL cannot decode.
func CheckEscapes(text string) error {
	for {
		at := strings.IndexByte(text, '\\')
		if at < 0 {
			return nil
		}
		text = text[at:]
		size := escapeSize
		switch unit := codeUnit(text); {
		case unit < 0:
			size = len(`\n`)
		case unit == 0:
			return sqlstate.UntranslatableChar.Errorf(`PostgreSQL's text cannot hold \u0000; remove it from the JSON`)
		case !utf16.IsSurrogate(unit):
		case utf16.DecodeRune(unit, codeUnit(text[escapeSize:])) == unicode.ReplacementChar:
			return sqlstate.InvalidText.Errorf("malformed JSON: %s is half of a surrogate pair", text[:escapeSize])
		default:
			size = 2 * escapeSize
		}
		text = text[size:]
	}
}

// codeUnit decodes the \u escape that text starts with, or returns -1.
func codeUnit(text string) rune {
	if !strings.HasPrefix(text, `\u`) {
		return -1
	}
	unit, _ := strconv.ParseUint(text[2:escapeSize], 16, 16)
	return rune(unit)
}
