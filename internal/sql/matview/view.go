package matview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// view is a materialized view that is being built.
type view struct {
	*builder
	entry
	options        options
	afterWatermark bool

	info      *check.Info
	query     *syntax.Select
	relation  *check.Relation // of the table
	documents []string        // the table's columns that the query reads as JSON
	table     base
	alias     string  // of the table, in the query
	source    *source // if the table is one
	outputs   []check.TableColumn
	rowid     string // a name for the rowid of the view's own table

	groups *grouping // if the query has them
}

func (p *builder) createView() {
	if e, create := p.newEntry(kindView); create {
		p.build(e, "NULL")
	}
}

// refresh builds the view again from its definition. It keeps the watermark, and the user's indexes and triggers.
func (p *builder) refresh() {
	e := p.require(p.name(), kindView)
	if p.Err() != nil {
		return
	}
	state := p.rows("SELECT quote(watermark), late FROM main." + e.part("state"))
	usersOwn := p.rows(`SELECT sql FROM main.sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND type <> 'table' AND instr(name, ?) <> 1`, e.name, e.prefix())
	p.remove(e)

	outer := p.Reader
	p.Reader, p.sql = sqltoken.NewReader(e.definition), e.definition
	p.dialect, _ = syntax.ParseDialect(e.dialect)
	p.Expect("CREATE MATERIALIZED VIEW")
	p.Accept("IF NOT EXISTS")
	p.name()
	if len(state) == 1 {
		p.build(e, state[0][0])
		p.add("UPDATE main.%s SET late = %s", e.part("state"), literal(state[0][1]))
	}
	outer.Fail(p.Err())
	p.Reader = outer
	for _, statement := range usersOwn {
		p.add("%s", statement[0])
	}
}

// build reads on from the view's name.
func (p *builder) build(e entry, watermark string) {
	v := &view{builder: p, entry: e, options: options{"max_expansion": "10000", "on_limit": "truncate", "on_malformed": "skip"}}
	var names []string
	if p.Accept("(") {
		for more := true; more; more = p.Accept(",") {
			names = append(names, p.name())
		}
		p.Expect(")")
	}
	p.readOptions(v.options, viewChoices)
	p.Expect("AS")
	if v.analyze(v.readQuery(), names); p.Err() == nil {
		v.write(watermark)
	}
}

// readQuery also reads the EMIT and the WITH (...) that may follow it.
func (v *view) readQuery() string {
	start := v.Token.Start
	ends := []string{";", "EMIT AFTER", "WITH (", "WITH DATA", "WITH NO DATA"}
	for v.Token.Kind != sqltoken.End && !slices.ContainsFunc(ends, v.At) {
		v.Take()
	}
	text := v.sql[start:max(start, v.End())]
	if v.Accept("WITH NO DATA") {
		v.refuse("it has WITH NO DATA, and would be filled at once")
	}
	v.Accept("WITH DATA")
	v.readOptions(v.options, viewChoices)
	v.afterWatermark = v.Accept("EMIT AFTER WATERMARK")
	v.readOptions(v.options, viewChoices)
	return text
}

func (v *view) analyze(text string, names []string) {
	first := v.readTree(text)
	if v.Err() != nil {
		return
	}
	v.documents = v.documentColumns()
	v.info.Maintained = true
	compiled, err := lower.Statement(v.info, v.db)
	v.Fail(err)
	v.Helpers = compiled.Helpers
	if v.Err() == nil {
		v.query = v.plainSelect(compiled.Root)
	}
	if v.Err() != nil {
		return
	}
	v.table, v.alias = v.inspect(first.Name.Name()), v.relation.Name
	if e, found := v.find(first.Name.Name()); found && v.Err() == nil {
		s := v.sourceOf(e)
		v.source = &s
	}
	v.base = v.table.name
	v.nameOutputs(compiled.SQL, names)
	if v.Err() == nil {
		v.groups = v.findGroups()
	}
	if v.afterWatermark && (v.source == nil || v.groups == nil || v.groups.window < 0) {
		v.refuse("EMIT AFTER WATERMARK needs a source, and GROUP BY with one TUMBLE(time, INTERVAL ...)")
	}
}

// readTree checks the query, and returns its table.
func (v *view) readTree(text string) (first *syntax.TableName) {
	var err error
	v.info, err = check.Statement(text, v.builder.dialect, v.db)
	v.Fail(err)
	if v.Err() == nil {
		v.query = v.plainSelect(v.info.Root)
	}
	if v.Err() == nil {
		first = v.firstTable(v.query.From)
	}
	if v.Err() == nil {
		v.relation = v.info.Relations[first]
		v.checkQuery(first)
	}
	return first
}

// print returns the SQL of part of the query.
func (v *view) print(n syntax.Node) (text string) {
	v.Fail(syntax.Catch(func() { text = v.info.Print(n) }))
	return text
}

func (v *view) describe(sql string) []check.TableColumn {
	columns, err := v.db.Columns(sql, v.Helpers)
	v.Fail(err)
	for i, c := range columns {
		columns[i].Type = storedType(c.Type)
	}
	return columns
}

// storedType keeps a column's declared type where its affinity can alter none of the column's values.
func storedType(declared string) string {
	switch upper := strings.ToUpper(declared); {
	case strings.HasPrefix(upper, "JSON"):
		return "JSON BLOB"
	case upper == "ANY" || upper == "":
		return ""
	}
	return quote(declared)
}

// declaration returns the type to give a column so that queries know what it holds, if they need one.
func (v *view) declaration(t builtin.Type) string {
	switch {
	case t == builtin.JSONB && v.builder.dialect == syntax.Postgres18:
		return "JSONB BLOB"
	case t.IsJSON():
		return storedType("JSON")
	case v.builder.dialect != syntax.Postgres18 || !t.IsKnown():
		return ""
	case t == builtin.Numeric:
		return check.KeepingText("numeric", "")
	}
	return quote(t.String())
}

func (v *view) nameOutputs(sql string, names []string) {
	v.outputs = v.describe(sql)
	if len(names) > len(v.outputs) {
		v.Fail(sqlstate.SyntaxError.Errorf("more columns are named than the query has"))
		return
	}
	for i := range v.outputs {
		if i == len(names) {
			names = append(names, v.outputs[i].Name)
		}
		if v.outputs[i].Name = names[i]; slices.ContainsFunc(names[:i], func(name string) bool { return sqltoken.SameName(name, names[i]) }) {
			v.Fail(sqlstate.DuplicateAlias.Errorf("two columns are called %s; give one an alias", excerpt.Quoted(names[i])))
		}
		if typed := v.info.Columns; len(typed) == len(v.outputs) {
			v.outputs[i].Type = cmp.Or(v.declaration(typed[i].Type), v.outputs[i].Type)
		}
	}
	var ok bool
	if v.rowid, ok = rowidName(names); !ok {
		v.refuse("its columns hide every name of the rowid")
	}
}

func (p *builder) addWhileBusy(e entry, statement string) {
	p.add("%s", strings.Join(whileBusy("main."+e.part("state"), statement), "; "))
}

// whileBusy lets statements write to a view's table, which otherwise refuses.
func whileBusy(state string, statements ...string) []string {
	if len(statements) == 0 {
		return nil
	}
	const change = "UPDATE %s SET busy = busy %s 1 WHERE id = 1"
	return slices.Concat([]string{fmt.Sprintf(change, state, "+")}, statements, []string{fmt.Sprintf(change, state, "-")})
}
