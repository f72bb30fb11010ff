package numeric

import "math"

// Statistic is a figure that sums up a collection of numbers.
type Statistic uint8

// The statistics. Those from SampleVariance on measure spread.
const (
	Sum Statistic = iota
	Mean
	SampleVariance
	PopulationVariance
	SampleDeviation
	PopulationDeviation
)

// divisor returns the count that a statistic divides by. There is no result unless it is positive.
func (s Statistic) divisor(count int64) int64 {
	if s == SampleVariance || s == SampleDeviation {
		return count - 1
	}
	return count
}

// Tally keeps a statistic exactly while numbers come and go.
type Tally struct {
	Statistic
	count        int64
	sum, squares Number
	byKind       [notANumber - negativeInfinity + 1]int64
	byScale      []int64 // a sum has the greatest scale among the numbers that remain
}

// Add counts n so many times, which is 1, or -1 to take it back.
func (t *Tally) Add(n Number, times int64) {
	t.count += times
	t.byKind[n.kind-negativeInfinity] += times
	if n.kind != finite {
		return
	}
	for len(t.byScale) <= n.scale {
		t.byScale = append(t.byScale, 0)
	}
	t.byScale[n.scale] += times
	term := n.times(Int(times))
	t.sum = t.sum.plus(term)
	if t.Statistic >= SampleVariance {
		t.squares = t.squares.plus(term.times(n))
	}
}

// Result returns the statistic, if there are numbers enough for it.
func (t *Tally) Result() (result Number, exists bool, err error) {
	if t.divisor(t.count) <= 0 {
		return result, false, nil
	}
	scale := max(len(t.byScale)-1, 0)
	for scale > 0 && t.byScale[scale] == 0 {
		scale--
	}
	result, err = t.sum.rounded(scale).checked()
	for _, k := range [...]kind{negativeInfinity, positiveInfinity, notANumber} {
		if t.byKind[k-negativeInfinity] > 0 {
			result, err = result.Add(Number{kind: k})
		}
	}
	switch {
	case err != nil || t.Statistic == Sum:
	case t.Statistic == Mean:
		result, err = result.Div(Int(t.count))
	default:
		result, err = t.spread(result)
	}
	return result, true, err
}

func (t *Tally) spread(sum Number) (Number, error) {
	if sum.kind != finite {
		return nan, nil
	}
	count := Int(t.count)
	excess := count.times(t.squares).plus(sum.times(sum).Neg()).rounded(2 * sum.scale)
	if excess.Sign() == 0 {
		return Number{}, nil
	}
	variance, err := excess.Div(count.times(Int(t.divisor(t.count))))
	if t.Statistic >= SampleDeviation {
		return variance.root(variance.scale), err
	}
	return variance, err
}

// FloatTally keeps a statistic of floats. Its rounding depends on their order, so none can be taken back.
type FloatTally struct {
	Statistic
	// Narrow makes a Sum that of reals.
	Narrow bool

	count        int64
	sum, squares float64 // the squares of the distances from the mean, by Youngs and Cramer's method
}

// Add counts f.
func (t *FloatTally) Add(f float64) (err error) {
	t.count++
	before := t.sum
	switch {
	case t.count == 1 && t.Statistic == Sum:
		t.sum = f // which may be -0
	case t.Narrow:
		var sum float32
		sum, err = AddFloats(float32(before), float32(f))
		t.sum = float64(sum)
	default:
		t.sum, err = AddFloats(before, f)
	}
	switch count := float64(t.count); {
	case err != nil || t.Statistic == Sum:
	case isInf(t.sum) || math.IsNaN(t.sum):
		t.squares = math.NaN()
	case t.count > 1:
		distance := float64(f*count) - t.sum
		t.squares, err = inRange(t.squares+distance*distance/(count*(count-1)), false, true)
	}
	return err
}

// Result returns the statistic, if there are numbers enough for it.
func (t *FloatTally) Result() (result float64, exists bool) {
	divisor := float64(t.divisor(t.count))
	switch {
	case divisor <= 0:
		return 0, false
	case t.Statistic == Sum:
		return t.sum, true
	case t.Statistic == Mean:
		return t.sum / divisor, true
	case t.Statistic >= SampleDeviation:
		return math.Sqrt(t.squares / divisor), true
	}
	return t.squares / divisor, true
}
