package shortcut

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// integerBits has the size of each integer type that jsonb_cast can be asked for.
var integerBits = map[string]int{"SMALLINT": 16, "INT": 32, "BIGINT": 64}

// skipIdleCast spares the commonest casts their call where they would not change the value.
func skipIdleCast(s *step, f *builtin.Function, e *syntax.Call, args []*step) {
	conversion, _ := conversionIn(e)
	general := s.compute
	bits := cmp.Or(f.KeepsIntegers, integerBits[conversion])
	s.isInteger = bits > 0
	switch {
	case conversion == "JSONB FROM JSONB" || f.Has(builtin.ChecksJSON):
		s.compute = keepJSON(s, args[0], f.Has(builtin.ChecksJSON), general)
	case !s.isInteger:
	case args[0].unquoted != nil:
		s.compute = integerAt(s, args[0].unquoted, bits, general)
	default:
		s.compute = keepInteger(s, args[0], bits, general)
	}
}

func fits(n int64, bits int) bool { return n<<(64-bits)>>(64-bits) == n }

// integerAt is for a cast of text that ->> gives. It reads an integer from the document, without making the text.
func integerAt(s *step, at *place, bits int, general func() bool) func() bool {
	return func() bool {
		if !at.find() {
			return false
		}
		if n, scale, isShort := at.value.Scaled(); isShort && scale == 0 && fits(n, bits) {
			s.setInt(n)
			return true
		}
		return general()
	}
}

func keepInteger(s, operand *step, bits int, general func() bool) func() bool {
	return func() bool {
		if operand.take() && operand.Storage == builtin.StoredInteger && fits(operand.Int, bits) {
			s.setInt(operand.Int)
			return true
		}
		return general()
	}
}

// keepJSON is for the casts with which the compiler marks a value as JSON.
func keepJSON(s, operand *step, keepsDigits bool, general func() bool) func() bool {
	return func() bool {
		switch {
		case !operand.take():
			return false
		case operand.unprinted && (keepsDigits || operand.json.Kind() != jsonb.Number):
			s.setUnprinted(operand.json)
		case operand.Storage == builtin.StoredInteger && !keepsDigits:
			s.setInt(operand.Int)
		default:
			return general()
		}
		return true
	}
}
