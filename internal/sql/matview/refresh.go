package matview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// refresh builds the view again from its definition, in the current format.
// It keeps the watermark, and the user's indexes, triggers and names for the columns.
func (p *builder) refresh() {
	e := p.require(p.name(), kindView)
	if p.Err() == nil && !e.hasTable && p.db.Table("main", e.name) != nil {
		p.Fail(codeExists.Errorf(
			"its table was dropped, and another is called %s; drop or rename that", excerpt.Quoted(e.name)))
	}
	if p.Err() != nil {
		return
	}
	v := p.reanalyze(e)
	if p.Err() != nil {
		return
	}
	state := []string{"NULL", "0"}
	if p.db.Table("main", e.Prefix()+"state") != nil {
		state = append(p.rows("SELECT quote(watermark), late FROM "+e.Qualified("state")), state)[0]
	}
	usersOwn, err := track.Objects(p.db, "main",
		"tbl_name = ? COLLATE NOCASE AND type <> 'table' AND instr(name, ?) <> 1", e.name, helper.NamePrefix)
	p.Fail(err)

	p.remove(e)
	v.write(state[0])
	p.add("UPDATE " + e.Qualified("state") + " SET late = " + literal(state[1]))
	for _, object := range usersOwn {
		p.add(object.Create())
	}
}

// reanalyze takes a stored view apart, under the names of today.
func (p *builder) reanalyze(e entry) *view {
	e.definition = p.renamed(e)
	d, _ := p.storedDefinition(e)
	if p.Err() != nil {
		return nil
	}
	v := p.analyze(e, d)
	own := p.db.Table("main", e.name)
	if p.Err() != nil || !e.hasTable || own == nil {
		return v
	}
	starMayDiffer := v.hasStars && e.fault == track.Unhooked // a rebuild can put the columns in another order
	if len(own.Columns) == len(v.outputs) && !starMayDiffer {
		v.nameOutputs(mapped(own.Columns, func(_ int, c check.TableColumn) string { return c.Name }))
	}
	return v
}

func (p *builder) storedDefinition(e entry) (_ definition, name sqltoken.Token) {
	stored := builder{Reader: sqltoken.NewReader(e.definition), sql: e.definition}
	stored.Expect("CREATE MATERIALIZED VIEW")
	stored.Accept("IF NOT EXISTS")
	stored.Accept("MAIN .")
	name = stored.Take()
	d := stored.readDefinition()
	p.Fail(stored.Err())
	return d, name
}

// edit puts text in the place of a part of a definition.
type edit struct {
	syntax.Span
	text string
}

// renamed returns a view's definition with the names that it, its table and the columns of that have today.
func (p *builder) renamed(e entry) string {
	d, name := p.storedDefinition(e)
	var edits []edit
	if !sqltoken.SameName(name.Value(), e.name) {
		edits = append(edits, edit{syntax.Span{Start: name.Start, End: name.End()}, quote(e.name)})
	}
	for _, inQuery := range p.renamesIn(e, d) {
		inQuery.Start, inQuery.End = inQuery.Start+d.textStart, inQuery.End+d.textStart
		edits = append(edits, inQuery)
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return a.Start - b.Start })
	var text strings.Builder
	copied := 0
	for _, change := range edits {
		text.WriteString(e.definition[copied:change.Start] + change.text)
		copied = change.End
	}
	return text.String() + e.definition[copied:]
}

func (p *builder) renamesIn(e entry, d definition) (edits []edit) {
	before := p.asDefined(e, d)
	if p.Err() != nil {
		return nil
	}
	v := &view{builder: p, entry: e, definition: d}
	first := v.readTree(before)
	if p.Err() != nil {
		return nil
	}
	alias := quote(v.relation.Name)
	if !first.Name.Is(before.today.Name) {
		edits = append(edits, edit{first.Place(), quote(before.today.Name) + " AS " + alias})
	}
	isUnnamedItem := map[syntax.Expr]bool{}
	for _, item := range v.query.Items {
		isUnnamedItem[item.X] = item.Alias == ""
	}
	syntax.Walk(v.query, func(n syntax.Node) bool {
		name, isName := n.(*syntax.Name)
		if !isName {
			return true
		}
		// SQLite would take a name in double quotes for a string.
		if v.info.References[name] == (check.Reference{}) && slices.ContainsFunc(e.tracked.Defined.Reads, name.Column.Is) &&
			v.relation.Column(name.Column.Name()) == nil {
			p.Fail(codeNoColumn.Errorf("its table no longer has the column %s; drop the view, and create it again",
				excerpt.Quoted(name.Column.Name())))
		}
		old := v.tableColumn(name)
		if today := cmp.Or(before.namesToday[old], old); today != old {
			edits = append(edits, edit{name.Place(), alias + "." + quote(today)})
			if isUnnamedItem[name] {
				edits[len(edits)-1].text += " AS " + string(name.Column)
			}
		}
		return true
	})
	return edits
}

// pastCatalog shows a view's table under the names that the definition has for it and its columns.
type pastCatalog struct {
	check.Catalog
	today, past *check.Table
	namesToday  map[string]string
}

func (c pastCatalog) Table(schema, name string) *check.Table {
	if sqltoken.SameName(name, c.past.Name) {
		return c.past
	}
	return c.Catalog.Table(schema, name)
}

func (c pastCatalog) Definitions(t *check.Table) []string {
	if t == c.past {
		t = c.today
	}
	return c.Catalog.Definitions(t)
}

func (p *builder) asDefined(e entry, d definition) (c pastCatalog) {
	dialect, _ := syntax.ParseDialect(e.dialect)
	tree, err := syntax.Parse(d.text, syntax.Options{Dialect: dialect})
	defined := e.tracked.Defined.Table
	if defined == "" {
		p.Fail(err)
		defined = p.tableIn(tree)
	}
	c = pastCatalog{Catalog: p.db, namesToday: map[string]string{}}
	if c.today = cmp.Or(p.db.Table("main", e.base), p.db.Table("main", defined)); c.today == nil {
		p.Fail(codeNoSuch.Errorf("its table %s is gone; make that again, or drop the view", excerpt.Quoted(e.base)))
		return c
	}
	c.past = &check.Table{Schema: "main", Name: defined}
	reads, definedReads := e.tracked.Reads, e.tracked.Defined.Reads
	for _, column := range c.today.Columns {
		isIt := func(name string) bool { return sqltoken.SameName(name, column.Name) }
		if at := slices.IndexFunc(reads, isIt); at >= 0 {
			c.namesToday[definedReads[at]], column.Name = column.Name, definedReads[at]
		} else if slices.ContainsFunc(definedReads, isIt) {
			continue // it has only taken over the name
		}
		c.past.Columns = append(c.past.Columns, column)
	}
	return c
}

// tableIn returns the name of the table that a query starts with.
func (p *builder) tableIn(tree *syntax.Tree) string {
	if p.Err() != nil {
		return ""
	}
	if selection := p.plainSelect(tree.Root); selection != nil {
		if first := p.firstTable(selection.From); first != nil {
			return first.Name.Name()
		}
	}
	return ""
}
