package dialect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// walkSources first learns every relation's columns, because an argument must not be captured by a later one's.
func (r *rewriter) walkSources(sc *scope, c *core) {
	for _, s := range c.sources {
		var rel *relation
		if s.query != nil {
			rel = r.walkSubquery(sc.outer, s)
		} else if function := r.tableFunction(s); function != "" {
			rel = r.functionRelation(s, function)
		} else {
			rel = r.tableRelation(sc, s)
		}
		sc.relations = append(sc.relations, rel)
	}
	for i, rel := range sc.relations {
		s := rel.source
		if sc.visible = i; s.lateral.end > 0 {
			r.replace(s.lateral, "")
		}
		switch {
		case rel.isFunction:
			r.walkFunction(sc, rel)
		case s.query == nil && (s.columns != nil || s.ordinality.end > 0):
			r.unsupported(s.start, "WITH ORDINALITY, or a list of column names, on "+excerpt.Quoted(s.name), "use a subquery that names the columns")
		default:
			r.walkAll(sc, s.args)
		}
	}
	sc.visible = -1
}

// checkJoinFeeds refuses `t RIGHT JOIN f(t.doc)`, as PostgreSQL does. SQLite would look for
// the unmatched rows of f by calling it with NULL, and so silently find none.
func (r *rewriter) checkJoinFeeds(sc *scope, owner *relation, column *expr) {
	for ; sc != nil; sc = sc.outer {
		if sc.visible < 0 || !slices.Contains(sc.relations, owner) {
			continue
		}
		if rel := sc.relations[sc.visible]; rel.source.preserved && (rel.isFunction || r.catalog.TakesDocument(rel.source.schema, rel.source.name)) {
			r.foreign = true
			r.failAt(column.start, codeInvalidReference, "a RIGHT or FULL join cannot feed the argument of %s; use JOIN or LEFT JOIN", excerpt.Plain(rel.source.name))
		}
	}
}

const codeInvalidReference sqlstate.Code = "42P10"

func (r *rewriter) walkSubquery(outer *scope, s *source) *relation {
	columns := rename(r.walkQuery(outer, s.query), s.columns)
	if s.columns != nil {
		names := make([]string, len(columns))
		for i, c := range columns {
			names[i] = sqltoken.QuoteName(c.name)
		}
		r.wrap(s.span, `(WITH "$renamed"(`+strings.Join(names, ", ")+") AS ", ` SELECT * FROM "$renamed")`)
		r.replace(s.columnsSpan, "")
	}
	return &relation{name: s.alias, source: s, columns: columns, opaque: isOpaque(columns)}
}

// tableFunction returns our name for the function that s calls, or "" if it is not one of ours.
func (r *rewriter) tableFunction(s *source) string {
	name := sqltoken.FoldName(s.name)
	if r.dialect == jsontable.Postgres {
		name = cmp.Or(renamedInPostgres[name], name)
	}
	if _, ours := tableFunctions[cmp.Or(renamed[name], name)]; !ours || !s.isCall || s.schema != "" {
		return ""
	}
	if renamed[name] != "" {
		if _, usersOwn := r.lookUp("", s.name); usersOwn {
			return ""
		}
		name, r.foreign = renamed[name], true
	}
	return name
}

func (r *rewriter) functionRelation(s *source, function string) *relation {
	rel := &relation{name: cmp.Or(s.alias, s.name), source: s, isFunction: true, columns: tableFunctions[function]}
	rel.calls = []helper.Call{{Function: function, Arguments: len(s.args)}}
	isRecord := function == helper.Record || function == helper.RecordSet
	switch {
	case isRecord != s.typed:
		r.foreign = true
		r.failAt(s.start, sqlstate.SyntaxError, "jsonb_to_record and jsonb_to_recordset, and only they, take AS t(name type, ...)")
	case isRecord:
		rel.calls[0].Definition = r.withDialect(r.sql[s.columnsSpan.start+1 : s.columnsSpan.end-1])
		rel.columns = r.definedColumns(s, rel.calls[0])
	case s.clauses != nil:
		rel.calls[0].Definition = r.definition(s.clauses, nil)
		rel.columns = r.definedColumns(s, rel.calls[0])
	case function == "unnest" && len(s.args) == 1:
		r.unsupported(s.start, "unnest of an array", "use unnest(text, delimiter), or jsonb_array_elements_text")
	case function == "unnest" && len(s.args)%2 == 0 && len(s.columns) > 1:
		rel.calls = slices.Repeat([]helper.Call{{Function: function, Arguments: 2}}, len(s.args)/2)
		rel.columns = slices.Repeat(textValues, len(rel.calls))
	}
	if s.ordinality.end > 0 {
		rel.columns = append(slices.Clip(rel.columns), column{name: "ordinality"})
	}
	if len(s.columns) > len(rel.columns) {
		r.failAt(s.columnsSpan.start, sqlstate.SyntaxError, "%d columns are named, but %s has only %d", len(s.columns), s.name, len(rel.columns))
	}
	rel.columns = rename(rel.columns, s.columns)
	return rel
}

func (r *rewriter) withDialect(text string) string { return text + "\n, dialect=" + r.dialect.String() }

// definition is the text of an inline JSON_TABLE, given the types of its variables.
func (r *rewriter) definition(c *jsonClauses, types []valueType) string {
	return r.withDialect(r.text(c.path) + typedVariables(c, types) + r.text(c.rest))
}

// typedVariables declares the dates and times in PASSING, whose values will arrive as strings.
func typedVariables(c *jsonClauses, types []valueType) (text string) {
	before := " PASSING "
	for i, t := range types {
		if t >= typeDate {
			text, before = text+before+"NULL::"+typeSpellings[t]+" AS "+sqltoken.QuoteName(c.passing[i].name), ", "
		}
	}
	return text
}

func (r *rewriter) definedColumns(s *source, call helper.Call) (columns []column) {
	table, err := call.Parse()
	r.check(s.start, err)
	for _, c := range table.Columns() {
		columns = append(columns, column{name: c.Name, valueType: typeNamed(c.Type.String())})
	}
	return columns
}

func (r *rewriter) walkFunction(sc *scope, rel *relation) {
	s, call := rel.source, &rel.calls[0]
	r.walkAll(sc, s.args)
	call.Arguments += r.placeArguments(s.args)
	if c := s.clauses; c != nil {
		types := r.walkPassing(sc, c, max(s.args[0].end, s.args[0].label.end), s.end, ")")
		call.Definition, call.Arguments = r.definition(c, types), 1+min(len(types), 1)
	}

	name := call.Function
	if call.Definition != "" || s.columns != nil || s.ordinality.end > 0 {
		shape := helper.Table{Calls: rel.calls}
		for _, c := range rel.columns {
			shape.Names = append(shape.Names, c.name)
		}
		if last := len(shape.Names) - 1; s.ordinality.end > 0 {
			shape.Names, shape.Ordinality = shape.Names[:last], shape.Names[last]
		}
		name = r.callShape(s.start, shape)
	} else if name == "jsonb_each" && r.dialect == jsontable.Postgres {
		name = "pg_jsonb_each" // even where jsonb_each has been left to SQLite
	}
	if !sqltoken.SameName(name, s.name) {
		r.replace(s.nameSpan, name)
		r.replace(span{s.end, max(s.aliasEnd, s.columnsSpan.end)}, " AS "+sqltoken.QuoteName(rel.name))
	}
}

// callShape returns the name to call a shape by.
func (r *rewriter) callShape(at int, shape helper.Table) string {
	r.check(at, shape.Check())
	r.shapes = append(r.shapes, shape)
	name, _ := shape.Encode()
	return sqltoken.QuoteName(name)
}
