package matview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// SQLite does not edit a stored definition when a table or a column is renamed. This file does, just before the definition is used again.
// It resolves the query against the table as it was named then, and replaces each name that has changed or would now mean something else.

// edit puts text in the place of a part of a definition.
type edit struct {
	syntax.Span
	text string
}

// renamed returns a view's definition with the current names of the view, its table and that table's columns.
func (b *builder) renamed(e entry) string {
	d, name := b.storedDefinition(e)
	var edits []edit
	if !sqltoken.SameName(name.Value(), e.name) {
		edits = append(edits, edit{syntax.Span{Start: name.Start, End: name.End()}, quote(e.name)})
	}
	for _, inQuery := range b.renamesIn(e, d) {
		inQuery.Start, inQuery.End = inQuery.Start+d.textStart, inQuery.End+d.textStart
		edits = append(edits, inQuery)
	}
	return edited(e.definition, syntax.Span{End: len(e.definition)}, edits)
}

// edited returns a part of a text, with the edits that fall inside it.
func edited(whole string, part syntax.Span, edits []edit) string {
	var text strings.Builder
	copied := part.Start
	for _, change := range slices.SortedStableFunc(slices.Values(edits), func(a, b edit) int { return a.Start - b.Start }) {
		if change.Start >= part.Start && change.End <= part.End {
			text.WriteString(whole[copied:change.Start] + change.text)
			copied = change.End
		}
	}
	return text.String() + whole[copied:part.End]
}

func (b *builder) renamesIn(e entry, d definition) (edits []edit) {
	before := b.asDefined(e, d)
	if b.Err() != nil {
		return nil
	}
	v := &view{builder: b, entry: e, definition: d}
	first := v.readTree(before)
	if b.Err() != nil {
		return nil
	}
	alias := quote(v.relation.Name)
	if !first.Name.Is(before.today.Name) {
		edits = append(edits, edit{first.Place(), quote(before.today.Name) + " AS " + alias})
	}
	var aliases []*syntax.Name // those that a column would now hide
	for _, name := range syntax.Find[*syntax.Name](v.query) {
		ref := v.info.References[name]
		// SQLite would take a name in double quotes for a string.
		if ref == (check.Reference{}) && slices.ContainsFunc(e.tracked.Defined.Reads, name.Column.Is) &&
			v.relation.Column(name.Column.Name()) == nil {
			b.Fail(sqlstate.UndefinedColumn.Errorf("its table no longer has the column %s; drop the view, and create it again",
				excerpt.Quoted(name.Column.Name())))
		}
		old := v.tableColumn(name)
		isTaken := old == "" && name.Table == "" && slices.ContainsFunc(before.today.Columns, named(name.Column.Name()))
		switch today := cmp.Or(before.namesToday[old], old); {
		case today != old:
			edits = append(edits, edit{name.Place(), alias + "." + quote(today)})
		case isTaken && slices.Contains(v.query.Items, ref.Item):
			aliases = append(aliases, name)
		case isTaken && isQualifiable(ref):
			edits = append(edits, edit{name.Place(), quote(ref.Relation.Name) + "." + quote(ref.Column.Name)})
		}
	}
	for _, name := range aliases {
		edits = append(edits, edit{name.Place(), "(" + edited(d.text, v.info.References[name].Item.X.Place(), edits) + ")"})
	}
	for _, item := range v.query.Items {
		name, isName := item.X.(*syntax.Name)
		at := slices.IndexFunc(edits, func(change edit) bool { return change.Span == item.X.Place() })
		if isName && item.Alias == "" && at >= 0 {
			edits[at].text += " AS " + string(name.Column)
		}
	}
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

// asDefined returns a catalog in which the view's table and its columns have their old names.
func (b *builder) asDefined(e entry, d definition) (c pastCatalog) {
	tree, err := syntax.Parse(d.text, syntax.Options{Dialect: e.syntax()})
	b.Fail(err)
	defined := cmp.Or(e.tracked.Defined.Table, b.tableIn(tree))
	if b.Err() != nil {
		return c
	}
	c = pastCatalog{Catalog: b.catalogFor(e), namesToday: map[string]string{}}
	if c.today = cmp.Or(b.db.Table("main", e.base), b.db.Table("main", defined)); c.today == nil {
		b.Fail(sqlstate.UndefinedTable.Errorf("its table %s is gone; make that again, or drop the view", excerpt.Quoted(e.base)))
		return c
	}
	c.past = &check.Table{Schema: "main", Name: defined}
	reads, definedReads := e.readsIn(c.today), e.tracked.Defined.Reads
	var others []string
	if e.isTracked() {
		others = namesOutsideTable(e, d, c)
	} else {
		reads, definedReads = b.firstFormatRenames(e, d, c.today, defined)
	}
	for _, column := range c.today.Columns {
		isIt := func(name string) bool { return sqltoken.SameName(name, column.Name) }
		if at := slices.IndexFunc(reads, isIt); at >= 0 {
			c.namesToday[definedReads[at]], column.Name = column.Name, definedReads[at]
		} else if slices.ContainsFunc(definedReads, isIt) || slices.ContainsFunc(others, isIt) {
			continue // it has only taken over the name
		}
		c.past.Columns = append(c.past.Columns, column)
	}
	return c
}

// readsIn returns the current names of the columns that a view reads.
// If a column was renamed and a rebuild has since brought back its old name, the old name is used.
func (e entry) readsIn(table *check.Table) []string {
	reads := slices.Clone(e.tracked.Reads)
	for i, old := range e.tracked.Defined.Reads {
		if !slices.ContainsFunc(table.Columns, named(reads[i])) && !slices.ContainsFunc(reads, syntax.Quote(old).Is) {
			reads[i] = old
		}
	}
	return reads
}

// namesOutsideTable returns the bare names in a query that stand for an alias or a function's column
// when the table has only the columns that the view reads.
func namesOutsideTable(e entry, d definition, c pastCatalog) (names []string) {
	c.past = &check.Table{Schema: "main", Name: c.past.Name}
	for _, name := range e.tracked.Defined.Reads {
		c.past.Columns = append(c.past.Columns, check.TableColumn{Name: name})
	}
	info, err := check.Statement(d.text, e.syntax(), c)
	if err != nil {
		return nil
	}
	for node, ref := range info.References {
		if name, isName := node.(*syntax.Name); isName && name.Table == "" && (ref.Item != nil || ref.Column != nil) {
			names = append(names, name.Column.Name())
		}
	}
	return names
}

// tableIn returns the name of the table that a query starts with.
func (b *builder) tableIn(tree *syntax.Tree) string {
	if b.Err() != nil {
		return ""
	}
	if selection := b.plainSelect(tree.Root); selection != nil {
		if first := b.firstTable(selection.From); first != nil {
			return first.Name.Name()
		}
	}
	return ""
}
