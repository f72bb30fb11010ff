package sqltype

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Parse reads a type such as INT or DECIMAL(10,2).
func Parse(text string, flavor Flavor) (Type, error) {
	r := sqltoken.NewReader(text)
	t := Read(r, flavor)
	if r.Token.Kind != sqltoken.End {
		r.Expected("the end of the type")
	}
	return t, r.Err()
}

// IsNext reports whether r stands at the name of a type.
func IsNext(r sqltoken.Reader) bool {
	_, found := acceptName(&r)
	return found
}

func acceptName(r *sqltoken.Reader) (Type, bool) {
	name := strings.ToUpper(r.Token.Text)
	if next := r.Peek(); next.Is("PRECISION") || next.Is("VARYING") {
		name += " " + strings.ToUpper(next.Text)
	}
	t, found := byName[name]
	return t, found && r.Accept(name)
}

// Read reads a type where r stands, and leaves any error in r.
func Read(r *sqltoken.Reader, flavor Flavor) Type {
	t, found := acceptName(r)
	if !found && r.Token.IsName() {
		r.Fail(sqlstate.UndefinedObject.Errorf("there is no type %s; try TEXT, INT, REAL, NUMERIC, BOOLEAN, DATE, TIMESTAMP or JSON",
			excerpt.Quoted(r.Token.Value())))
	} else if !found {
		r.Expected("a type")
	}
	t.adaptTo(flavor)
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

func (t *Type) adaptTo(flavor Flavor) {
	t.Padded = (t.Padded || t.Name == "BPCHAR") && flavor == Postgres
	switch {
	case flavor != SQLite && (t.Name == "INT" || t.Name == "INTEGER"),
		flavor == Postgres && t.Name == "REAL",
		flavor == MySQL && t.Name == "FLOAT":
		t.Bits = 32
	case flavor == MySQL && t.Family == Decimal:
		t.Length = 10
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
	n, name := modifiers[0], t.Name
	if t.Name += "(" + strconv.Itoa(n); len(modifiers) == 2 {
		t.Name += "," + strconv.Itoa(modifiers[1])
	}
	t.Name += ")"
	switch {
	case t.Family == Decimal:
		t.Length, t.Scale = n, append(modifiers, 0)[1]
		return numeric.CheckPrecision(t.Length, t.Scale)
	case len(modifiers) == 2:
		if t.Family == Float { // MySQL's display format
			return nil
		}
	case t.Family == Text && 1 <= n && n <= maxTextLength:
		t.Length = n
		return nil
	case t.Family == Integer && n >= 0: // MySQL's display width
		return nil
	case name == "FLOAT" && 1 <= n && n <= float64Digits:
		if t.Bits = 64; n <= float32Digits {
			t.Bits = 32
		}
		return nil
	case t.Family >= Time && n >= 0:
		t.Scale = min(n, maxSecondDigits)
		return nil
	}
	return sqlstate.InvalidParameter.Errorf("%s is not a valid type", t.Name)
}

func (t *Type) readSuffix(r *sqltoken.Reader) {
	switch t.Family {
	case Integer:
		if !r.Accept("SIGNED") && r.Accept("UNSIGNED") {
			t.Unsigned, t.Name = true, t.Name+" UNSIGNED"
		}
	case Time, Timestamp:
		if !r.Accept("WITHOUT TIME ZONE") && r.Accept("WITH TIME ZONE") {
			t.Family, t.Name = t.Family+1, t.Name+" WITH TIME ZONE"
		}
	case Text:
		// MySQL's character sets change nothing: all text is UTF-8.
		if r.Accept("CHARACTER SET") || r.Accept("CHARSET") {
			r.Take()
		}
	}
}
