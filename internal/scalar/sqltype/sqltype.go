// Package sqltype is the one list of SQL's types: how each is spelled, and which values it holds.
//
//	t, err := sqltype.Parse("decimal(10, 2)", sqltype.Postgres)
//
// One spelling may mean two things. INT has 64 bits in SQLite and 32 elsewhere, so a [Flavor] goes with it.
package sqltype

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Family is a sort of value. Types of one family differ only in their limits.
type Family uint8

// The families. Those from Interval on have no spelling in a column of JSON_TABLE; the compiler gives them to expressions.
const (
	Unknown Family = iota
	Text
	Integer
	Float
	Decimal
	Boolean
	UUID
	JSON
	Date
	Time
	TimeTZ
	Timestamp
	TimestampTZ

	Interval
	Blob
	JSONPath
	Array
	Row
	Untyped // a string, a parameter or NULL, which takes its type from where it stands
)

// IsNumber reports whether f is Integer, Float or Decimal.
func (f Family) IsNumber() bool { return Integer <= f && f <= Decimal }

// IsDatetime reports whether f is a date, a time or both.
func (f Family) IsDatetime() bool { return Date <= f && f <= TimestampTZ }

// Flavor says whose meaning a spelling has.
type Flavor uint8

// The flavors.
const (
	SQLite Flavor = iota
	Postgres
	MySQL
)

// Type is a family and its limits.
type Type struct {
	// Name is the type as it was spelled, in upper case.
	Name     string
	Family   Family
	Bits     int  // of an integer or a float
	Unsigned bool // of an integer
	Padded   bool // of text
	// Length is the most characters of text or digits of a decimal, or 0 for no limit.
	Length int
	// Scale is the digits after the point of a decimal with a length, or of a time's seconds.
	Scale int
}

const (
	maxSecondDigits = 6
	maxTextLength   = 10 << 20 // PostgreSQL's limit on n in CHAR(n)
)

// known lists the spellings of each type, as SQLite's flavor understands it.
var known = []struct {
	spellings string
	Type
}{
	{"TINYINT,INT1", Type{Family: Integer, Bits: 8}},
	{"SMALLINT,INT2", Type{Family: Integer, Bits: 16}},
	{"MEDIUMINT,INT3", Type{Family: Integer, Bits: 24}},
	{"INT,INTEGER,BIGINT,INT8,SIGNED", Type{Family: Integer, Bits: 64}},
	{"INT4", Type{Family: Integer, Bits: 32}},
	{"UNSIGNED", Type{Family: Integer, Bits: 64, Unsigned: true}},
	{"REAL,FLOAT8,DOUBLE PRECISION,DOUBLE,FLOAT", Type{Family: Float, Bits: 64}},
	{"FLOAT4", Type{Family: Float, Bits: 32}},
	{"NUMERIC,DECIMAL,DEC,FIXED", Type{Family: Decimal}},
	{"BOOLEAN,BOOL", Type{Family: Boolean}},
	{"TEXT,VARCHAR,CHARACTER VARYING,CHAR VARYING,NVARCHAR,TINYTEXT,MEDIUMTEXT,LONGTEXT,CLOB,BPCHAR", Type{Family: Text}},
	{"CHAR,CHARACTER,NCHAR", Type{Family: Text, Length: 1, Padded: true}},
	{"UUID", Type{Family: UUID}},
	{"JSONB,JSON", Type{Family: JSON}},
	{"DATE", Type{Family: Date}},
	{"TIME", Type{Family: Time, Scale: maxSecondDigits}},
	{"TIMETZ", Type{Family: TimeTZ, Scale: maxSecondDigits}},
	{"TIMESTAMP,DATETIME", Type{Family: Timestamp, Scale: maxSecondDigits}},
	{"TIMESTAMPTZ", Type{Family: TimestampTZ, Scale: maxSecondDigits}},
}

// inOrder has a type for each spelling, the preferred ones first.
var inOrder, byName = func() (list []Type, names map[string]Type) {
	names = map[string]Type{}
	for _, row := range known {
		for spelling := range strings.SplitSeq(row.spellings, ",") {
			row.Name = spelling
			list = append(list, row.Type)
			names[spelling] = row.Type
		}
	}
	return list, names
}()

// IsName reports whether word is the whole name of a type, in any case.
func IsName(word string) bool {
	_, found := byName[strings.ToUpper(word)]
	return found
}

// Names lists every spelling.
func Names() []string { return slices.Collect(maps.Keys(byName)) }

// String returns the type's Name.
func (t Type) String() string { return t.Name }

// Canonical returns the one spelling, in a flavor, that all equal types share.
func (t Type) Canonical(flavor Flavor) string {
	name := t.preferredName(flavor)
	switch {
	case t.Unsigned:
		return name + " UNSIGNED"
	case t.Family == Decimal && t.Length > 0:
		return fmt.Sprintf("%s(%d,%d)", name, t.Length, t.Scale)
	case t.Family == Text && t.Length > 0 && t.Padded:
		return fmt.Sprintf("CHAR(%d)", t.Length)
	case t.Family == Text && t.Length > 0:
		return fmt.Sprintf("VARCHAR(%d)", t.Length)
	case t.Family > Date && t.Scale != maxSecondDigits:
		return fmt.Sprintf("%s(%d)", name, t.Scale)
	}
	return name
}

func (t Type) preferredName(flavor Flavor) string {
	for _, other := range inOrder {
		other.adaptTo(flavor)
		if other.Family == t.Family && other.Bits == t.Bits && other.Padded == t.Padded {
			return other.Name
		}
	}
	return t.Name
}

// Holds reports whether n is in the range of an integer type.
func (t *Type) Holds(n int64) bool {
	if t.Unsigned {
		return n >= 0 && n>>t.Bits == 0
	}
	return n>>(t.Bits-1) == n>>63
}

// Declared returns the type to give SQLite for a column of t. Its affinity alters no value
// of t, so it is empty, which means none, for numbers that may come as text.
func (t Type) Declared() string {
	const int64Digits, float64Digits = 18, 15
	switch t.Family {
	case Integer:
		if t.Bits == 64 && t.Unsigned {
			return ""
		}
	case Decimal:
		if t.Length > 0 && t.Scale <= 0 && t.Length-t.Scale <= int64Digits {
			return "INTEGER"
		} else if t.Length > 0 && t.Scale > 0 && max(t.Length, t.Scale) <= float64Digits {
			return "REAL"
		}
	}
	// go-sqlite3 scans BOOLEAN, DATE and TIMESTAMP into Go's own types.
	return [...]string{
		Text: "TEXT", Integer: "INTEGER", Float: "REAL", Decimal: "",
		Boolean: "BOOLEAN", UUID: "TEXT", JSON: "JSON", Date: "DATE",
		Time: "TEXT", TimeTZ: "TEXT", Timestamp: "TIMESTAMP", TimestampTZ: "TIMESTAMP",
	}[t.Family]
}

// Widest returns the type of a family that has no limit but its bits, if it is a number that has those.
func Widest(family Family, bits int) Type {
	t := Type{Family: family, Bits: bits}
	if family > Date {
		t.Scale = maxSecondDigits
	}
	return t
}
