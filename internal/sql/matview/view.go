package matview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// view is a materialized view that is being built.
type view struct {
	*builder
	entry
	options        options
	afterWatermark bool

	query   *dialect.Outline
	table   base
	alias   string  // of the table, in the query
	source  *source // if the table is one
	outputs []dialect.Column
	rowid   string // a name for the rowid of the view's own table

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
	p.dialect, _ = jsontable.ParseDialect(e.dialect)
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
	for v.Token.Kind != sqltoken.End && !v.At(";") && !v.At("EMIT AFTER") && !v.At("WITH (") {
		v.Take()
	}
	text := v.sql[start:max(start, v.End())]
	v.readOptions(v.options, viewChoices)
	v.afterWatermark = v.Accept("EMIT AFTER WATERMARK")
	v.readOptions(v.options, viewChoices)
	return text
}

func (v *view) analyze(text string, names []string) {
	rewritten, err := dialect.Rewrite(text, v.builder.dialect, v.db)
	if v.Fail(err); v.Err() != nil {
		return
	}
	if v.query, err = dialect.OutlineOf(rewritten.SQL); err != nil {
		message, _ := sqlstate.Split(err)
		v.refuse(message)
		return
	}
	v.Helpers = rewritten.Helpers
	if v.checkQuery(v.query); v.Err() != nil {
		return
	}
	first := v.query.Sources[0]
	v.table, v.alias = v.inspect(first.Name), cmp.Or(first.Alias, first.Name)
	if e, found := v.find(first.Name); found && v.Err() == nil {
		s := v.sourceOf(e)
		v.source = &s
	}
	v.base = v.table.name
	v.nameOutputs(rewritten.SQL, names)
	if v.Err() == nil {
		v.groups = v.findGroups()
	}
	if v.afterWatermark && (v.source == nil || v.groups == nil || v.groups.window < 0) {
		v.refuse("EMIT AFTER WATERMARK needs a source, and GROUP BY with one TUMBLE(time, INTERVAL ...)")
	}
}

func (v *view) describe(sql string) []dialect.Column {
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

func (v *view) nameOutputs(sql string, names []string) {
	v.outputs = v.describe(sql)
	if len(names) > len(v.outputs) {
		v.Fail(sqlstate.SyntaxError.Errorf("more columns are named than the query has"))
		return
	}
	isJSON := dialect.JSONColumns(sql, jsontable.SQLite, v.db)
	for i := range v.outputs {
		if i == len(names) {
			names = append(names, v.outputs[i].Name)
		}
		if v.outputs[i].Name = names[i]; slices.ContainsFunc(names[:i], func(name string) bool { return sqltoken.SameName(name, names[i]) }) {
			v.Fail(sqlstate.DuplicateAlias.Errorf("two columns are called %s; give one an alias", excerpt.Quoted(names[i])))
		}
		if len(isJSON) == len(v.outputs) && isJSON[i] {
			v.outputs[i].Type = storedType("JSON")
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
