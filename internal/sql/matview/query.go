package matview

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file decides whether a query can be maintained: whether each row of its table
// contributes something that depends on that row alone.

func (p *builder) refuse(reason string) {
	p.Fail(sqlstate.FeatureNotSupported.Errorf("it cannot be maintained: %s", reason))
}

func (p *builder) checkQuery(q *dialect.Outline) {
	if len(q.Sources) == 0 || q.Sources[0].IsCall || q.Sources[0].Name == "" || !sqltoken.SameName(cmp.Or(q.Sources[0].Schema, "main"), "main") {
		p.refuse("its FROM must start with a source or a table of the main database")
		return
	}
	p.checkFunctionsOnly(q.Sources[1:])
	visit(q.Exprs, func(e *dialect.Expr) bool {
		p.checkFunctionsOnly(e.Sources)
		switch {
		case e.IsParameter:
			p.refuse("it has a parameter")
		case e.Windowed:
			p.refuse("it has a window function")
		case !p.isDeterministic(e):
			p.refuse(excerpt.Plain(e.Text) + " is not deterministic")
		}
		return true
	})
}

// visit shows look every expression, and those inside it if look returns true.
func visit(exprs []*dialect.Expr, look func(*dialect.Expr) bool) {
	for _, e := range exprs {
		if e != nil && look(e) {
			visit(e.Children, look)
		}
	}
}

func (p *builder) checkFunctionsOnly(sources []dialect.Source) {
	for _, s := range sources {
		name := sqltoken.FoldName(s.Name)
		isOurs := dialect.IsTableFunction(name) && !strings.HasSuffix(name, "_tz") || strings.HasPrefix(name, helper.NamePrefix) ||
			name == "json_each" || name == "json_tree" ||
			len(p.rows(`SELECT 1 FROM main.sqlite_master WHERE name = ? COLLATE NOCASE AND sql LIKE 'CREATE VIRTUAL TABLE % USING json_table%'`, name)) > 0
		if !s.IsCall || !isOurs {
			p.refuse("it reads " + cmp.Or(excerpt.Plain(s.Name), "a subquery") + " too, and only JSON table functions can be joined to its one table")
		}
	}
}

var clockFunctions = []string{"date", "time", "datetime", "julianday", "unixepoch", "strftime", "timediff"}

func (p *builder) isDeterministic(e *dialect.Expr) bool {
	const deterministicFlag = 0x800
	switch {
	case e.Function == "":
		return !slices.Contains([]string{"current_date", "current_time", "current_timestamp"}, sqltoken.FoldName(e.Text))
	case slices.Contains(clockFunctions, e.Function):
		readsClock := func(arg *dialect.Expr) bool {
			return slices.Contains([]string{"'now'", "'localtime'", "'utc'"}, sqltoken.FoldName(arg.Text))
		}
		return len(e.Args) > map[string]int{"strftime": 1}[e.Function] && !slices.ContainsFunc(e.Args, readsClock)
	}
	return len(p.rows(`SELECT 1 FROM pragma_function_list WHERE name = ? COLLATE NOCASE AND type = 's' AND NOT flags & `+
		strconv.Itoa(deterministicFlag), e.Function)) == 0
}

func (p *builder) isAggregate(e *dialect.Expr) bool {
	return e.Aggregate || e.Function != "" &&
		len(p.rows(`SELECT 1 FROM pragma_function_list WHERE name = ? COLLATE NOCASE GROUP BY name HAVING NOT max(type = 's')`, e.Function)) > 0
}

// tableColumn returns the table's own spelling of a column that e names, or "" if it names none.
func (v *view) tableColumn(e *dialect.Expr) string {
	at := slices.IndexFunc(v.table.columns, func(name string) bool { return sqltoken.SameName(name, e.Column) })
	if at < 0 || !sqltoken.SameName(cmp.Or(e.Qualifier, v.alias), v.alias) {
		return ""
	}
	return v.table.columns[at]
}

// readsOnlyTable reports whether e is the same for all that one row of the table expands to.
func (v *view) readsOnlyTable(e *dialect.Expr) bool {
	return !e.IsQuery && (e.Column == "" || v.tableColumn(e) != "") &&
		!slices.ContainsFunc(e.Children, func(child *dialect.Expr) bool { return !v.readsOnlyTable(child) })
}

// documentColumns returns the table's columns that the query hands to a scalar JSON function or operator.
// A query that calls json_valid is taken to look after itself.
func (v *view) documentColumns() (columns []string) {
	careful := false
	visit(v.query.Exprs, func(e *dialect.Expr) bool {
		careful = careful || e.Function == "json_valid"
		if len(e.Args) > 0 && (strings.HasPrefix(e.Operator, "->") || readsDocument(e)) {
			if name := v.tableColumn(e.Args[0]); name != "" && !slices.Contains(columns, name) {
				columns = append(columns, name)
			}
		}
		return true
	})
	if careful {
		return nil
	}
	return columns
}

var documentFunctions = strings.Fields(`json_extract json_type json_array_length jsonb_extract jsonb_typeof jsonb_array_length
	jsonb_path_ jsonb_get jsonb_contain jsonb_exists jsonb_evaluate`)

func readsDocument(e *dialect.Expr) bool {
	if e.Function == "jsonb_cast" && len(e.Args) == 2 {
		return strings.HasPrefix(e.Args[1].Text, "'JSON") && !strings.Contains(e.Args[1].Text, "BOOLEAN")
	}
	return slices.ContainsFunc(documentFunctions, func(start string) bool { return strings.HasPrefix(e.Function, start) })
}

// sameExpr compares tokens, and lets a column have a qualifier on one side only.
func sameExpr(a, b string) bool {
	x, y := sqltoken.NewReader(a), sqltoken.NewReader(b)
	for x.Token.Kind != sqltoken.End || y.Token.Kind != sqltoken.End {
		if x.Peek().Is(".") != y.Peek().Is(".") {
			qualified := x
			if y.Peek().Is(".") {
				qualified = y
			}
			qualified.Take()
			qualified.Take()
		}
		if s, t := x.Take(), y.Take(); s.Text != t.Text && (!s.IsName() || !t.IsName() || !sqltoken.SameName(s.Value(), t.Value())) {
			return false
		}
	}
	return true
}
