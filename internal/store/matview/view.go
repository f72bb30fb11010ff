package matview

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// view is a materialized view that is being analyzed and written.
type view struct {
	*builder
	track.Tracker
	entry entry
	definition

	catalog  check.Catalog
	info     *check.Info
	query    *syntax.Select
	relation *check.Relation   // of the table
	first    *syntax.TableName // the table, in the compiled query
	hasStars bool
	source   *source // if the table is one
	outputs  []output
	rowid    string // a name for the rowid of the view's own table

	// callsBuiltinEach is true if the query calls SQLite's jsonb_each, and not ours.
	callsBuiltinEach bool

	groups *grouping // if the query has them
}

// definition is what CREATE MATERIALIZED VIEW says after the name.
type definition struct {
	names          []string
	options        options
	text           string // of the query
	textStart      int
	afterWatermark bool
}

func (b *builder) createView() {
	e, create := b.newEntry(kindView)
	if !create {
		return
	}
	if v := b.analyze(e, b.readDefinition(b.dialect), b.db); b.Err() == nil {
		v.write("NULL")
	}
}

func (b *builder) readDefinition(writtenIn dialect.Dialect) (d definition) {
	d.options = options{}
	if b.Accept("(") {
		for more := true; more; more = b.Accept(",") {
			d.names = append(d.names, b.name())
		}
		b.Expect(")")
	}
	b.readOptions(d.options, viewChoices)
	b.Expect("AS")

	d.textStart = b.Token.Start
	ends := []string{";", "EMIT AFTER", "EMIT CHANGES", "WITH (", "WITH DATA", "WITH NO DATA"}
	for b.Token.Kind != sqltoken.End && !slices.ContainsFunc(ends, b.At) {
		b.Take()
	}
	d.text = b.sql[d.textStart:max(d.textStart, b.End())]
	for b.readClause(&d) {
	}
	d.options = withDefaults(d.options, writtenIn)
	return d
}

// readClause reads one of those that may follow the query, if one is next.
func (b *builder) readClause(d *definition) (found bool) {
	switch {
	case b.Accept("WITH NO DATA"):
		b.refuse("it has WITH NO DATA, and would be filled at once")
	case b.Accept("EMIT CHANGES"):
		b.refuse("it has EMIT CHANGES; for its changes, put triggers on the view")
	case b.Accept("EMIT AFTER WATERMARK"):
		d.afterWatermark = true
	case b.At("WITH ("):
		b.readOptions(d.options, viewChoices)
	default:
		return b.Accept("WITH DATA")
	}
	return true
}

// analyze checks and compiles a definition, and adds nothing to the script. The result is incomplete after an error.
func (b *builder) analyze(e entry, d definition, catalog check.Catalog) *view {
	v := &view{builder: b, entry: e, definition: d, catalog: catalog}
	v.Owner = e.Owner
	v.refuseOtherWindows(d.text)
	first := v.readTree(catalog)
	if v.Err() == nil {
		v.checkQuery(first)
	}
	for _, step := range []func(){func() { v.inspect(first.Name.Name()) }, v.compile, v.findGroups} {
		if v.Err() == nil {
			step()
		}
	}
	if v.afterWatermark && (v.source == nil || v.groups == nil || v.groups.window < 0) {
		v.refuse("EMIT AFTER WATERMARK needs a source, and GROUP BY with one TUMBLE(time, INTERVAL ...)")
	}
	return v
}

// readTree parses the query and resolves its names. It returns the table that FROM starts with.
func (v *view) readTree(catalog check.Catalog) (first *syntax.TableName) {
	writtenIn, err := dialect.Parse(v.entry.dialect)
	v.Fail(err)
	v.info, err = check.Statement(v.text, writtenIn, catalog)
	v.Fail(err)
	if v.Err() == nil {
		v.query = v.plainSelect(v.info.Root)
	}
	if v.Err() == nil {
		first = v.firstTable(v.query.From)
	}
	if v.Err() == nil {
		v.relation, v.hasStars = v.info.Relations[first], v.info.Selects[v.query].HasStars
	}
	return first
}

func (v *view) inspect(name string) {
	other, isEntry := v.find(name)
	stored := v.relation.Stored()
	if stored == nil || stored.Schema != "main" || stored.IsView || other.kind == kindView && other.hasTable {
		v.Fail(sqlstate.WrongObjectType.Errorf(
			"it cannot be maintained: %s is not a source or an ordinary table of the main database", excerpt.Quoted(name)))
		return
	}
	var err error
	if v.Table, err = track.Inspect(v.db, "main", name); err != nil {
		v.Fail(err)
		return
	}
	v.entry.base = v.Table.Name
	if isEntry && other.kind == kindSource {
		if s := v.sourceOf(other); v.Table.Column(s.timeColumn) != nil {
			v.source = &s
		}
	}
}

func (v *view) compile() {
	use := rewrite.InTriggers
	if v.rebuilds {
		use = rewrite.InTriggersAgain
	}
	compiled, err := lower.Passes(v.info.Dialect).Lower(v.info, v.catalog, use)
	v.Fail(err)
	v.Helpers, v.Warnings = compiled.Helpers, compiled.Warnings
	if v.Err() == nil {
		v.query = v.plainSelect(compiled.Root)
	}
	if v.Err() != nil {
		return
	}
	// The columns are described before the query is taken apart, since SQLite names some of them after their text.
	if v.spellOutEach(); v.catalog.KeepsBuiltinEach() != v.db.KeepsBuiltinEach() {
		compiled.SQL = v.print(compiled.Root)
	}
	described := v.describe(compiled.SQL)
	for _, step := range []func(){v.expandStars, v.replaceAliases, v.adaptToTrigger, func() { v.declareOutputs(described) }} {
		if v.Err() == nil {
			step()
		}
	}
}

// print returns the SQL of part of the query.
func (v *view) print(n syntax.Node) (text string) {
	v.Fail(syntax.Catch(func() { text = v.info.Print(n) }))
	return text
}

// from returns the SQL of the query's FROM. Outside a trigger it names the schema, or a temporary table could hide the base.
func (v *view) from(inTrigger bool) string {
	if v.first.Schema = "main"; inTrigger {
		v.first.Schema = ""
	}
	return v.print(v.query.From)
}

func (v *view) alias() string { return string(v.first.Alias.Name) }

func (v *view) describe(sql string) []check.TableColumn {
	columns, err := v.db.Columns(sql, v.Helpers)
	v.Fail(err)
	return columns
}

func (v *view) copyOf(e syntax.Expr) syntax.Expr { return check.Copy(v.info, e, func() {}) }
