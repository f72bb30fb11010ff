package builtin

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Type is what the compiler knows of a value and SQLite does not: there, JSON, a date
// and an array are just text, a boolean is just an integer, and a NUMERIC may be any of three things.
type Type struct {
	Family sqltype.Family
	// Elem is the family of an array's elements. The fields below then describe those.
	Elem sqltype.Family
	// Bits is the size of an integer or a float.
	Bits uint8
	// AsWritten tells json, which keeps its text, from jsonb.
	AsWritten bool
}

// The types without limits. Any is a value of SQLite's whose type only the row knows.
var (
	Any         = Type{}
	Untyped     = Type{Family: sqltype.Untyped}
	Boolean     = Type{Family: sqltype.Boolean}
	Smallint    = Type{Family: sqltype.Integer, Bits: 16}
	Int         = Type{Family: sqltype.Integer, Bits: 32}
	Bigint      = Type{Family: sqltype.Integer, Bits: 64}
	Real        = Type{Family: sqltype.Float, Bits: 32}
	Double      = Type{Family: sqltype.Float, Bits: 64}
	Numeric     = Type{Family: sqltype.Decimal}
	Text        = Type{Family: sqltype.Text}
	Blob        = Type{Family: sqltype.Blob}
	UUID        = Type{Family: sqltype.UUID}
	JSON        = Type{Family: sqltype.JSON, AsWritten: true}
	JSONB       = Type{Family: sqltype.JSON}
	JSONPath    = Type{Family: sqltype.JSONPath}
	Date        = Type{Family: sqltype.Date}
	Time        = Type{Family: sqltype.Time}
	TimeTZ      = Type{Family: sqltype.TimeTZ}
	Timestamp   = Type{Family: sqltype.Timestamp}
	TimestampTZ = Type{Family: sqltype.TimestampTZ}
	Interval    = Type{Family: sqltype.Interval}
	Row         = Type{Family: sqltype.Row}
)

// ArrayOf returns the type of an array of t. Arrays have one dimension.
func ArrayOf(t Type) Type {
	if t.Family != sqltype.Array {
		t.Family, t.Elem = sqltype.Array, t.Family
	}
	return t
}

// Element returns the type of an array's elements.
func (t Type) Element() Type {
	t.Family, t.Elem = t.Elem, sqltype.Unknown
	return t
}

// IsKnown reports whether t says anything about a value.
func (t Type) IsKnown() bool { return t != Any && t != Untyped }

// IsJSON reports whether t is json or jsonb.
func (t Type) IsJSON() bool { return t.Family == sqltype.JSON }

// IsArray reports whether t is an array.
func (t Type) IsArray() bool { return t.Family == sqltype.Array }

// IsNumber reports whether t is an integer, a float or a numeric.
func (t Type) IsNumber() bool { return t.Family.IsNumber() }

// compilersOwn are the types that package sqltype has no spelling for, as no column of JSON_TABLE has them.
var compilersOwn = map[string]Type{"interval": Interval, "bytea": Blob, "jsonpath": JSONPath}

// TypeNamed returns the type that a spelling such as "varchar(5)[]" means, or [Any] if it means none.
func TypeNamed(spelling string, flavor sqltype.Flavor) Type {
	if element, isArray := strings.CutSuffix(spelling, "[]"); isArray {
		if t := TypeNamed(element, flavor); t != Any {
			return ArrayOf(t)
		}
		return Any
	}
	// An interval may have fields after it.
	if t, found := compilersOwn[strings.ToLower(sqltoken.Next(spelling, 0).Text)]; found {
		return t
	}
	parsed, err := sqltype.Parse(spelling, flavor)
	if err != nil {
		return Any
	}
	return TypeOf(parsed)
}

// TypeOf returns the type of the values that a column or a cast of t gives.
func TypeOf(t sqltype.Type) Type {
	return Type{Family: t.Family, Bits: uint8(t.Bits), AsWritten: t.Name == "JSON"}
}

// String returns a name that [TypeNamed] reads in PostgreSQL's flavor.
func (t Type) String() string {
	for name, own := range compilersOwn {
		if t == own {
			return name
		}
	}
	switch {
	case t.IsArray():
		return t.Element().String() + "[]"
	case t == JSON:
		return "json"
	case t == Row:
		return "record"
	case !t.IsKnown():
		return "unknown"
	}
	return strings.ToLower(sqltype.Widest(t.Family, int(t.Bits)).Canonical(sqltype.Postgres))
}

// AffinityOf returns the affinity that SQLite gives a declared type: INTEGER, TEXT, BLOB, REAL or NUMERIC.
func AffinityOf(declared string) string {
	upper := strings.ToUpper(declared)
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(upper, part) })
	}
	switch {
	case has("INT"):
		return "INTEGER"
	case has("CHAR", "CLOB", "TEXT"):
		return "TEXT"
	case has("BLOB"), declared == "":
		return "BLOB"
	case has("REAL", "FLOA", "DOUB"): //nolint:misspell // SQLite looks for these letters
		return "REAL"
	}
	return "NUMERIC"
}
