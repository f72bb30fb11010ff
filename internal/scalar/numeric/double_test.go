package numeric

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestADoubleIsSpelledAtAnyPrecisionAndByNoOtherDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		f := math.Float64frombits(random.Uint64())
		if math.IsNaN(f) || math.IsInf(f, 0) {
			continue
		}
		text := strconv.FormatFloat(f, 'e', 16+random.IntN(60), 64)
		if !SpellsDouble(text, f) {
			t.Fatalf("%s is refused", text)
		}
		if other := strings.Replace(text, "e", strings.Repeat("0", mostDoubleDigits)+"1e", 1); SpellsDouble(other, f) {
			t.Fatalf("%s is accepted", other)
		}
	}
	for text, want := range map[string]bool{"5e-324": true, "3e-324": false, "-0.0": true, "1e-400": false, "1e400": false} {
		if f, _ := strconv.ParseFloat(text, 64); SpellsDouble(text, f) != want {
			t.Errorf("%s is not %v", text, want)
		}
	}
}
