package jsontable

import "github.com/sqlite-jsonb/sqlite-jsonb/jsonb"

// Cell is one SQL value, in the forms that SQLite has. The zero Cell is NULL.
type Cell struct {
	Kind CellKind
	Int  int64   // for Integer and Boolean
	Real float64 // for Real, and for Digits the nearest float64, unless the type is an integer
	Text string  // for Text, JSON and Digits
}

// CellKind says which field of a [Cell] holds its value, and what the value means. The other fields hold rubbish.
type CellKind uint8

// The kinds of cell.
const (
	Null CellKind = iota
	Integer
	Boolean // 0 or 1
	Real
	Text
	JSON   // minified JSON text
	Digits // a number that neither an int64 nor a float64 can hold, as text
)

func integerCell(n int64) Cell { return Cell{Kind: Integer, Int: n} }
func textCell(s string) Cell   { return Cell{Kind: Text, Text: s} }

func booleanCell(b bool) Cell {
	if b {
		return Cell{Kind: Boolean, Int: 1}
	}
	return Cell{Kind: Boolean}
}

// JSONCell returns v as a column of type JSON holds it: a number as a number, and anything
// else as minified JSON text. It may overwrite scratch, and the text may point into it.
func JSONCell(v jsonb.Value, scratch *[]byte) Cell {
	switch v.Kind() {
	case jsonb.Missing:
		return Cell{}
	case jsonb.Number:
		return numberCell(v)
	}
	return Cell{Kind: JSON, Text: v.JSONIn(scratch)}
}

// numberCell picks the first form that loses no digit.
func numberCell(v jsonb.Value) Cell {
	if n, ok := v.Int64(); ok {
		return integerCell(n)
	}
	f, roundTrips := v.Float64()
	if roundTrips {
		return Cell{Kind: Real, Real: f}
	}
	if n, ok := integerValue(v, f); ok {
		return integerCell(n)
	}
	return Cell{Kind: Digits, Real: f, Text: v.NumberText()}
}

// AppendJSON appends the JSON that c stands for. An infinity becomes a string, as in PostgreSQL.
func (c Cell) AppendJSON(dst []byte) []byte {
	switch c.Kind {
	case Integer:
		return jsonb.NewInt(c.Int).AppendJSON(dst)
	case Boolean:
		return jsonb.NewBool(c.Int != 0).AppendJSON(dst)
	case Real:
		if number, err := jsonb.NewFloat(c.Real); err == nil {
			return number.AppendJSON(dst)
		} else if c.Real < 0 {
			return append(dst, `"-Infinity"`...)
		}
		return append(dst, `"Infinity"`...)
	case Text:
		return jsonb.AppendQuoted(dst, c.Text)
	case JSON, Digits:
		return append(dst, c.Text...)
	}
	return append(dst, "null"...)
}
