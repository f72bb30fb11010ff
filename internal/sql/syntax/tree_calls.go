package syntax

// Call is a call of a function. One with a syntax of its own, such as EXTRACT(year FROM x) or
// x AT TIME ZONE z, is read as the plain call that PostgreSQL takes it for.
type Call struct {
	expr
	Schema, Name Ident
	// NoParens is true for CURRENT_DATE and the like. Special is true for a call that was written with keywords, as
	// EXTRACT is.
	NoParens, Special bool
	Distinct          bool
	Args              []Expr // count(*) has a [Star]
	OrderBy           []*SortTerm
	Clauses           *JSONClauses
	WithinGroup       []*SortTerm
	Filter            Expr
	Over              *Window
}

// NewCall returns name(args...).
func NewCall(name string, args ...Expr) *Call { return &Call{Name: Ident(name), Args: args} }

func (n *Call) layout(v *visitor) {
	v.name(n.Schema, n.Name)
	if n.NoParens {
		return
	}
	v.touching("(")
	v.wordIf(n.Distinct, "DISTINCT")
	list(v, "", &n.Args)
	list(v, "ORDER BY", &n.OrderBy)
	child(v, "", &n.Clauses)
	v.word(")")
	list(v, "WITHIN GROUP (ORDER BY", &n.WithinGroup)
	v.wordIf(len(n.WithinGroup) > 0, ")")
	child(v, "FILTER (WHERE", &n.Filter)
	v.wordIf(n.Filter != nil, ")")
	child(v, "OVER", &n.Over)
}

// NamedArg is the argument Name => X.
type NamedArg struct {
	expr
	Name Ident
	X    Expr
}

func (n *NamedArg) layout(v *visitor) {
	v.name(n.Name)
	child(v, "=>", &n.X)
}

// Variadic is the argument VARIADIC X.
type Variadic struct {
	expr
	X Expr
}

func (n *Variadic) layout(v *visitor) { child(v, "VARIADIC", &n.X) }

// FormatJSON is the argument X FORMAT JSON.
type FormatJSON struct {
	expr
	X Expr
}

func (n *FormatJSON) layout(v *visitor) {
	child(v, "", &n.X)
	v.word("FORMAT JSON")
}

// Member is the argument Key VALUE Value, or Key : Value, of JSON_OBJECT and JSON_OBJECTAGG.
type Member struct {
	expr
	Key, Value Expr
}

func (n *Member) layout(v *visitor) {
	child(v, "", &n.Key)
	child(v, "VALUE", &n.Value)
}

// JSONClauses are what follows the arguments of an SQL/JSON function.
type JSONClauses struct {
	node
	// Path is the row path of JSON_TABLE with any name, and Query the argument of JSON_ARRAY(SELECT ...).
	Path    string
	Query   *Query
	Passing []*Variable
	// Rest is the text up to the closing parenthesis, with the space before it. It holds only constants.
	Rest string
}

func (n *JSONClauses) layout(v *visitor) {
	v.word(n.Path)
	child(v, "", &n.Query)
	list(v, "PASSING", &n.Passing)
	if n.Rest != "" {
		v.touching(n.Rest)
	}
}

// Variable is X AS Name, after PASSING.
type Variable struct {
	node
	X    Expr
	Name Ident
}

func (n *Variable) layout(v *visitor) {
	child(v, "", &n.X)
	v.word("AS")
	v.name(n.Name)
}

// SortTerm is a term of ORDER BY, or of an index.
type SortTerm struct {
	node
	X Expr
	// Class is an index's operator class, such as jsonb_path_ops.
	Class Ident
	// Direction is ASC, DESC or nothing; Nulls is NULLS FIRST, NULLS LAST or nothing.
	Direction, Nulls string
}

func (n *SortTerm) layout(v *visitor) {
	child(v, "", &n.X)
	v.name(n.Class)
	v.word(n.Direction)
	v.word(n.Nulls)
}

// Window follows OVER, or has a Name in a WINDOW clause.
type Window struct {
	node
	Name, Base Ident
	// OnlyBase is true for OVER w, without parentheses.
	OnlyBase    bool
	PartitionBy []Expr
	OrderBy     []*SortTerm
	// Unit is ROWS, RANGE, GROUPS or nothing. There is an End only after BETWEEN.
	Unit       string
	Start, End *FrameBound
	Exclude    string
}

func (n *Window) layout(v *visitor) {
	if n.OnlyBase {
		v.name(n.Base)
		return
	}
	v.name(n.Name)
	v.wordIf(n.Name != "", "AS")
	v.word("(")
	v.name(n.Base)
	list(v, "PARTITION BY", &n.PartitionBy)
	list(v, "ORDER BY", &n.OrderBy)
	v.word(n.Unit)
	v.wordIf(n.End != nil, "BETWEEN")
	child(v, "", &n.Start)
	child(v, "AND", &n.End)
	v.word(n.Exclude)
	v.word(")")
}

// FrameBound is one end of a window's frame, such as 2 PRECEDING or CURRENT ROW.
type FrameBound struct {
	node
	Offset Expr
	Words  string
}

func (n *FrameBound) layout(v *visitor) {
	child(v, "", &n.Offset)
	v.word(n.Words)
}
