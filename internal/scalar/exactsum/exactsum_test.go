package exactsum

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestASumIsExactThroughItsStoredForm(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sum, want := new(Sum), new(big.Rat)
	var parts []*Sum
	var amounts []*big.Rat
	for range 3000 {
		part, amount, takeBack := new(Sum), new(big.Rat), len(parts) > 0 && random.IntN(2) == 0
		if takeBack {
			part, amount, parts, amounts = parts[0], amount.Neg(amounts[0]), parts[1:], amounts[1:]
		} else if n, f := int64(random.Uint64()), math.Ldexp(2*random.Float64()-1, random.IntN(2099)-1074); random.IntN(2) == 0 {
			part.AddInt(n)
			parts, amounts = append(parts, part), append(amounts, amount.SetInt64(n))
		} else {
			part.AddFloat(f)
			parts, amounts = append(parts, part), append(amounts, amount.SetFloat64(f))
		}
		var err error
		if sum, err = Parse(sum.String()); err != nil {
			t.Fatal(err)
		}
		sum.Merge(part, takeBack)
		if nearest, _ := want.Add(want, amount).Float64(); sum.Float() != nearest || sum.Count() != int64(len(parts)) {
			t.Fatalf("%s is %v, want %v", sum, sum.Float(), nearest)
		}
	}
}

func TestOverflowsAndInfinitiesCanBeTakenBack(t *testing.T) {
	for _, f := range []float64{math.MaxFloat64, math.Inf(1), math.Inf(-1)} {
		var sum, part Sum
		sum.AddInt(math.MaxInt64)
		part.AddFloat(f)
		part.AddFloat(f)
		if sum.Merge(&part, false); sum.Float() != 2*f {
			t.Errorf("with %v twice, the sum is %v", f, sum.Float())
		}
		sum.Merge(&part, true)
		if n, err := sum.Int(); n != math.MaxInt64 || !sum.IsInteger() {
			t.Errorf("without them, it is %d, %v", n, err)
		}
		sum.AddInt(1)
		if _, err := sum.Int(); err == nil {
			t.Error("the integer did not overflow")
		}
	}
}

func TestADamagedSumIsRefused(t *testing.T) {
	for _, text := range []string{"", "1 1 0", "1 1 0 0 NaN", "1 1 0 0 H Inf", "1 1 0 0 1e308 1e308", "x 1 0 0"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
