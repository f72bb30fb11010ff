// Package check works out what each name in a statement means, and the type of each expression.
//
//	info, err := check.Statement(sql, dialect, catalog)
//	info.TypeOf(e)
//
// It edits nothing. What it finds goes in an [Info] beside the tree, which says once whether the
// statement is foreign. What an expression means depends only on that expression and on the things
// that it names, never on what else the statement holds.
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

// Checking takes at most so many steps, a step being one look at a column, and makes so many columns for stars.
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

	// traits gathers those of the parts of the expression being checked.
	traits Traits
	// names are the words that were read as foreign syntax, and have turned out to be names.
	names map[int]bool
	// ownsJSONCasts says that CAST(x AS JSON) is ours, because its result is handed to foreign syntax.
	ownsJSONCasts bool
	// fieldsTaken has the rows that stand before .name or .*.
	fieldsTaken map[syntax.Expr]bool
	// parameterTypes has the type of each $n that is written more than once, and that some use has settled.
	parameterTypes map[string]string
	// repeated says of each $n whether it is written more than once.
	repeated map[string]bool
	// readAgain is set with a change to names, ownsJSONCasts or parameterTypes.
	readAgain bool
}

// read goes round again when the catalog shows that something was misread. Each of the three causes needs one round.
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

// takeForName has the word at an offset read as a name.
func (c *checker) takeForName(offset int) {
	if c.names == nil {
		c.names = map[int]bool{}
	}
	c.names[offset], c.readAgain = true, true
}

// markForeign says that the expression being checked cannot go to SQLite as it is.
func (c *checker) markForeign() {
	c.Foreign = true
	c.traits |= Foreign
}

func (c *checker) fail(n syntax.Node, code sqlstate.Code, format string, args ...any) {
	c.Foreign = true
	c.Fail(n.Place().Start, code, format, args...)
}

func (c *checker) refuse(n syntax.Node, what, instead string) {
	c.Refuse(n.Place().Start, what, instead)
}

func (c *checker) spend(steps int) {
	c.steps -= steps
	if c.steps < 0 {
		c.Fail(0, sqlstate.TooComplex, "the statement has too many names and columns for its length")
	}
}
