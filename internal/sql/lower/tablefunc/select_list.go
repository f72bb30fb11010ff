package tablefunc

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerSelectListCalls moves the set-returning functions of a select list to the end of its FROM. As in PostgreSQL,
// calls that stand side by side give their rows in step, and a call inside another's arguments runs first.
//
//	SELECT jsonb_array_elements(a), jsonb_object_keys(b) FROM t
//	SELECT "$set1"."$1", "$set1"."$2" FROM t CROSS JOIN "jsonb$1f0c..."(a, b) AS "$set1"
//
// CROSS JOIN keeps SQLite from reordering the rows.
func LowerSelectListCalls(l *rewrite.Lowering, q *syntax.Query) {
	for _, arm := range check.Arms(q.Body) {
		s, ok := arm.(*syntax.Select)
		if !ok || l.Selects[s] == nil || !l.Selects[s].HasSets {
			continue
		}
		calls := &selectListCalls{Lowering: l, columns: map[string]callColumns{}}
		calls.replaceAll(s, q)
		calls.join(s)
		qualifyRowids(l, s, q)
	}
}

// selectListCalls collects the set-returning calls of one SELECT.
type selectListCalls struct {
	*rewrite.Lowering
	levels  []callLevel
	columns map[string]callColumns // by the text of the call, so that equal calls run once
}

// callLevel is one helper table, whose calls run in step. Level 0 has the calls with no other in their arguments, level
// 1 those that take a result of level 0, and so on.
type callLevel struct {
	table helper.Table
	args  []syntax.Expr
}

// callColumns says where the columns of a call are.
type callColumns struct {
	level int
	first int // the number of the call's first column
}

func levelAlias(level int) syntax.Ident { return syntax.Quote("$set" + strconv.Itoa(level+1)) }

// replaceAll replaces the calls in the select list, the GROUP BY and the ORDER BY. The query q is the one around selection.
func (s *selectListCalls) replaceAll(selection *syntax.Select, q *syntax.Query) {
	for _, item := range selection.Items {
		item.X, _ = s.replace(item.X)
	}
	for i, key := range selection.GroupBy {
		selection.GroupBy[i], _ = s.replace(key)
	}
	if q.Body == syntax.Body(selection) {
		for _, term := range q.OrderBy {
			term.X, _ = s.replace(term.X)
		}
	}
}

// replace puts columns in the place of the calls in e, and returns how many levels those need.
func (s *selectListCalls) replace(e syntax.Expr) (_ syntax.Expr, levels int) {
	e = syntax.Replace(e, func(n syntax.Node) syntax.Node {
		if q, isQuery := n.(*syntax.Query); isQuery {
			return q
		}
		var field syntax.Ident
		if access, isField := n.(*syntax.Field); isField {
			n, field = syntax.Bare(access.X), access.Name
		}
		if !s.Calls(n, builtin.Table) {
			return nil
		}
		call, level := n.(*syntax.Call), 0
		for i := range call.Args {
			var inner int
			call.Args[i], inner = s.replace(call.Args[i])
			level = max(level, inner)
		}
		levels = max(levels, level+1)
		return s.columnFor(call, level, field)
	})
	return e, levels
}

// columnFor adds a call to its level, unless an equal one is there, and returns its column. If the call has several
// columns, field names the one that is wanted.
func (s *selectListCalls) columnFor(call *syntax.Call, level int, field syntax.Ident) syntax.Expr {
	callee := s.Callees[call]
	args := positionalArguments(s.Lowering, call.Args, callee)
	text := s.TextOf(syntax.NewCall(callee.Native, args...))
	column, found := s.columns[text]
	if !found {
		if level == len(s.levels) {
			s.levels = append(s.levels, callLevel{table: helper.Table{Hidden: true}})
		}
		own := &s.levels[level]
		column = callColumns{level, len(own.table.Names) + 1}
		own.table.Calls = append(own.table.Calls, helper.Call{Function: callee.Native, Arguments: len(args)})
		for i := range callee.Columns {
			own.table.Names = append(own.table.Names, "$"+strconv.Itoa(column.first+i))
		}
		own.args = append(own.args, args...)
		s.Check(rewrite.PlaceOf(call), own.table.Check())
		s.columns[text] = column
	}
	at := max(slices.IndexFunc(callee.Columns, func(c builtin.Column) bool { return field.Is(c.Name) }), 0)
	use := syntax.At(call, &syntax.Name{Table: levelAlias(column.level), Column: syntax.Quote("$" + strconv.Itoa(column.first+at))})
	s.Inherit(call, use)
	return use
}

// join adds a helper table for each level to the FROM of selection.
func (s *selectListCalls) join(selection *syntax.Select) {
	for i, level := range s.levels {
		call := &syntax.TableCall{Name: s.CallHelper(selection, level.table), Args: level.args, Alias: syntax.Alias{Name: levelAlias(i)}}
		if selection.From == nil {
			selection.From = call
		} else {
			selection.From = &syntax.Join{Left: selection.From, Kind: syntax.CrossJoin, Right: call}
		}
	}
}

// qualifyRowids adds the table's name to a bare rowid. SQLite resolves one only if FROM has a single table, and a
// helper has just been joined to that.
func qualifyRowids(l *rewrite.Lowering, selection *syntax.Select, q *syntax.Query) {
	relations := l.Selects[selection].Relations
	if len(relations) != 1 {
		return
	}
	syntax.Walk(q, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Name); ok && name.Table == "" && check.IsRowid(name.Column) && l.References[name] == (check.Reference{}) {
			name.Table = l.Qualifier(relations[0])
			name.Remake()
		}
		other, isSelect := n.(*syntax.Select)
		return !isSelect || other == selection
	})
}
