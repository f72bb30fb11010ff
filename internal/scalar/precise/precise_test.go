package precise

import (
	"math"
	"math/big"
	"testing"
)

func TestFunctionsUndoEachOther(t *testing.T) {
	const bits = 140
	for _, f := range []float64{1e-20, 0.001, 0.5, 1, 2.75, 3.1} {
		x := new(big.Float).SetPrec(bits).SetFloat64(f)
		for name, back := range map[string]*big.Float{
			"Log":      Exp(Log(x)),
			"Atan2":    Atan2(SinCos(x)),
			"WholePow": new(big.Float).Sqrt(WholePow(WholePow(x, -2), -1)),
		} {
			miss, _ := back.Sub(back, x).Float64()
			if math.Abs(miss/f) > 0x1p-130 {
				t.Errorf("by way of %s, %g is off by %g", name, f, miss)
			}
		}
	}
}

func TestE(t *testing.T) {
	const want = "2.7182818284590452353602874713526624977572470937000"
	if got := Exp(new(big.Float).SetPrec(200).SetInt64(1)).Text('f', 49); got != want {
		t.Errorf("e is %s, want %s", got, want)
	}
}
