package builtin

import "slices"

// generate_series is implemented in package vtab, which tells the overloads apart by their values.
var series = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	forTypes("int bigint numeric", Function{
		Signature: "generate_series(start {type}, stop {type}, step {type} = 1) TABLE(value {type})",
		Native:    "pg_generate_series", Anonymous: true,
	}),
	forTypes("timestamp timestamptz", Function{
		Signature: "generate_series(start {type}, stop {type}, step interval) TABLE(value {type})",
		Native:    "pg_generate_series", Anonymous: true,
	}),
	[]Function{
		{
			Signature: "generate_series(start timestamptz, stop timestamptz, step interval, zone text) TABLE(value timestamptz)",
			Native:    "pg_generate_series", Anonymous: true,
		},
	},
)}
