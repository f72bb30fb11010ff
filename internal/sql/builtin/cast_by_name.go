package builtin

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_cast(value, type) is value::type. A value that does not fit is an error, never 0.
//
//	SELECT jsonb_cast('12', 'INT'), jsonb_cast('true', 'INT FROM BOOLEAN');  -- 12, 1
//
// The type may be followed by FROM JSONB or FROM BOOLEAN, which SQLite's
// values cannot say for themselves, by ", dialect=name", and by ", version=2.1",
// under which a number that spells a double is a REAL, as it is in a table function's column.
var castsByName = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "jsonb_cast(value any, type text) any", ResultOf: typeInLastArgument,
		Traits: ReadsByValue | ReadsAllDigits,
		Eval:   castByName, TakesNull: true, MayGiveJSON: true,
	},
}}

type namedCast struct {
	to      jsontable.Type
	from    string
	dialect jsontable.Dialect
	reals   RealRule
}

var castNamed = cacheOf(parseNamedCast)

func castByName(c Call) error {
	cast, err := castNamed(c, c.Text(1))
	if err != nil || c.Storage(0) == StoredNull {
		return err
	}
	v, err := cast.read(c)
	if err != nil {
		return err
	}
	converter := &c.JSONTools().converter
	converter.Dialect = cast.dialect
	var cell jsontable.Cell
	if cast.from == "JSONB" || c.Storage(0) == StoredBlob {
		cell, err = converter.CastJSON(v, &cast.to)
	} else {
		cell, err = converter.Cast(v, &cast.to)
	}
	returnCell(c, &cell, cast.reals)
	return err
}

func parseNamedCast(text string) (cast *namedCast, err error) {
	cast = &namedCast{}
	if text, cast.reals, err = CutVersion(text); err != nil {
		return nil, err
	}
	if text, cast.dialect, err = jsontable.CutDialect(text, jsontable.SQLite); err != nil {
		return nil, err
	}
	text, cast.from, _ = strings.Cut(strings.ToUpper(text), " FROM ")
	if cast.from != "" && cast.from != "JSONB" && cast.from != "BOOLEAN" {
		return nil, sqlstate.SyntaxError.Errorf("FROM takes JSONB or BOOLEAN")
	}
	cast.to, err = jsontable.ParseType(text, cast.dialect)
	return cast, err
}

func (cast *namedCast) read(c Call) (jsonb.Value, error) {
	switch {
	case cast.from == "BOOLEAN":
		b, err := c.Bool(0)
		return jsonb.NewBool(b), err
	case cast.from == "" && c.Storage(0) == StoredText:
		return jsonString(c.Text(0))
	}
	return c.JSON(0)
}

func returnCell(c Call, cell *jsontable.Cell, reals RealRule) {
	switch storage, isJSON := reals.StorageOf(cell); {
	case storage == StoredInteger:
		c.ReturnInt(cell.Int)
	case storage == StoredReal:
		c.ReturnFloat(cell.Real)
	case isJSON:
		c.ReturnJSONText(cell.Text)
	case storage == StoredText:
		c.ReturnText(cell.Text)
	}
}

// RealRule says which numbers are REAL though they are not a double's shortest spelling,
// such as 10.199999999999999. If it is nil, none are, and they stay text.
type RealRule func(number string, nearest float64) bool

// StorageOf returns the storage class in which SQLite gets a converted value, and whether text is marked as JSON.
func (rule RealRule) StorageOf(cell *jsontable.Cell) (_ Storage, isJSON bool) {
	switch kind := cell.Kind; {
	case kind == jsontable.Null:
		return StoredNull, false
	case kind == jsontable.Integer, kind == jsontable.Boolean:
		return StoredInteger, false
	case kind == jsontable.Real, kind == jsontable.Digits && rule != nil && rule(cell.Text, cell.Real):
		return StoredReal, false
	}
	return StoredText, cell.Kind != jsontable.Text
}

// realRules has one for each version. Indexes hold their results, so none may change.
// Version 2 makes a REAL of an integer such as 18446744073709551616 too.
var realRules = map[string]RealRule{"1": nil, "2": numeric.SpellsDouble, "2.1": numeric.IsReal}

// CutVersion takes a last ", version=N" off a function's options, and returns the rule of that version.
func CutVersion(text string) (rest string, reals RealRule, err error) {
	var last [4]sqltoken.Token
	for t := sqltoken.Next(text, 0); t.Kind != sqltoken.End; t = sqltoken.Next(text, t.End()) {
		last = [...]sqltoken.Token{last[1], last[2], last[3], t}
	}
	if !last[0].Is(",") || !last[1].Is("VERSION") || !last[2].Is("=") {
		return text, nil, nil
	}
	reals, isKnown := realRules[last[3].Text]
	if !isKnown {
		return "", nil, sqlstate.FeatureNotSupported.Errorf(
			"the call asks for version %s; upgrade sqlite-jsonb", excerpt.Plain(last[3].Text))
	}
	return text[:last[0].Start], reals, nil
}
