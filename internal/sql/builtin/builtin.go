// Package builtin is the one table of the types, functions and operators that the compiler knows.
//
//	{Signature: "reverse(string text) text", Native: "pg_reverse", Eval: total1(pgtext.Reverse)},
//
// Each [Function] is one overload: how it is spelled, what it takes and gives, and what a call is compiled to.
// If it has a body too, every connection gets that body. Each file declares one family of overloads,
// and table.go lists the families. The compiler, the optimiser and the test of the manual all read this table.
//
// A native name is the one that SQLite knows a body by, and that compiled text calls. Stored views and
// indexes hold native names, so a released one stays for good, and if it is [Immutable] its results never change.
// That is why many JSON functions have two: jsonb_get as it was first released, and pg_jsonb_get for postgres18.
package builtin

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"

// Function is one overload of a function, an operator or a cast.
type Function struct {
	// Signature gives the name, the parameters and the result:
	//
	//	split_part(text text, delimiter text, n int) text
	//	jsonb_path_exists(doc jsonb, path jsonpath, vars jsonb = '{}', silent boolean = 0) boolean
	//	jsonb_extract_path(doc jsonb, key text...) jsonb
	//	jsonb_each(doc jsonb) TABLE(key text, value jsonb)
	//	||(jsonb, jsonb) jsonb       an operator; with one parameter, a prefix
	//	::(interval) text            a cast
	//	array_append(T[], T) T[]     T is any one type
	//
	// A parameter with a default may be left out. The default only fills a gap before a named argument.
	// Besides types, a parameter may be "any", or "anytext" or "anyjson" to have any value arrive as that.
	Signature string
	// Also lists other spellings of the name, with spaces between.
	Also  string
	Class Class
	// Volatility may be left out only if the family states one.
	Volatility

	// Dialects are those that have this overload. If it is empty, they are the family's.
	Dialects dialect.Set
	// Insists has the postgres dialect take this overload even where SQLite or the program has a
	// function of the same name. Otherwise only postgres18 does that.
	Insists bool
	// OfSQLite marks a function of SQLite's own, which is here only for its type.
	OfSQLite bool

	// Native is the name that SQLite knows the body by. It is the function's own if empty.
	// Overloads may share one, and then only one of them has the body.
	Native string
	// TakesType has the name of T go before the other arguments, since SQLite's values do not carry their types.
	TakesType bool
	// SQL, if set, is what a call becomes in place of a call of Native. $1, $2... are the arguments.
	SQL string
	// Refusal, if set, makes a call an error, and says what to write instead.
	Refusal string

	// Eval implements a scalar function. Unless TakesNull is set, it is not called with a NULL, which gives NULL.
	Eval      func(c Call) error
	TakesNull bool
	// NewAccumulator implements an aggregate, which then serves as a window function too.
	// Unless TakesNull is set, it does not see a row that has a NULL argument.
	NewAccumulator func() Accumulator
	// Rows implements a table function of one column. Unless TakesNull is set, a NULL argument gives no rows.
	Rows func(c Call) (NextRow, error)

	// ResultOf, if set, gives the result's type in place of the signature.
	ResultOf func(args []Argument) Type
	// Anonymous says that PostgreSQL names a table function's one column after the function or its alias.
	Anonymous bool
	// TakesPairs says that the arguments are keys and values by turns. Only the values are converted.
	TakesPairs bool
	// NoParens marks a function that is written like a column, as localtimestamp is.
	NoParens bool
	// Clause is VALUE, QUERY or EXISTS for JSON_VALUE, JSON_QUERY and JSON_EXISTS, which all compile to jsonb_evaluate.
	Clause string
	// ReadsClock marks a function that is Immutable only if it is given a time, and that is not 'now'.
	ReadsClock bool
	// KeepsIntegers marks a cast to an integer of so many bits. An integer that fits needs no call into Go.
	KeepsIntegers int
	// MayGiveJSON marks a function whose arguments decide whether its result is JSON.
	MayGiveJSON bool
	// Numbered is how many hidden columns c1, c2... a table function has.
	Numbered int
	Traits
	// Keys is set for a getter of jsonb, such as the function behind ->.
	Keys KeyForm
	// GinOperator is the operator that the function computes, such as @>, if a gin index can answer it.
	GinOperator string

	// The rest is read from Signature.
	Name    string
	Params  []Param
	Result  Type
	Columns []Column // of a table function

	// Number is the overload's place in [All].
	Number int

	resultIsGeneric bool
}

// Class is how a function takes part in a query.
type Class uint8

// The classes. Table and, where there is an accumulator, Aggregate need not be written in an overload.
const (
	Scalar Class = iota
	Aggregate
	Window
	Table
)

// Volatility is what a result depends on besides the arguments.
type Volatility uint8

// Only what is Immutable can be in an index or a materialized view.
const (
	Immutable Volatility = iota + 1 // nothing; the zero value is invalid, so that nobody promises this by accident
	Stable                          // a setting, or the statement's time
	Volatile                        // anything: two calls may differ
)

// Param is one parameter of a function.
type Param struct {
	Name string
	Type Type
	// Generic is true for T and T[].
	Generic bool
	// Converts is true for anytext and anyjson.
	Converts bool
	Default  string
	Variadic bool
}

// Column is one column of a table function.
type Column struct {
	Name string
	Type Type
}

// Required returns how many arguments a call must have.
func (f *Function) Required() int {
	for i, param := range f.Params {
		if param.Default != "" {
			return i
		}
	}
	return len(f.Params)
}

// IsVariadic reports whether the last parameter may repeat.
func (f *Function) IsVariadic() bool { return len(f.Params) > 0 && f.Params[len(f.Params)-1].Variadic }

// Accepts reports whether a call may have that many arguments.
func (f *Function) Accepts(count int) bool {
	return count >= f.Required() && (count <= len(f.Params) || f.IsVariadic())
}

// Param returns the parameter that takes argument i. There must be one.
func (f *Function) Param(i int) Param { return f.Params[min(i, len(f.Params)-1)] }

// TakesDocument reports whether argument i is read as JSON, so that text is parsed and not taken for a string.
func (f *Function) TakesDocument(i int) bool {
	return len(f.Params) > 0 && f.Param(i).Type.IsJSON() && !f.Param(i).Converts
}
