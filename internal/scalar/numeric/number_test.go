package numeric

import (
	"fmt"
	"math"
	"testing"
	"testing/quick"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// shown returns a result, or the code of its error.
func shown(result any, err error) string {
	if err != nil {
		return string(sqlstate.Of(err))
	}
	return fmt.Sprint(result)
}

func withScale(f func(Number, int64) (Number, error)) func(a, b Number) (Number, error) {
	return func(a, b Number) (Number, error) { return f(a, b.units.Int64()) }
}

func alone(f func(Number) (Number, error)) func(a, b Number) (Number, error) {
	return func(a, _ Number) (Number, error) { return f(a) }
}

var operations = map[string]func(a, b Number) (Number, error){
	"+": Number.Add, "*": Number.Mul, "/": Number.Div, "%": Number.Mod, "div": Number.Quo, "^": Number.Pow,
	"log": Log, "lcm": Number.LCM, "round": withScale(Number.Round), "trunc": withScale(Number.Trunc),
	"sqrt": alone(Number.Sqrt), "exp": alone(Number.Exp), "ln": alone(Number.Ln),
}

// The answers are PostgreSQL 18's.
func TestOperations(t *testing.T) {
	for _, c := range []struct{ a, operation, b, want string }{
		{"1.10", "+", "2.20", "3.30"},
		{"Infinity", "+", "-Infinity", "NaN"},
		{"9e131071", "+", "9e131071", "22003"},
		{"-1.5", "*", "0", "0.0"},
		{"Infinity", "*", "0", "NaN"},
		{"1", "/", "3", "0.33333333333333333333"},
		{"100000", "/", "7.0", "14285.714285714286"},
		{"1", "/", "0", "22012"},
		{"1", "/", "Infinity", "0"},
		{"-7.5", "%", "2", "-1.5"},
		{"1", "%", "0", "22012"},
		{"5", "%", "Infinity", "5"},
		{"7.9", "div", "-2", "-3"},
		{"2", "^", "10", "1024.0000000000000"},
		{"2", "^", "-2", "0.2500000000000000"},
		{"100", "^", "0.5", "10.000000000000000"},
		{"1.5", "^", "100", "406561177535215237.4"},
		{"-8", "^", "0.5", "2201F"},
		{"0", "^", "-1", "2201F"},
		{"-Infinity", "^", "3", "-Infinity"},
		{"10", "^", "200000", "22003"},
		{"0.5", "^", "17", "0.000007629394531250000"},
		{"2", "log", "64", "6.0000000000000000"},
		{"1", "log", "2", "22012"},
		{"10", "log", "0", "2201E"},
		{"1.5", "lcm", "2", "6.0"},
		{"2.345", "round", "2", "2.35"},
		{"-1250", "round", "-2", "-1300"},
		{"5", "round", "2", "5.00"},
		{"-2.349", "trunc", "2", "-2.34"},
		{"2", "sqrt", "0", "1.414213562373095"},
		{"1e40", "sqrt", "0", "100000000000000000000"},
		{"-1", "sqrt", "0", "2201F"},
		{"1", "exp", "0", "2.7182818284590452"},
		{"-30.5", "exp", "0", "0.00000000000005675685232632722"},
		{"7000", "exp", "0", "22003"},
		{"1.0001", "ln", "0", "0.00009999500033330834"},
		{"1e100", "ln", "0", "230.25850929940457"},
	} {
		a, _ := Parse(c.a)
		b, _ := Parse(c.b)
		if got := shown(operations[c.operation](a, b)); got != c.want {
			t.Errorf("%s %s %s = %s, want %s", c.a, c.operation, c.b, got, c.want)
		}
	}
}

func FuzzOperationsLeaveTheirOperands(f *testing.F) {
	f.Add("123456789012345678901234567890123456789012345.678", "-0.5")
	f.Add("-1e-900", "3e60")
	f.Add("NaN", "0")
	f.Fuzz(func(t *testing.T, first, second string) {
		if CompareTexts(first, second) != -CompareTexts(second, first) {
			t.Fatal("the order is not symmetric")
		}
		a, _ := Parse(first)
		b, _ := Parse(second)
		before := a.String() + " " + b.String()
		for name, operate := range operations {
			_, _ = operate(a, b)
			if after := a.String() + " " + b.String(); after != before {
				t.Fatalf("%s changed %s to %s", name, before, after)
			}
		}
	})
}

func TestFormatFloat(t *testing.T) {
	for _, c := range []struct {
		f    float64
		bits int
		want string
	}{
		{1e15, 64, "1e+15"},
		{123456789012345, 64, "123456789012345"},
		{0.0001, 64, "0.0001"},
		{0.00001, 64, "1e-05"},
		{1e23, 64, "9.999999999999999e+22"},
		{5e-324, 64, "5e-324"},
		{1e6, 32, "1e+06"},
		{33554448, 32, "3.3554448e+07"},
		{0.5, 32, "0.5"},
	} {
		if got := FormatFloat(c.f, c.bits); got != c.want {
			t.Errorf("%g in %d bits is %s, want %s", c.f, c.bits, got, c.want)
		}
	}
}

func TestRealsSurviveBeingStored(t *testing.T) {
	survives := func(bits uint32) bool {
		f := math.Float32frombits(bits)
		return float32(Widen(f)) == f || math.IsNaN(float64(f))
	}
	if err := quick.Check(survives, &quick.Config{MaxCount: 5000}); err != nil || !survives(0x15ae43fd) {
		t.Error("a real changed:", err)
	}
}

func TestTallyForgetsWhatIsTakenBack(t *testing.T) {
	tally := Tally{Statistic: Sum}
	texts := []string{"0.001", "NaN", "1.5", "2"}
	for i, text := range append(texts, texts[:2]...) {
		n, _ := Parse(text)
		tally.Add(n, 1-2*int64(i/len(texts)))
	}
	if sum, _, err := tally.Result(); shown(sum, err) != "3.5" {
		t.Errorf("the sum is %s, want 3.5", shown(sum, err))
	}
}
