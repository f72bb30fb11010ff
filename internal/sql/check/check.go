// Package check works out what each name in a statement means, and the type of each expression.
//
//	info, err := check.Statement(sql, dialect.Postgres, catalog)
//	info.TypeOf(e)
//
// It does not change the tree. What it finds goes in an [Info] beside the tree, for the passes to act on.
//
// It also settles whether the statement is foreign: whether SQLite, given it unchanged, would refuse it or give it
// another meaning than the dialect does. The same word applies to one expression, or one table function. What an
// expression means depends only on that expression and on the things that it names. So adding foreign syntax to one part
// of a statement never changes the meaning of another.
//
// [MayBeForeign] is a quick scan of the tokens, which spares most native statements all of this.
package check

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Statement parses and checks one statement. Even after an error, the Info says whether it is foreign.
func Statement(sql string, d dialect.Dialect, catalog Catalog) (*Info, error) {
	c := &checker{session: &session{catalog: catalog, steps: leastSteps + stepsPerByte*len(sql)}}
	return c.read(sql, d)
}

// The limits on checking one statement. A step is one look at a column or a relation.
const (
	leastSteps     = 4 << 20
	stepsPerByte   = 16
	maxStarColumns = 1 << 20
)

// session is what a statement shares with the views that it reads.
type session struct {
	catalog   Catalog
	tables    map[[2]string]*StoredTable
	functions map[string]bool

	steps, starColumns, depth int
}

type checker struct {
	*Info
	*session
	scope *scope
	// lastRelations are those of the SELECT that was checked last.
	lastRelations []*Relation

	// traits collects the traits of the parts of the expression that is being checked.
	traits Traits
	// names becomes [syntax.Options.Names]: the words that were parsed as foreign syntax, but have turned out to be
	// names.
	names map[int]bool
	// ownsJSONCasts makes CAST(x AS JSON) parse JSON, because some foreign syntax in the statement reads its result.
	ownsJSONCasts bool
	// fieldsTaken has each x of (x).name or (x).*. Only there may an expression call a function of several columns.
	fieldsTaken map[syntax.Expr]bool
	// parameterTypes becomes [syntax.Options.ParameterTypes]: the type of each repeated $n, from its first use that
	// needs one.
	parameterTypes map[string]string
	// repeated says of each $n whether it is written more than once.
	repeated map[string]bool
	// readAgain asks for another round of parsing, after a change to names, ownsJSONCasts or parameterTypes.
	readAgain bool
}

// read parses and checks a statement. The parser has no catalog, so the checker may find that it misread something. Then
// both run again with what was learnt. There are three such causes, and each needs at most one more round.
func (c *checker) read(sql string, d dialect.Dialect) (*Info, error) {
	const mostRounds = 4
	for round := 1; ; round++ {
		tree, err := syntax.Parse(sql, syntax.Options{Dialect: d, Names: c.names, ParameterTypes: c.parameterTypes})
		c.Info, c.scope, c.readAgain = newInfo(tree), &scope{}, false
		if err == nil {
			err = syntax.Catch(func() {
				c.statement(tree.Root)
				c.noteSortedJSON(tree.Root)
				c.refuseRecords(tree.Root)
			})
		}
		if !c.readAgain || round == mostRounds {
			return c.Info, err
		}
	}
}

// takeForName makes the next round read the word at an offset as a plain name.
func (c *checker) takeForName(offset int) {
	if c.names == nil {
		c.names = map[int]bool{}
	}
	c.names[offset], c.readAgain = true, true
}

// markForeign marks both the statement and the expression that is being checked. To mark only the statement, set
// c.Foreign.
func (c *checker) markForeign() {
	c.Foreign = true
	c.traits |= Foreign
}

// fail stops with an error at n. It marks the statement as foreign, so that the error is reported and SQLite is not
// tried.
func (c *checker) fail(n syntax.Node, code sqlstate.Code, format string, args ...any) {
	c.Foreign = true
	c.Fail(n.Place().Start, code, format, args...)
}

func (c *checker) refuse(n syntax.Node, what, instead string) {
	c.Refuse(n.Place().Start, what, instead)
}

// spend counts steps against the statement's limit, so that no statement takes quadratic time.
func (c *checker) spend(steps int) {
	c.steps -= steps
	if c.steps < 0 {
		c.Fail(0, sqlstate.TooComplex, "the statement has too many names and columns for its length")
	}
}
