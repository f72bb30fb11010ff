package fuse

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/tablefunc"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Routes moves the getters in a table function's argument into that function,
// so that the part which they pick is not printed and parsed again.
//
//	jsonb_array_elements(jsonb_get(jsonb_get(doc, 'a'), 'b')) AS e
//	"jsonb$1f0c..."(doc) AS e
func Routes(l *rewrite.Lowering) {
	rewrite.Visit(l, func(t *syntax.TableCall) {
		table, isOurs := helperOf(l, t)
		if !isOurs || len(table.Calls) != 1 || len(t.Args) == 0 || !readsByValue(table.Calls[0]) {
			return
		}
		route := syntax.Bare(t.Args[0])
		document := documentIn(&route)
		if document == &route {
			return
		}
		t.Args[0], *document = *document, inputNamed(0)
		table.Route = l.Print(route)
		redefine(l, t, table)
	})
}

// documentIn returns the operand of the innermost of a chain of getters whose keys are constants.
func documentIn(e *syntax.Expr) *syntax.Expr {
	const mostGetters = 16
	for range mostGetters {
		call, isCall := syntax.Bare(*e).(*syntax.Call)
		if !isCall || !shortcut.IsJSONGetter(call) {
			break
		}
		e = &call.Args[0]
	}
	return e
}

// readsByValue reports whether a function's rows cannot show how its document was spelled, as keyvalue()'s ids do.
func readsByValue(call helper.Call) bool {
	if call.Definition != "" {
		return !strings.Contains(strings.ToLower(call.Definition), "keyvalue")
	}
	return builtin.TraitsOf(call.Function).Has(builtin.ReadsByValue)
}

// helperOf returns the helper that t calls, or one that would do the same as t.
func helperOf(l *rewrite.Lowering, t *syntax.TableCall) (_ helper.Table, isOurs bool) {
	if table, found := l.HelperNamed(t.Name); found {
		return table, true
	}
	r := l.Relations[t]
	if r == nil || !r.IsFunction() || r.Function.Numbered > 0 || t.Schema != "" {
		return helper.Table{}, false
	}
	return tablefunc.HelperFor(r, t), true
}

// NamesHiddenColumn reports whether a name would mean something else once a function has a route or fields.
func NamesHiddenColumn(name *syntax.Name) bool {
	if !strings.Contains(string(name.Column), "$") {
		return false
	}
	key := name.Column.Key()
	return strings.HasPrefix(key, "$doc") || strings.HasPrefix(key, "$field") || key == helper.Unsure
}

// redefine has t call another helper, under the name that the statement knows it by.
func redefine(l *rewrite.Lowering, t *syntax.TableCall, table helper.Table) {
	if t.Alias.Name == "" {
		t.Alias.Name = t.Name
	}
	l.ForgetHelper(t.Name)
	t.Name = l.CallHelper(t, table)
	t.Remake()
}
