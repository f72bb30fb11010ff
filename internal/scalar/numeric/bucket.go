package numeric

import (
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var errBuckets = sqlstate.InvalidWidthBucketArgument.Errorf(
	"buckets need a positive count, two different finite bounds, and a value that is not NaN")

// Bucket returns which of count equal parts from low to high holds n. Outside them it is 0 or count+1.
func Bucket(n, low, high Number, count int64) (int64, error) {
	return bucketOf(n, low, high, count, func() int64 {
		part, _ := n.plus(low.Neg()).times(Int(count)).Quo(high.plus(low.Neg()))
		whole, _ := part.Int64()
		return whole
	})
}

// BucketOfFloat is [Bucket] with the rounding of floats.
func BucketOfFloat(f, low, high float64, count int64) (int64, error) {
	return bucketOf(Spelled(f, -1), Spelled(low, -1), Spelled(high, -1), count, func() int64 {
		share := (f - low) / (high - low)
		if math.IsInf(high-low, 0) {
			share = (f/2 - low/2) / (high/2 - low/2)
		}
		return min(int64(float64(count)*share), count-1)
	})
}

func bucketOf(n, low, high Number, count int64, partsBefore func() int64) (int64, error) {
	direction := high.Compare(low)
	switch {
	case count <= 0 || n.IsNaN() || !low.IsFinite() || !high.IsFinite() || direction == 0:
		return 0, errBuckets
	case n.Compare(low)*direction < 0:
		return 0, nil
	case n.Compare(high)*direction >= 0:
		return FitInteger(count+1, 32)
	}
	return partsBefore() + 1, nil
}
