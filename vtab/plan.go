package vtab

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// plan is what the planner tells a cursor. It travels as the text that EXPLAIN QUERY PLAN shows:
//
//	(doc, path) WHERE ordinality >= ? AND "key" = ? COLUMNS 0x13
type plan struct {
	arguments   int
	terms       []term // their values follow the arguments
	columnsUsed uint64
}

type term struct {
	column int
	op     bridge.Op
}

// The plans that make no rows.
const (
	missingArgument = "an argument is missing"
	noArguments     = "no arguments, so no rows"
)

var opSymbols = map[bridge.Op]string{
	bridge.Equal: "=", bridge.Less: "<", bridge.LessOrEqual: "<=", bridge.Greater: ">", bridge.GreaterOrEqual: ">=",
	bridge.NotEqual: "<>", bridge.Is: "IS",
}

func (t *table) describe(p plan) string {
	text, joiner := "("+strings.Join(t.Args[:p.arguments], ", ")+")", " WHERE "
	for _, term := range p.terms {
		name := "ordinality"
		if term.column != t.ordinalityColumn() {
			name = sqltoken.QuoteName(t.cells()[t.cellOf(term.column)].Name)
		}
		text, joiner = text+joiner+name+" "+opSymbols[term.op]+" ?", " AND "
	}
	return text + fmt.Sprintf(" COLUMNS %#x", p.columnsUsed)
}

func (t *table) readPlan(description string) (p plan, err error) {
	if description == missingArgument {
		return p, sqlstate.UndefinedFunction.Errorf("an argument is missing, or the join cannot supply it; call it as %s", &t.signature)
	}
	r := sqltoken.NewReader(description)
	for r.Expect("("); r.Token.IsName(); r.Accept(",") {
		r.Take()
		p.arguments++
	}
	for r.Expect(")"); r.Accept("WHERE") || r.Accept("AND"); r.Take() {
		next := term{column: t.ordinalityColumn()}
		if name := r.Take(); name.Kind == sqltoken.QuotedName {
			next.column = t.columnOf(slices.IndexFunc(t.cells(), func(c column) bool { return c.Name == name.Value() }))
		}
		for op, symbol := range opSymbols {
			if r.Token.Is(symbol) {
				next.op = op
			}
		}
		r.Take()
		p.terms = append(p.terms, next)
	}
	r.Expect("COLUMNS")
	p.columnsUsed, err = strconv.ParseUint(r.Token.Text, 0, 64)
	r.Fail(err)
	return p, r.Err()
}

func (p *plan) uses(column int) bool { return p.columnsUsed>>min(column, 63)&1 != 0 }
