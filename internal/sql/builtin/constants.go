package builtin

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Constant returns SQLite's spelling of text::t, for a t that can be an array's element, or an array of one.
// It is "" for any other type.
func Constant(text string, t Type) (sql string, err error) {
	element := t
	if t.IsArray() {
		element = t.Element()
	}
	found := elementTypes()[element.String()]
	if found == nil {
		return "", nil
	}
	e := elements{elementType: found}
	value := datum{}
	if t.IsArray() {
		cast := step{eval: typed(textToArray), before: []datum{textDatum(element.String())}}
		value, err = e.inner.convert(conversion{cast}, textDatum(text))
	} else {
		value, err = e.read(pgarray.Element{Text: text})
	}
	return value.sql(), err
}

// sql is "" for a float that SQLite might not read back exactly, as its own parser is not always right.
func (d datum) sql() string {
	const mostExactDigits = 15
	switch d.storage {
	case StoredText:
		return sqltoken.QuoteString(d.text)
	case StoredReal:
		text := strconv.FormatFloat(d.real, 'f', -1, 64)
		if len(text) > mostExactDigits || strings.HasSuffix(text, "Inf") || text == "-0" {
			return ""
		}
		if !strings.Contains(text, ".") {
			text += ".0"
		}
		return text
	}
	return d.String()
}
