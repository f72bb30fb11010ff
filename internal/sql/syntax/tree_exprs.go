package syntax

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// LiteralKind is the sort of a constant.
type LiteralKind uint8

// The kinds of constant.
const (
	NullLiteral LiteralKind = iota
	NumberLiteral
	StringLiteral
	BlobLiteral
	BooleanLiteral
)

// Literal is a constant, in SQLite's spelling.
type Literal struct {
	expr
	Kind LiteralKind
	Text string
}

// NewString returns the literal that spells text.
func NewString(text string) *Literal {
	return &Literal{Kind: StringLiteral, Text: sqltoken.QuoteString(text)}
}

// NewInt returns the literal that spells n, which must not be negative.
func NewInt(n int) *Literal { return &Literal{Kind: NumberLiteral, Text: strconv.Itoa(n)} }

// NewNull returns NULL.
func NewNull() *Literal { return &Literal{Text: "NULL"} }

// StringOf returns the text of e, if it is a string, in parentheses or not.
func StringOf(e Expr) (text string, isString bool) {
	if l, ok := Bare(e).(*Literal); ok && l.Kind == StringLiteral {
		return Ident(l.Text).Name(), true
	}
	return "", false
}

// NumberOf returns the text of e, if it is a number with any minus signs and parentheses around it.
func NumberOf(e Expr) (text string, isNumber bool) {
	switch e := Bare(e).(type) {
	case *Literal:
		return e.Text, e.Kind == NumberLiteral
	case *Unary:
		if e.Op != "-" {
			return "", false
		}
		text, isNumber = NumberOf(e.X)
		if magnitude, isNegative := strings.CutPrefix(text, "-"); isNegative {
			return magnitude, isNumber
		}
		return "-" + text, isNumber
	}
	return "", false
}

// IsNull reports whether e is the constant NULL.
func IsNull(e Expr) bool {
	l, ok := Bare(e).(*Literal)
	return ok && l.Kind == NullLiteral
}

func (n *Literal) layout(v *visitor) { v.word(n.Text) }

// Parameter is ?, ?1, :a, @a or $1.
type Parameter struct {
	expr
	Text string
	// Number says which argument of the statement it takes, from 1.
	Number int
}

func (n *Parameter) layout(v *visitor) { v.word(n.Text) }

// Name is a column, or anything else that is written like one.
type Name struct {
	expr
	Schema, Table, Column Ident
}

func (n *Name) layout(v *visitor) { v.name(n.Schema, n.Table, n.Column) }

// Star is * or t.*.
type Star struct {
	expr
	Schema, Table Ident
}

func (n *Star) layout(v *visitor) { v.name(n.Schema, n.Table, "*") }

// Default is DEFAULT in place of a value.
type Default struct{ expr }

func (n *Default) layout(v *visitor) { v.word("DEFAULT") }

// Paren is (X).
type Paren struct {
	expr
	X Expr
}

func (n *Paren) layout(v *visitor) {
	child(v, "(", &n.X)
	v.word(")")
}

// Row is (a, b), or one row of VALUES.
type Row struct {
	expr
	Items []Expr
}

func (n *Row) layout(v *visitor) {
	list(v, "(", &n.Items)
	v.word(")")
}

// Unary is a prefix operator. A keyword is in upper case, here and in every other Op.
type Unary struct {
	expr
	Op string
	X  Expr
}

func (n *Unary) layout(v *visitor) {
	v.word(n.Op)
	if n.Op != "NOT" {
		v.noSpace()
	}
	child(v, "", &n.X)
}

// Binary is an operator between two operands. AND, IS, IS NOT and IS DISTINCT FROM are among them, so x IS TRUE is a Binary.
type Binary struct {
	expr
	X  Expr
	Op string
	Y  Expr
}

func (n *Binary) layout(v *visitor) {
	child(v, "", &n.X)
	child(v, n.Op, &n.Y)
}

// Postfix is X ISNULL, X NOTNULL or X NOT NULL.
type Postfix struct {
	expr
	X  Expr
	Op string
}

func (n *Postfix) layout(v *visitor) {
	child(v, "", &n.X)
	v.word(n.Op)
}

// Like is LIKE, GLOB, REGEXP, MATCH, ILIKE or SIMILAR TO.
type Like struct {
	expr
	X               Expr
	Not             bool
	Op              string
	Pattern, Escape Expr
}

func (n *Like) layout(v *visitor) {
	child(v, "", &n.X)
	v.wordIf(n.Not, "NOT")
	child(v, n.Op, &n.Pattern)
	child(v, "ESCAPE", &n.Escape)
}

// Between is X BETWEEN Low AND High.
type Between struct {
	expr
	X              Expr
	Not, Symmetric bool
	Low, High      Expr
}

func (n *Between) layout(v *visitor) {
	child(v, "", &n.X)
	v.wordIf(n.Not, "NOT")
	v.word("BETWEEN")
	v.wordIf(n.Symmetric, "SYMMETRIC")
	child(v, "", &n.Low)
	child(v, "AND", &n.High)
}

// In is X IN a list, a query or a table.
type In struct {
	expr
	X     Expr
	Not   bool
	List  []Expr
	Query *Query
	Table Table
}

func (n *In) layout(v *visitor) {
	child(v, "", &n.X)
	v.wordIf(n.Not, "NOT")
	v.word("IN")
	child(v, "", &n.Table)
	v.wordIf(n.Table == nil, "(")
	list(v, "", &n.List)
	child(v, "", &n.Query)
	v.wordIf(n.Table == nil, ")")
}

// Quantified is X Op ANY (...) or X Op ALL (...), of an array or a query. Op may be NOT LIKE and the like.
type Quantified struct {
	expr
	X     Expr
	Op    string
	All   bool
	Array Expr
	Query *Query
	// WordAt is where the ANY is, for [Options.Names].
	WordAt int
}

func (n *Quantified) layout(v *visitor) {
	child(v, "", &n.X)
	v.word(n.Op)
	v.wordIf(n.All, "ALL")
	v.wordIf(!n.All, "ANY")
	child(v, "(", &n.Array)
	child(v, "(", &n.Query)
	v.word(")")
}

// Is is X IS UNKNOWN, or X IS JSON with a Kind and UniqueKeys.
type Is struct {
	expr
	X          Expr
	Not        bool
	What       string
	Kind       string // VALUE, SCALAR, ARRAY, OBJECT or nothing
	UniqueKeys bool
	// WordAt is where What is, for [Options.Names].
	WordAt int
}

func (n *Is) layout(v *visitor) {
	child(v, "", &n.X)
	v.word("IS")
	v.wordIf(n.Not, "NOT")
	v.word(n.What)
	v.word(n.Kind)
	v.wordIf(n.UniqueKeys, "WITH UNIQUE KEYS")
}

// Collate is X COLLATE name.
type Collate struct {
	expr
	X         Expr
	Collation Ident
}

func (n *Collate) layout(v *visitor) {
	child(v, "", &n.X)
	v.word("COLLATE")
	v.name(n.Collation)
}

// CastForm is how a cast is written.
type CastForm uint8

// The forms of a cast.
const (
	CastKeyword CastForm = iota // CAST(x AS t)
	CastColons                  // x::t
	CastPrefix                  // t 'x'
)

// Cast converts X. The Type of an array ends in [], however it was written.
type Cast struct {
	expr
	X    Expr
	Type string
	Form CastForm
}

func (n *Cast) layout(v *visitor) {
	if n.Form != CastKeyword {
		child(v, "", &n.X)
		v.touching("::")
		v.touching(n.Type)
		return
	}
	child(v, "CAST(", &n.X)
	v.word("AS")
	v.word(n.Type)
	v.word(")")
}

// Case is CASE ... END. With an Operand, as in CASE x WHEN 1, each condition is a value to compare with that.
type Case struct {
	expr
	Operand Expr
	Whens   []*When
	Else    Expr
}

func (n *Case) layout(v *visitor) {
	v.word("CASE")
	child(v, "", &n.Operand)
	sequence(v, "", "", &n.Whens)
	child(v, "ELSE", &n.Else)
	v.word("END")
}

// When is one arm of a [Case].
type When struct {
	node
	Condition, Result Expr
}

func (n *When) layout(v *visitor) {
	child(v, "WHEN", &n.Condition)
	child(v, "THEN", &n.Result)
}

// Subquery is (query), or EXISTS (query).
type Subquery struct {
	expr
	Exists bool
	Query  *Query
}

func (n *Subquery) layout(v *visitor) {
	v.wordIf(n.Exists, "EXISTS")
	child(v, "(", &n.Query)
	v.word(")")
}

// Array is ARRAY[items] or ARRAY(query).
type Array struct {
	expr
	Items []Expr
	Query *Query
}

func (n *Array) layout(v *visitor) {
	v.wordIf(n.Query == nil, "ARRAY[")
	list(v, "", &n.Items)
	v.wordIf(n.Query == nil, "]")
	child(v, "ARRAY(", &n.Query)
	v.wordIf(n.Query != nil, ")")
}

// Subscript is X[Index], or the slice X[Index:Upper], which may lack either.
type Subscript struct {
	expr
	X, Index, Upper Expr
	IsSlice         bool
}

func (n *Subscript) layout(v *visitor) {
	child(v, "", &n.X)
	v.touching("[")
	child(v, "", &n.Index)
	v.wordIf(n.IsSlice, ":")
	child(v, "", &n.Upper)
	v.word("]")
}

// Field is (X).Name, where Name may be *.
type Field struct {
	expr
	X    Expr
	Name Ident
}

func (n *Field) layout(v *visitor) {
	child(v, "", &n.X)
	v.touching(".")
	v.name(n.Name)
}

// Raise is RAISE(Action, Message) in a trigger.
type Raise struct {
	expr
	Action  string
	Message Expr
}

func (n *Raise) layout(v *visitor) {
	v.word("RAISE(")
	v.word(n.Action)
	child(v, ",", &n.Message)
	v.word(")")
}
