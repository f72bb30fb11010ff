package builtin

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"

// These keep the sum and avg of postgres18 in a materialized view. They are part of its stored format.
//
//	SELECT pg_tally_sum(pg_tally_add(pg_tally_add(NULL, '1.50', 1), 2, 1));  -- 3.50
var tallies = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_tally_add(tally text, amount numeric, sign int) text", TakesNull: true, Eval: addToTally},
	{Signature: "pg_tally_sum(tally text) numeric", Eval: ofTally(returnSum)},
	{Signature: "pg_tally_mean(tally text, count bigint) numeric", Eval: ofTally(returnMean)},
	{Signature: "pg_tally_float(tally text, divisor bigint) float8", Eval: ofTally(returnQuotient)},
}}

func addToTally(c Call) error {
	tally, err := numeric.ParseTally(c.Text(0))
	if err == nil && isGiven(c, 1) {
		var amount numeric.Number
		amount, err = numericArg(c, 1)
		tally.Add(amount, max(min(c.Int(2), 1), -1))
	}
	c.ReturnText(tally.String())
	return err
}

// ofTally gives NULL for a tally of no numbers.
func ofTally(give func(c Call, sum numeric.Number) error) func(Call) error {
	return func(c Call) error {
		tally, err := numeric.ParseTally(c.Text(0))
		if err != nil {
			return err
		}
		sum, exists, err := tally.Result()
		if !exists || err != nil {
			return err
		}
		return give(c, sum)
	}
}

func returnSum(c Call, sum numeric.Number) error {
	returnNumeric(c, sum)
	return nil
}

func returnMean(c Call, sum numeric.Number) error {
	mean, err := sum.Div(numeric.Int(c.Int(1)))
	returnNumeric(c, mean)
	return err
}

func returnQuotient(c Call, sum numeric.Number) error {
	f, err := sum.Float(64)
	returnDouble(c, f/float64(c.Int(1)))
	return err
}
