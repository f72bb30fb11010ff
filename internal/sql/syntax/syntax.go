// Package syntax reads SQL into a tree, and prints a tree as SQL.
//
//	tree, err := syntax.Parse(`SELECT doc->>'a' FROM t`, syntax.Options{Dialect: dialect.Postgres})
//	syntax.Walk(tree.Root, func(n syntax.Node) bool { ... })
//	err = syntax.Catch(func() { text = tree.Print(tree.Root) })
//
// There is one grammar: SQLite's, with what we accept of PostgreSQL's and MySQL's. It knows keywords such as JSON_TABLE
// and EXTRACT, but no function, table or type.
//
// SQL is foreign if SQLite, given it unchanged, would refuse it or give it another meaning than the dialect does.
// Otherwise it is native. Only a foreign statement goes through all the passes, so whatever reads syntax that SQLite
// lacks must set [Tree.Foreign]. The scan in package check must stop at that syntax too, or the parser never sees it.
//
// A parsed node prints as its own source, comments and all, with each child in the place of the child that it was parsed
// with. So replacing a child needs nothing more. After changing any other field, call Remake, and the node is printed
// from its fields, as one made by hand is.
package syntax

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Tree is one parsed statement.
type Tree struct {
	Source  string
	Dialect dialect.Dialect
	// Rules are those of the dialect.
	Rules *dialect.Rules
	Root  Statement
	// Foreign is true if SQLite would refuse the source, or give it another meaning than the dialect does. The parser
	// sets it for syntax, and package check for names and types. No pass changes it.
	Foreign bool
	// Parameters are in the order of the source.
	Parameters []*Parameter

	written []Node
	printer *printer
}

// Written returns every node that was parsed, whether or not it is still in the tree.
func (t *Tree) Written() []Node { return t.written }

// Span is a stretch of the source, in bytes.
type Span struct{ Start, End int }

// Node is any part of a tree. A new type of node embeds expr, table, body, statement or node, and has a layout method.
// Walking, copying and printing all work through that one method.
type Node interface {
	// Place returns where the node was parsed from. It is empty for a node that a pass made.
	Place() Span
	// Remake makes the node print from its fields, and no longer as its source.
	Remake()

	base() *node
	// layout shows v the node's words and children, in the order that they are written.
	layout(v *visitor)
}

type node struct {
	span   Span
	holes  []Span // where its children were in the source
	parsed bool   // it can be printed by copying its source
}

func (n *node) Place() Span { return n.span }
func (n *node) Remake()     { n.parsed = false }
func (n *node) base() *node { return n }

// Expr is an expression.
type Expr interface {
	Node
	isExpr()
}

// Table is what FROM holds.
type Table interface {
	Node
	isTable()
}

// Body is a query without its WITH, ORDER BY and LIMIT. An INSERT, UPDATE or DELETE is one too.
type Body interface {
	Node
	isBody()
}

// Statement is a whole statement.
type Statement interface {
	Node
	isStatement()
}

type (
	expr      struct{ node }
	table     struct{ node }
	body      struct{ node }
	statement struct{ node }
)

func (expr) isExpr()           {}
func (table) isTable()         {}
func (body) isBody()           {}
func (statement) isStatement() {}

// Ident is a name as it is written, with any quotes. It is empty where no name was written.
type Ident string

// Quote returns the identifier that spells name.
func Quote(name string) Ident { return Ident(sqltoken.QuoteName(name)) }

// IsQuoted reports whether id is in quotes of any kind.
func (id Ident) IsQuoted() bool {
	return id != "" && (id[0] == '"' || id[0] == '`' || id[0] == '[' || id[0] == '\'')
}

// Name returns the name without its quotes.
func (id Ident) Name() string {
	if !id.IsQuoted() {
		return string(id)
	}
	return sqltoken.Token{Kind: sqltoken.QuotedName, Text: string(id)}.Value()
}

// NameIn is Name, in lower case if id has no quotes and the dialect folds such names.
func (id Ident) NameIn(d dialect.Dialect) string {
	if d.Rules().FoldsNames && !id.IsQuoted() {
		return id.Key()
	}
	return id.Name()
}

// Key returns the name without quotes and in lower case, which is how SQLite compares names.
func (id Ident) Key() string { return sqltoken.FoldName(id.Name()) }

// Is reports whether SQLite takes id for name.
func (id Ident) Is(name string) bool { return id != "" && sqltoken.SameName(id.Name(), name) }

// HasName reports whether SQLite takes one of ids for name.
func HasName(ids []Ident, name string) bool {
	return slices.ContainsFunc(ids, func(id Ident) bool { return id.Is(name) })
}

// failure is the panic that carries an error out of the recursive parser, checker or pass, up to [Catch].
type failure struct{ err error }

// Catch runs work, and returns the error with which it called [Tree.Fail] or [Stop], if it did.
func Catch(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

// Stop ends the work that runs under [Catch], which returns err as it is.
func Stop(err error) { panic(failure{err}) }

// Fail stops the work that runs under [Catch], with an error at an offset in the source. It does not return.
func (t *Tree) Fail(at int, code sqlstate.Code, format string, args ...any) {
	position := utf8.RuneCountInString(t.Source[:min(at, len(t.Source))]) + 1
	panic(failure{code.Errorf("sqlite-jsonb: at character %d: %s", position, fmt.Sprintf(format, args...))})
}

// Check calls Fail with another package's error, unless that is nil.
func (t *Tree) Check(at int, err error) {
	if err != nil {
		message, code := sqlstate.Split(err)
		t.Fail(at, code, "%s", message)
	}
}

// Refuse calls Fail for a feature of PostgreSQL or MySQL that we lack. The error says what to write instead.
func (t *Tree) Refuse(at int, what, instead string) {
	t.Foreign = true
	t.Fail(at, sqlstate.FeatureNotSupported, "%s is not supported; %s", what, instead)
}

// Text returns the source of a node that was parsed.
func (t *Tree) Text(n Node) string { return t.Source[n.Place().Start:n.Place().End] }
