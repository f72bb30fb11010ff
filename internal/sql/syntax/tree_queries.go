package syntax

// Query is a SELECT, an INSERT, an UPDATE or a DELETE, with what stands around it.
type Query struct {
	statement
	With    *With
	Body    Body
	OrderBy []*SortTerm
	Limit   *Limit
	// Locking is FOR UPDATE or the like.
	Locking string
}

func (n *Query) layout(v *visitor) {
	child(v, "", &n.With)
	child(v, "", &n.Body)
	list(v, "ORDER BY", &n.OrderBy)
	child(v, "", &n.Limit)
	v.word(n.Locking)
}

// With is the common table expressions of a query.
type With struct {
	node
	Recursive bool
	Tables    []*CTE
}

func (n *With) layout(v *visitor) {
	v.word("WITH")
	v.wordIf(n.Recursive, "RECURSIVE")
	list(v, "", &n.Tables)
}

// CTE is one common table expression.
type CTE struct {
	node
	Name    Ident
	Columns []Ident
	// Hint is MATERIALIZED, NOT MATERIALIZED or nothing.
	Hint  string
	Query *Query
}

func (n *CTE) layout(v *visitor) {
	v.name(n.Name)
	v.names(n.Columns)
	v.word("AS")
	v.word(n.Hint)
	child(v, "(", &n.Query)
	v.word(")")
}

// Limit is LIMIT and OFFSET, or FETCH FIRST. Either Count or Offset may be nil.
type Limit struct {
	node
	Count, Offset Expr
	// OffsetFirst is true for LIMIT offset, count.
	OffsetFirst bool
}

func (n *Limit) layout(v *visitor) {
	if n.OffsetFirst {
		child(v, "LIMIT", &n.Offset)
		child(v, ",", &n.Count)
		return
	}
	v.wordIf(n.Count == nil, "LIMIT -1")
	child(v, "LIMIT", &n.Count)
	child(v, "OFFSET", &n.Offset)
}

// Select is one SELECT.
type Select struct {
	body
	Distinct   bool
	DistinctOn []Expr
	Items      []*Item
	From       Table
	Where      Expr
	GroupBy    []Expr
	Having     Expr
	Windows    []*Window
}

func (n *Select) layout(v *visitor) {
	v.word("SELECT")
	v.wordIf(n.Distinct, "DISTINCT")
	list(v, "DISTINCT ON (", &n.DistinctOn)
	v.wordIf(len(n.DistinctOn) > 0, ")")
	list(v, "", &n.Items)
	child(v, "FROM", &n.From)
	child(v, "WHERE", &n.Where)
	list(v, "GROUP BY", &n.GroupBy)
	child(v, "HAVING", &n.Having)
	list(v, "WINDOW", &n.Windows)
}

// Item is one entry of a select list, or of RETURNING.
type Item struct {
	node
	X     Expr
	Alias Ident
}

func (n *Item) layout(v *visitor) {
	child(v, "", &n.X)
	v.wordIf(n.Alias != "", "AS")
	v.name(n.Alias)
}

// Values is VALUES and its rows.
type Values struct {
	body
	Rows []*Row
}

func (n *Values) layout(v *visitor) { list(v, "VALUES", &n.Rows) }

// Compound is UNION, INTERSECT or EXCEPT. Op ends in ALL if that was written.
type Compound struct {
	body
	Left  Body
	Op    string
	Right Body
}

func (n *Compound) layout(v *visitor) {
	child(v, "", &n.Left)
	child(v, n.Op, &n.Right)
}

// Nested is a query in parentheses, where SQLite wants a bare SELECT.
type Nested struct {
	body
	Query *Query
}

func (n *Nested) layout(v *visitor) {
	child(v, "(", &n.Query)
	v.word(")")
}

// Alias names something in FROM, and perhaps its columns.
type Alias struct {
	Name    Ident
	Columns []Ident
	// Definitions is the inside of the parentheses, if the columns have types.
	Definitions string
}

func (v *visitor) alias(a Alias) {
	if v.out == nil {
		return
	}
	v.wordIf(a.Name != "" || a.Columns != nil, "AS")
	v.name(a.Name)
	if a.Definitions == "" {
		v.names(a.Columns)
		return
	}
	v.word("(")
	v.word(a.Definitions)
	v.word(")")
}

// TableName is a table, a view or a common table expression.
type TableName struct {
	table
	Schema, Name Ident
	Alias        Alias
	// Indexing is INDEXED BY name, NOT INDEXED or nothing.
	Indexing string
}

func (n *TableName) layout(v *visitor) {
	v.name(n.Schema, n.Name)
	v.alias(n.Alias)
	v.word(n.Indexing)
}

// TableCall is a function in FROM. It has Clauses if it is JSON_TABLE in the standard's form.
type TableCall struct {
	table
	Lateral      bool
	Schema, Name Ident
	Args         []Expr
	Clauses      *JSONClauses
	Ordinality   bool
	Alias        Alias
}

func (n *TableCall) layout(v *visitor) {
	v.wordIf(n.Lateral, "LATERAL")
	v.name(n.Schema, n.Name)
	v.touching("(")
	list(v, "", &n.Args)
	child(v, ",", &n.Clauses)
	v.word(")")
	v.wordIf(n.Ordinality, "WITH ORDINALITY")
	v.alias(n.Alias)
}

// TableQuery is a subquery in FROM.
type TableQuery struct {
	table
	Lateral bool
	Query   *Query
	Alias   Alias
	// IsScalarCall is true if it was written as a call of a scalar function, as in FROM lower(x).
	IsScalarCall bool
}

func (n *TableQuery) layout(v *visitor) {
	v.wordIf(n.Lateral, "LATERAL")
	child(v, "(", &n.Query)
	v.word(")")
	v.alias(n.Alias)
}

// TableGroup is a join in parentheses.
type TableGroup struct {
	table
	Inner Table
	Alias Alias
}

func (n *TableGroup) layout(v *visitor) {
	child(v, "(", &n.Inner)
	v.word(")")
	v.alias(n.Alias)
}

// JoinKind is which rows a join keeps.
type JoinKind uint8

// The kinds of join. SQLite never reorders a CrossJoin.
const (
	CommaJoin JoinKind = iota
	InnerJoin
	CrossJoin
	LeftJoin
	RightJoin
	FullJoin
)

var joinWords = [...]string{",", "JOIN", "CROSS JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"}

// Join is two tables side by side. As in SQLite, joins group from the left, commas and all.
type Join struct {
	table
	Left    Table
	Natural bool
	Kind    JoinKind
	Right   Table
	On      Expr
	Using   []Ident
}

// MergesColumns reports whether the join has USING or is NATURAL.
func (n *Join) MergesColumns() bool { return n.Natural || n.Using != nil }

// Merges reports whether USING or NATURAL makes one of the columns of this name, if both sides have one.
func (n *Join) Merges(column string) bool { return n.Natural || HasName(n.Using, column) }

func (n *Join) layout(v *visitor) {
	child(v, "", &n.Left)
	v.wordIf(n.Natural, "NATURAL")
	child(v, joinWords[n.Kind], &n.Right)
	child(v, "ON", &n.On)
	v.wordIf(len(n.Using) > 0, "USING")
	v.names(n.Using)
}
