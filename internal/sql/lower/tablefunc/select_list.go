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

// LowerSelectListCalls moves the table functions of a select list to the end of its FROM. As in PostgreSQL,
// calls side by side run in step, and a call inside another runs before it.
//
//	SELECT jsonb_array_elements(a), jsonb_object_keys(b) FROM t
//	SELECT "$set1"."$1", "$set1"."$2" FROM t CROSS JOIN "jsonb$1f0c..."(a, b) AS "$set1"
//
// CROSS JOIN keeps SQLite from reordering the rows.
func LowerSelectListCalls(l *rewrite.Lowering) {
	rewrite.Visit(l, func(q *syntax.Query) {
		for _, arm := range check.Arms(q.Body) {
			s, ok := arm.(*syntax.Select)
			if !ok || l.Selects[s] == nil || !l.Selects[s].HasSets {
				continue
			}
			sets := &sets{Lowering: l, columns: map[string]setColumn{}}
			sets.gather(s, q)
			sets.join(s)
			qualifyRowids(l, s, q)
		}
	})
}

// sets are the calls of one SELECT.
type sets struct {
	*rewrite.Lowering
	levels  []setLevel
	columns map[string]setColumn // by the text of the call
}

// setLevel is the calls that run in step.
type setLevel struct {
	table helper.Table
	args  []syntax.Expr
}

type setColumn struct {
	level int
	first int // the number of the call's first column
}

func setAlias(level int) syntax.Ident { return syntax.Quote("$set" + strconv.Itoa(level+1)) }

func (s *sets) gather(selection *syntax.Select, q *syntax.Query) {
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
func (s *sets) replace(e syntax.Expr) (_ syntax.Expr, levels int) {
	e = syntax.Replace(e, func(n syntax.Node) syntax.Node {
		if q, isQuery := n.(*syntax.Query); isQuery {
			return q
		}
		var field syntax.Ident
		if taken, isField := n.(*syntax.Field); isField {
			n, field = syntax.Bare(taken.X), taken.Name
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

// columnFor returns the column that a call gives, which must be named by field if there are several.
func (s *sets) columnFor(call *syntax.Call, level int, field syntax.Ident) syntax.Expr {
	callee := s.Callees[call]
	args := setArguments(s.Lowering, call.Args, callee)
	text := s.TextOf(syntax.NewCall(callee.Native, args...))
	column, found := s.columns[text]
	if !found {
		if level == len(s.levels) {
			s.levels = append(s.levels, setLevel{table: helper.Table{Hidden: true}})
		}
		own := &s.levels[level]
		column = setColumn{level, len(own.table.Names) + 1}
		own.table.Calls = append(own.table.Calls, helper.Call{Function: callee.Native, Arguments: len(args)})
		for i := range callee.Columns {
			own.table.Names = append(own.table.Names, "$"+strconv.Itoa(column.first+i))
		}
		own.args = append(own.args, args...)
		s.Check(rewrite.PlaceOf(call), own.table.Check())
		s.columns[text] = column
	}
	at := max(slices.IndexFunc(callee.Columns, func(c builtin.Column) bool { return field.Is(c.Name) }), 0)
	use := syntax.At(call, &syntax.Name{Table: setAlias(column.level), Column: syntax.Quote("$" + strconv.Itoa(column.first+at))})
	s.Inherit(call, use)
	return use
}

func (s *sets) join(selection *syntax.Select) {
	for i, level := range s.levels {
		call := &syntax.TableCall{Name: s.CallHelper(selection, level.table), Args: level.args, Alias: syntax.Alias{Name: setAlias(i)}}
		if selection.From == nil {
			selection.From = call
		} else {
			selection.From = &syntax.Join{Left: selection.From, Kind: syntax.CrossJoin, Right: call}
		}
	}
}

// qualifyRowids is for a bare rowid, which SQLite knows only where FROM has one table.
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
