package builtin

import (
	"cmp"
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file makes the body of an overload from a Go function on plain values.
//
//	Function{Signature: "left(string text, n int) text", Native: "pg_left", Eval: total2(pgtext.Left)}

// plain is the Go types that stand for SQL's. An int is SQL's int, of 32 bits.
type plain interface {
	bool | int | int64 | float32 | float64 | numeric.Number | string
}

// plainArg reads an argument. Where the compiler knows no types, a number may arrive as text.
func plainArg[T plain](c Call, i int) (value T, err error) {
	switch into := any(&value).(type) {
	case *bool:
		*into, err = c.Bool(i)
	case *int:
		var n int64
		n, err = wholeArg(c, i, 32)
		*into = int(n)
	case *int64:
		*into, err = wholeArg(c, i, 64)
	case *float32:
		var f float64
		f, err = doubleArg(c, i)
		*into = float32(f)
	case *float64:
		*into, err = doubleArg(c, i)
	case *numeric.Number:
		*into, err = numericArg(c, i)
	case *string:
		*into = c.Text(i)
	}
	return value, err
}

// optionalArg is [plainArg] for an argument that may be left out.
func optionalArg[T plain](c Call, i int, otherwise T) (T, error) {
	if i >= c.Len() {
		return otherwise, nil
	}
	return plainArg[T](c, i)
}

func wholeArg(c Call, i, bits int) (int64, error) {
	if c.Storage(i) == StoredInteger {
		return numeric.FitInteger(c.Int(i), bits)
	}
	n, err := numericArg(c, i)
	if err != nil || !n.IsFinite() || n.TrimScale().Scale() > 0 {
		return 0, sqlstate.InvalidText.Errorf("%s is not an integer", excerpt.Quoted(c.Text(i)))
	}
	return n.Integer(bits)
}

func doubleArg(c Call, i int) (float64, error) {
	if storage := c.Storage(i); storage == StoredInteger || storage == StoredReal {
		return c.Float(i), nil
	}
	return numeric.ParseFloat(c.Text(i), 64)
}

func numericArg(c Call, i int) (numeric.Number, error) {
	switch c.Storage(i) {
	case StoredInteger:
		return numeric.Int(c.Int(i)), nil
	case StoredReal:
		return numeric.Spelled(c.Float(i), -1), nil
	}
	return numeric.Parse(c.Text(i))
}

func returnPlain[T plain](c Call, value T) {
	switch value := any(value).(type) {
	case bool:
		c.ReturnBool(value)
	case int:
		c.ReturnInt(int64(value))
	case int64:
		c.ReturnInt(value)
	case float32:
		returnDouble(c, numeric.Widen(value))
	case float64:
		returnDouble(c, value)
	case numeric.Number:
		returnNumeric(c, value)
	case string:
		c.ReturnText(value)
	}
}

func returnDouble(c Call, f float64) {
	if math.IsNaN(f) {
		c.ReturnText("NaN") // SQLite would turn the float into NULL
	} else {
		c.ReturnFloat(f)
	}
}

func returnNumeric(c Call, n numeric.Number) {
	if whole, fits := n.Int64(); fits {
		c.ReturnInt(whole)
	} else {
		c.ReturnText(n.String())
	}
}

// partial1 is for a function of one argument that may fail, and total1 for one that cannot.
func partial1[A, R plain](f func(A) (R, error)) func(Call) error {
	return func(c Call) error {
		a, err := plainArg[A](c, 0)
		if err != nil {
			return err
		}
		result, err := f(a)
		returnPlain(c, result)
		return err
	}
}

func total1[A, R plain](f func(A) R) func(Call) error {
	return partial1(func(a A) (R, error) { return f(a), nil })
}

func partial2[A, B, R plain](f func(A, B) (R, error)) func(Call) error {
	return func(c Call) error {
		a, aErr := plainArg[A](c, 0)
		b, bErr := plainArg[B](c, 1)
		if aErr != nil || bErr != nil {
			return cmp.Or(aErr, bErr)
		}
		result, err := f(a, b)
		returnPlain(c, result)
		return err
	}
}

func total2[A, B, R plain](f func(A, B) R) func(Call) error {
	return partial2(func(a A, b B) (R, error) { return f(a, b), nil })
}

func partial3[A, B, C, R plain](f func(A, B, C) (R, error)) func(Call) error {
	return func(c Call) error {
		third, err := plainArg[C](c, 2)
		if err != nil {
			return err
		}
		return partial2(func(a A, b B) (R, error) { return f(a, b, third) })(c)
	}
}

// byCount picks among implementations by the number of arguments, the first being for least of them.
func byCount(least int, implementations ...func(Call) error) func(Call) error {
	return func(c Call) error { return implementations[c.Len()-least](c) }
}
