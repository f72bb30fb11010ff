package matview

import (
	"fmt"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// refresh builds the view again from its definition, in the current format.
// It keeps the watermark, and what the user has done to the view's table: indexes, triggers, added columns and renamed columns.
func (b *builder) refresh() {
	e := b.require(b.name(), kindView)
	if b.Err() == nil && !e.hasTable && b.db.Table("main", e.name) != nil {
		b.Fail(sqlstate.DuplicateTable.Errorf(
			"its table was dropped, and another is called %s; drop or rename that", excerpt.Quoted(e.name)))
	}
	if b.Err() != nil {
		return
	}
	v := b.reanalyze(e)
	if b.Err() != nil {
		return
	}
	state := []string{"NULL", "0"}
	if b.db.Table("main", e.Prefix()+"state") != nil {
		state = append(b.rows("SELECT quote(watermark), late FROM "+e.Qualified("state")), state)[0]
	}
	const isOnView = "tbl_name = ? COLLATE NOCASE AND instr(name, ?) <> 1 AND "
	usersOwn, err := schema.Select(b.db, "main", isOnView+"type <> 'table'", e.name, helper.NamePrefix)
	b.Fail(err)
	temporary, err := schema.Select(b.db, "temp", isOnView+"type = 'trigger'", e.name, helper.NamePrefix)
	b.Fail(err)
	_, added := b.ownColumns(e)

	b.remove(e)
	v.write(state[0])
	for _, column := range added {
		b.add("ALTER TABLE main." + v.quotedName() + " ADD COLUMN " + column)
	}
	b.add("UPDATE " + e.Qualified("state") + " SET late = " + literal(state[1]))
	for _, object := range usersOwn {
		b.add(object.Create())
	}
	for _, trigger := range temporary {
		b.add(trigger.Drop(), trigger.Create()) // it is still there if its table is a namesake in another schema
	}
}

// reanalyze analyzes a stored view, after bringing the names in its definition up to date.
func (b *builder) reanalyze(e entry) *view {
	e.definition = b.renamed(e)
	d, _ := b.storedDefinition(e)
	if b.Err() != nil {
		return nil
	}
	b.rebuilds = true
	v := b.analyze(e, d, b.catalogFor(e))
	names, _ := b.ownColumns(e)
	if b.Err() != nil {
		return v
	}
	starMayDiffer := v.hasStars && e.fault == track.Unhooked // a rebuild can put the columns in another order
	if len(names) == len(v.outputs) && !starMayDiffer {
		v.nameOutputs(names)
	}
	return v
}

// ownColumns returns the names that the query's columns have in a view's table, and the definitions of any that the user has added.
func (b *builder) ownColumns(e entry) (names, added []string) {
	tables, err := schema.Select(b.db, "main", "type = 'table' AND name = ?", e.name)
	if b.Fail(err); !e.hasTable || len(tables) == 0 {
		return nil, nil
	}
	tree, err := syntax.Parse(tables[0].SQL, syntax.Options{})
	if b.Fail(err); err != nil {
		return nil, nil
	}
	arriving := b.db.Table("main", e.Prefix()+"arriving")
	for i, definition := range tree.Root.(*syntax.CreateTable).Definitions {
		column, isColumn := definition.(*syntax.ColumnDef)
		switch {
		case !isColumn:
		case arriving == nil || slices.ContainsFunc(arriving.Columns, named(fmt.Sprint("c", i+1))):
			names = append(names, column.Name.Name())
		default:
			added = append(added, tree.Text(column))
		}
	}
	return names, added
}

func (b *builder) storedDefinition(e entry) (_ definition, name sqltoken.Token) {
	stored := readerOf(e)
	stored.Expect("CREATE MATERIALIZED VIEW")
	stored.Accept("IF NOT EXISTS")
	stored.skipSchema()
	name = stored.Take()
	d := stored.readDefinition(e.syntax())
	b.Fail(stored.Err())
	return d, name
}
