package jsontable

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Type is a SQL type, as one dialect understands it.
type Type struct {
	name     string
	family   family
	bits     int  // of an integer or a float
	unsigned bool // of an integer
	padded   bool // of text
	// The most characters of text or digits of a decimal, or 0 for no limit.
	length int
	// The digits after the point of a decimal with a length, or of a time's seconds.
	scale int
}

type family uint8

const (
	familyText family = iota
	familyInteger
	familyFloat
	familyDecimal
	familyBoolean
	familyUUID
	familyJSON
	familyDate
	familyTime
	familyTimeTZ
	familyTimestamp
	familyTimestampTZ
)

const (
	maxSecondDigits = 6
	maxTextLength   = 10 << 20 // PostgreSQL's limit on n in CHAR(n)
)

// typeNames lists the spellings of each type, as the SQLite dialect understands it.
var typeNames = []struct {
	spellings string
	Type
}{
	{"TINYINT,INT1", Type{family: familyInteger, bits: 8}},
	{"SMALLINT,INT2", Type{family: familyInteger, bits: 16}},
	{"MEDIUMINT,INT3", Type{family: familyInteger, bits: 24}},
	{"INT4", Type{family: familyInteger, bits: 32}},
	{"INT,INTEGER,BIGINT,INT8,SIGNED", Type{family: familyInteger, bits: 64}},
	{"UNSIGNED", Type{family: familyInteger, bits: 64, unsigned: true}},
	{"FLOAT4", Type{family: familyFloat, bits: 32}},
	{"DOUBLE PRECISION,DOUBLE,FLOAT8,FLOAT,REAL", Type{family: familyFloat, bits: 64}},
	{"NUMERIC,DECIMAL,DEC,FIXED", Type{family: familyDecimal}},
	{"BOOLEAN,BOOL", Type{family: familyBoolean}},
	{"CHARACTER VARYING,CHAR VARYING,VARCHAR,NVARCHAR,TEXT,TINYTEXT,MEDIUMTEXT,LONGTEXT,CLOB,BPCHAR", Type{family: familyText}},
	{"CHARACTER,CHAR,NCHAR", Type{family: familyText, length: 1, padded: true}},
	{"UUID", Type{family: familyUUID}},
	{"JSON,JSONB", Type{family: familyJSON}},
	{"DATE", Type{family: familyDate}},
	{"TIME", Type{family: familyTime, scale: maxSecondDigits}},
	{"TIMETZ", Type{family: familyTimeTZ, scale: maxSecondDigits}},
	{"TIMESTAMP,DATETIME", Type{family: familyTimestamp, scale: maxSecondDigits}},
	{"TIMESTAMPTZ", Type{family: familyTimestampTZ, scale: maxSecondDigits}},
}

// ParseType reads a type such as INT or DECIMAL(10,2).
func ParseType(text string, dialect Dialect) (Type, error) {
	r := sqltoken.NewReader(text)
	t := readType(r, dialect)
	if r.Token.Kind != sqltoken.End {
		r.Expected("the end of the type")
	}
	return t, r.Err()
}

// IsTypeName reports whether word is the whole name of a type, in any case.
func IsTypeName(word string) bool {
	_, known := typesByName[strings.ToUpper(word)]
	return known
}

var typesByName = func() map[string]Type {
	types := map[string]Type{}
	for _, known := range typeNames {
		for spelling := range strings.SplitSeq(known.spellings, ",") {
			known.name = spelling
			types[spelling] = known.Type
		}
	}
	return types
}()

func acceptTypeName(r *sqltoken.Reader) (Type, bool) {
	name := strings.ToUpper(r.Token.Text)
	if next := r.Peek(); next.Is("PRECISION") || next.Is("VARYING") {
		name += " " + strings.ToUpper(next.Text)
	}
	t, known := typesByName[name]
	return t, known && r.Accept(name)
}

func readType(r *sqltoken.Reader, dialect Dialect) Type {
	t, known := acceptTypeName(r)
	if !known && r.Token.IsName() {
		r.Fail(sqlstate.UndefinedObject.Errorf("there is no type %s; try TEXT, INT, REAL, NUMERIC, BOOLEAN, DATE, TIMESTAMP or JSON",
			excerpt.Quoted(r.Token.Value())))
	} else if !known {
		r.Expected("a type")
	}
	t.adaptTo(dialect)
	if r.Accept("(") {
		modifiers := []int{readModifier(r)}
		if r.Accept(",") {
			modifiers = append(modifiers, readModifier(r))
		}
		r.Expect(")")
		r.Fail(t.modify(modifiers))
	}
	t.readSuffix(r)
	if strings.HasPrefix(r.Token.Text, "[") || r.At("ARRAY") {
		r.Fail(sqlstate.FeatureNotSupported.Errorf("SQLite has no array types; use JSON, or NESTED PATH for a row each"))
	}
	return t
}

func (t *Type) adaptTo(dialect Dialect) {
	t.padded = (t.padded || t.name == "BPCHAR") && dialect == Postgres
	switch {
	case dialect != SQLite && (t.name == "INT" || t.name == "INTEGER"),
		dialect == Postgres && t.name == "REAL",
		dialect == MySQL && t.name == "FLOAT":
		t.bits = 32
	case dialect == MySQL && t.family == familyDecimal:
		t.length = 10
	}
}

func readModifier(r *sqltoken.Reader) int {
	sign := ""
	if r.Accept("-") {
		sign = "-"
	}
	n, err := strconv.ParseInt(sign+r.Token.Text, 10, 32)
	if err != nil {
		r.Expected("a whole number")
	}
	r.Take()
	return int(n)
}

// modify applies the numbers in parentheses after a type's name.
func (t *Type) modify(modifiers []int) error {
	const float32Digits, float64Digits = 24, 53 // in bits
	n, name := modifiers[0], t.name
	if t.name += "(" + strconv.Itoa(n); len(modifiers) == 2 {
		t.name += "," + strconv.Itoa(modifiers[1])
	}
	t.name += ")"
	switch {
	case t.family == familyDecimal:
		t.length, t.scale = n, append(modifiers, 0)[1]
		return numeric.CheckPrecision(t.length, t.scale)
	case len(modifiers) == 2:
		if t.family == familyFloat { // MySQL's display format
			return nil
		}
	case t.family == familyText && 1 <= n && n <= maxTextLength:
		t.length = n
		return nil
	case t.family == familyInteger && n >= 0: // MySQL's display width
		return nil
	case name == "FLOAT" && 1 <= n && n <= float64Digits:
		if t.bits = 64; n <= float32Digits {
			t.bits = 32
		}
		return nil
	case t.family >= familyTime && n >= 0:
		t.scale = min(n, maxSecondDigits)
		return nil
	}
	return sqlstate.InvalidParameter.Errorf("%s is not a valid type", t.name)
}

func (t *Type) readSuffix(r *sqltoken.Reader) {
	switch t.family {
	case familyInteger:
		if !r.Accept("SIGNED") && r.Accept("UNSIGNED") {
			t.unsigned, t.name = true, t.name+" UNSIGNED"
		}
	case familyTime, familyTimestamp:
		if !r.Accept("WITHOUT TIME ZONE") && r.Accept("WITH TIME ZONE") {
			t.family, t.name = t.family+1, t.name+" WITH TIME ZONE"
		}
	case familyText:
		// MySQL's character sets change nothing: all text is UTF-8.
		if r.Accept("CHARACTER SET") || r.Accept("CHARSET") {
			r.Take()
		}
	}
}

// String returns the type as it was spelled, in upper case.
func (t Type) String() string { return t.name }

// IsJSON reports whether t is JSON or JSONB.
func (t Type) IsJSON() bool { return t.family == familyJSON }

// Declared returns the type to give SQLite for a column of t. Its affinity alters no value
// of t, so it is empty, which means none, for numbers that may come as text.
func (t Type) Declared() string {
	const int64Digits, float64Digits = 18, 15
	switch t.family {
	case familyInteger:
		if t.bits == 64 && t.unsigned {
			return ""
		}
	case familyDecimal:
		if t.length > 0 && t.scale <= 0 && t.length-t.scale <= int64Digits {
			return "INTEGER"
		} else if t.length > 0 && t.scale > 0 && max(t.length, t.scale) <= float64Digits {
			return "REAL"
		}
	}
	// go-sqlite3 scans BOOLEAN, DATE and TIMESTAMP into Go's own types.
	return [...]string{
		familyText: "TEXT", familyInteger: "INTEGER", familyFloat: "REAL", familyDecimal: "",
		familyBoolean: "BOOLEAN", familyUUID: "TEXT", familyJSON: "JSON", familyDate: "DATE",
		familyTime: "TEXT", familyTimeTZ: "TEXT", familyTimestamp: "TIMESTAMP", familyTimestampTZ: "TIMESTAMP",
	}[t.family]
}
