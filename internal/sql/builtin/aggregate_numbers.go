package builtin

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
)

// Sums, means and spreads. They are exact for integers and numerics, and are added in order for floats.
//
//	SELECT sum(x), avg(x), var_samp(x) FROM unnest(ARRAY[0.1, 0.2]) AS x;
//	-- 0.3, 0.15000000000000000000, 0.00500000000000000000
var numberAggregates = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	inPostgres18(
		Function{Signature: "sum(int2) int8", Class: Aggregate},
		Function{Signature: "sum(int4) int8", Class: Aggregate},
		Function{Signature: "sum(int8) numeric", Class: Aggregate, Native: "pg_numeric_sum"},
		Function{
			Signature: "sum(numeric) numeric", Native: "pg_numeric_sum", NewAccumulator: exactTally(numeric.Sum),
			Traits: IgnoresOrder,
		},
		Function{
			Signature: "sum(float4) float4",
			Native:    "pg_float4_sum", NewAccumulator: floatTally(numeric.Sum, 32),
		},
		Function{
			Signature: "sum(float8) float8",
			Traits:    AddsFloats,
			Native:    "pg_float8_sum", NewAccumulator: floatTally(numeric.Sum, 64),
		},
	),
	statisticOverloads(numeric.Mean, "avg", "", onlyPostgres18),
	statisticOverloads(numeric.SampleVariance, "var_samp", "variance", everyDialect),
	statisticOverloads(numeric.PopulationVariance, "var_pop", "", everyDialect),
	statisticOverloads(numeric.SampleDeviation, "stddev_samp", "stddev", everyDialect),
	statisticOverloads(numeric.PopulationDeviation, "stddev_pop", "", everyDialect),
)}

// statisticOverloads returns an aggregate for each type of number.
func statisticOverloads(statistic numeric.Statistic, name, also string, dialects dialect.Set) []Function {
	var ofNumerics, ofDoubles Traits
	if statistic == numeric.Mean {
		ofNumerics, ofDoubles = IgnoresOrder, AddsFloats
	}
	overloads := append(
		forTypes("int2 int4 int8", Function{Signature: "({type}) numeric", Native: "pg_numeric_"}),
		Function{Signature: "(numeric) numeric", Native: "pg_numeric_", NewAccumulator: exactTally(statistic), Traits: ofNumerics},
		Function{Signature: "(float4) float8", Native: "pg_float4_", NewAccumulator: floatTally(statistic, 32)},
		Function{Signature: "(float8) float8", Native: "pg_float8_", NewAccumulator: floatTally(statistic, 64), Traits: ofDoubles},
	)
	for i := range overloads {
		f := &overloads[i]
		f.Signature, f.Native = name+f.Signature, f.Native+name
		f.Also, f.Dialects, f.Class = also, dialects, Aggregate
	}
	return overloads
}

type exactNumbers struct{ tally numeric.Tally }

func exactTally(statistic numeric.Statistic) func() Accumulator {
	return func() Accumulator { return &exactNumbers{numeric.Tally{Statistic: statistic}} }
}

func (a *exactNumbers) Add(c Call) error    { return a.count(c, 1) }
func (a *exactNumbers) Remove(c Call) error { return a.count(c, -1) }

func (a *exactNumbers) count(c Call, times int64) error {
	n, err := numericArg(c, 0)
	a.tally.Add(n, times)
	return err
}

func (a *exactNumbers) Result(c Call) error {
	result, exists, err := a.tally.Result()
	if exists {
		returnNumeric(c, result)
	}
	return err
}

// floatNumbers keeps its values, because a frame that has lost one must be added up again to round as it should.
type floatNumbers struct {
	bits         int
	empty, tally numeric.FloatTally
	values       []float64
	tallied      int
}

func floatTally(statistic numeric.Statistic, bits int) func() Accumulator {
	empty := numeric.FloatTally{Statistic: statistic, Narrow: bits == 32 && statistic == numeric.Sum}
	return func() Accumulator { return &floatNumbers{bits: bits, empty: empty, tally: empty} }
}

func (a *floatNumbers) Add(c Call) error {
	f, err := doubleArg(c, 0)
	if a.bits == 32 {
		f = float64(float32(f))
	}
	a.values = append(a.values, f)
	return err
}

func (a *floatNumbers) Remove(Call) error {
	a.values, a.tally, a.tallied = a.values[1:], a.empty, 0
	return nil
}

func (a *floatNumbers) Result(c Call) error {
	for ; a.tallied < len(a.values); a.tallied++ {
		if err := a.tally.Add(a.values[a.tallied]); err != nil {
			return err
		}
	}
	result, exists := a.tally.Result()
	if exists && a.tally.Narrow {
		returnPlain(c, float32(result))
	} else if exists {
		returnDouble(c, result)
	}
	return nil
}
