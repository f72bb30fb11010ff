package dialect

// The tree keeps only what rewriting needs: where each piece of text lies, and how the pieces nest.

// span is a stretch of the statement, in bytes.
type span struct{ start, end int }

type exprKind uint8

const (
	exprOther exprKind = iota // only its args matter
	exprString
	exprParameter
	exprSigned
	exprInterval // name is its seconds
	exprBoolean
	exprColumn
	exprOperator // name is the operator
	exprCondition
	exprIn // name is what an operator with ANY or ALL becomes
	exprParentheses
	exprCase // args are the conditions; results are the results
	exprCall
	exprCast         // x::name or CAST(x AS name)
	exprTypedLiteral // name 'x'
	exprArray
	exprSubscript
	exprSubquery
	exprSQLJSON // JSON_VALUE, JSON_QUERY or JSON_EXISTS
)

type expr struct {
	span
	kind               exprKind
	name               string // of a column as written; of a function in lower case; of a type as written
	qualifier          string // of a column
	operator           span   // or a function's name
	args               []*expr
	extras             []*expr // a call's ORDER BY, FILTER and window; the results of CASE
	query              *query
	filter             *expr
	windowed, distinct bool
	compares           bool   // its args are compared with one another
	brackets           []span // of the array in = ANY (ARRAY[...])
	readsTable         bool   // x IN table
	label              span   // "name =>" before this argument, or FORMAT JSON after it
	clauses            *jsonClauses
}

// jsonClauses are what follows the path in JSON_TABLE and its scalar relatives.
type jsonClauses struct {
	path    span // in JSON_TABLE, with its name
	passing []variable
	rest    span // up to the closing parenthesis
}

type variable struct {
	value  *expr
	name   string
	isJSON bool // FORMAT JSON
}

type query struct {
	span
	withEnd int // just after WITH [RECURSIVE], or 0
	ctes    []cte
	cores   []*core
	tail    []*expr // ORDER BY and LIMIT
}

type cte struct {
	name    string
	columns []string
	query   *query
}

// core is one SELECT or VALUES. An INSERT, UPDATE or DELETE is one too: its
// table is the first source, and its items are those of RETURNING.
type core struct {
	isSelect, isValues bool
	distinct           bool
	items              []item
	sources            []*source
	conditions         []*expr // WHERE and ON
	groupBy            []*expr
	where, having      *expr
	others             []*expr
	inserted           *query
	// Where the select list ends, and where the FROM clause starts and ends.
	itemsEnd, sourcesStart, sourcesEnd int
}

// item is an expression with any alias, or a star with any table.
type item struct {
	expr  *expr
	alias string
	span
	starOf string
}

type source struct {
	span                // without LATERAL and the alias
	lateral      span   // the keyword
	schema, name string // of a table or a function
	nameSpan     span
	isCall       bool
	preserved    bool // it follows RIGHT JOIN or FULL JOIN
	args         []*expr
	clauses      *jsonClauses
	query        *query

	ordinality  span
	alias       string
	aliasEnd    int
	columns     []string
	columnsSpan span // with the parentheses
	typed       bool // the columns have types
}

type statement struct {
	queries  []*query
	defaults []*expr // of columns
	// A table whose columns the expressions of an index, a constraint or a trigger see.
	subject  *source
	columns  []Column // or those of the table that is being created
	trigger  bool
	storedIn string
}
