package dialect

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// rewriter walks a parsed statement from the inside out, and collects edits to its text.
type rewriter struct {
	parser
	catalog   Catalog
	tables    map[[2]string][]column
	viewDepth int

	edits   []edit
	shapes  []helper.Table
	unnamed []*relation // subqueries that have been given a name to be referred to by

	spellings map[int]string // of the parameters by offset, if text may change places
}

func newRewriter(sql string, dialect jsontable.Dialect, catalog Catalog) *rewriter {
	return &rewriter{parser: parser{sql: sql, dialect: dialect}, catalog: catalog, tables: map[[2]string][]column{}, edits: make([]edit, 0, 32)}
}

// walkStatement returns the columns of the statement's last query.
func (r *rewriter) walkStatement(s *statement) (columns []column) {
	if r.hasSetCalls {
		r.spellings, _ = r.numberParameters()
	}
	sc := &scope{visible: -1}
	switch {
	case s.trigger:
		sc.relations = []*relation{r.rowOf(sc, s.subject, "new"), r.rowOf(sc, s.subject, "old")}
	case s.subject != nil:
		sc.relations = []*relation{r.tableRelation(sc, s.subject)}
	}
	sc.relations = append(sc.relations, &relation{columns: declared(s.columns)})
	for _, q := range s.queries {
		columns = r.walkQuery(sc, q)
	}
	for _, e := range s.defaults {
		r.walkDefault(sc, e)
	}
	return columns
}

func (r *rewriter) rowOf(sc *scope, table *source, name string) *relation {
	rel := r.tableRelation(sc, table)
	rel.name, rel.onlyQualified = name, true
	return rel
}

// walkDefault turns DEFAULT '{}'::jsonb into the plain string, so that the table works without the extension.
func (r *rewriter) walkDefault(sc *scope, e *expr) {
	mark := len(r.edits)
	t := r.walk(sc, e)
	if len(r.edits) == mark {
		return
	}
	if t == typeJSON && e.kind == exprCast && e.args[0].kind == exprString {
		_, err := jsonb.Parse(sqltoken.Next(e.args[0].name, 0).Value())
		r.check(e.start, err)
		r.edits = r.edits[:mark]
		r.replace(e.span, e.args[0].name)
	} else {
		r.wrap(e.span, "(", ")")
	}
}

func (r *rewriter) walkQuery(outer *scope, q *query) (columns []column) {
	sc := &scope{outer: outer, visible: -1}
	if len(q.ctes) > 0 {
		sc.ctes = map[string][]column{}
	}
	for _, c := range q.ctes {
		r.walkCTE(sc, c)
	}
	return r.walkCores(sc, q, nil)
}

func (r *rewriter) walkCTE(sc *scope, c cte) {
	name := sqltoken.FoldName(c.name)
	sc.ctes[name] = nil
	inner := &scope{outer: sc, visible: -1, ctes: map[string][]column{}}
	for _, nested := range c.query.ctes {
		r.walkCTE(inner, nested)
	}
	// A recursive arm sees the columns of the arms before it.
	r.walkCores(inner, c.query, func(columns []column) { sc.ctes[name] = rename(columns, c.columns) })
}

// rename gives the first columns the given names.
func rename(columns []column, names []string) []column {
	if len(names) == 0 {
		return columns
	}
	if isOpaque(columns) {
		columns = nil
	}
	columns = append(slices.Clone(columns), make([]column, max(len(names)-len(columns), 0))...)
	for i, name := range names {
		columns[i].name = name
	}
	return columns
}

// walkCores shows progress the columns so far, after each arm of a compound query.
func (r *rewriter) walkCores(sc *scope, q *query, progress func([]column)) (columns []column) {
	for i, c := range q.cores {
		var tail []*expr
		if i == len(q.cores)-1 {
			tail = q.tail
		}
		arm := r.walkCore(sc, c, tail)
		if i == 0 {
			columns = arm
		}
		for j := 0; j < len(arm) && len(arm) == len(columns); j++ {
			columns[j].valueType = cmp.Or(columns[j].valueType, arm[j].valueType)
		}
		if progress != nil {
			progress(columns)
		}
	}
	return columns
}

func (r *rewriter) walkCore(outer *scope, c *core, tail []*expr) (columns []column) {
	if c.isValues {
		return r.walkValues(outer, c)
	}
	sc := &scope{outer: outer, core: c, visible: -1}
	if c.inserted != nil {
		r.walkQuery(outer, c.inserted)
	}
	r.walkSources(sc, c)
	if c.inserted != nil {
		sc.relations = append(sc.relations, r.rowOf(sc, c.sources[0], "excluded"))
	}
	r.walkAll(sc, c.conditions)
	r.walkAll(sc, c.others)

	if c.isSelect && r.hasSetCalls {
		sc.sets = &selectSets{}
	}
	for i := range c.items {
		columns = append(columns, r.walkItem(sc, &c.items[i])...)
	}
	for _, e := range slices.Concat(c.groupBy, tail) {
		// Here a bare name is first of all that of a result column.
		if e.kind != exprColumn || e.qualifier != "" || !slices.ContainsFunc(c.items, func(it item) bool { return sqltoken.SameName(it.alias, e.name) }) {
			r.walk(sc, e)
		}
	}
	r.joinSets(sc, c)
	for _, rel := range sc.relations {
		if slices.Contains(r.unnamed, rel) {
			r.close(rel.source.end, " AS "+sqltoken.QuoteName(rel.name))
		}
	}
	return columns
}

func (r *rewriter) walkValues(sc *scope, c *core) (columns []column) {
	for _, row := range c.others {
		for i, e := range row.args {
			if i == len(columns) {
				columns = append(columns, column{name: "column" + strconv.Itoa(i+1)})
			}
			columns[i].valueType = cmp.Or(r.walk(sc, e), columns[i].valueType)
		}
	}
	return columns
}

func (r *rewriter) walkItem(sc *scope, it *item) (columns []column) {
	if it.expr == nil {
		for _, rel := range sc.relations {
			if !rel.onlyQualified && (it.starOf == "" || sqltoken.SameName(it.starOf, rel.name)) {
				if columns = append(columns, rel.allColumns()...); rel.opaque {
					columns = append(columns, column{name: "*"})
				}
			}
		}
		return columns
	}

	e := it.expr
	if it.alias == "" && r.dialect != jsontable.Postgres {
		it.alias = r.cutAlias(sc, e)
	}
	mark := len(r.edits)
	result := column{name: cmp.Or(it.alias, r.nameOf(e)), valueType: r.walk(sc, e)}
	result.computed = result.valueType > typeJSON && r.hasOurSpelling(sc, e, result.valueType)
	if it.alias == "" && len(r.edits) > mark {
		r.close(e.end, " AS "+sqltoken.QuoteName(result.name))
	}
	return []column{result}
}

// cutAlias looks at an item that ends in `date 'x'` or `array [x]`. If there is such a
// column, SQLite takes x for the item's alias, so the item is cut short and x returned.
func (r *rewriter) cutAlias(sc *scope, e *expr) (alias string) {
	if e.kind == exprTypedLiteral || e.kind == exprArray {
		name := sqltoken.Next(r.sql, e.start)
		if next := sqltoken.Next(r.sql, name.End()); next.End() == e.end && sc.mayHave(name.Text) {
			*e = expr{span: span{e.start, name.End()}, kind: exprColumn, name: name.Text}
			return next.Value()
		}
	} else if last := len(e.args) - 1; last >= 0 && e.args[last].end == e.end {
		alias = r.cutAlias(sc, e.args[last])
		e.end = e.args[last].end
	}
	return alias
}

// nameOf is PostgreSQL's name for a result column, or where that would be ?column?, SQLite's.
func (r *rewriter) nameOf(e *expr) string {
	inner := e
	for inner.kind == exprCast || inner.kind == exprParentheses {
		inner = inner.args[0]
	}
	if inner.kind == exprColumn || inner.kind == exprCall || inner.kind == exprSQLJSON {
		return inner.name
	}
	return r.text(e.span)
}
