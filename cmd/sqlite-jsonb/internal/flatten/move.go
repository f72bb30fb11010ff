package flatten

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// A field that was one object in every earlier record has columns. When arrays turn up
// in it, those move to its new table, which would otherwise lack the earlier items.

// planMove notes whether the new table for a field is to take over some of its parent's columns.
func (p *Plan) planMove(t *table, field jsonfile.Path) {
	earlier := t.parent.stored
	if t.stored != nil || !earlier.hasInside(field) {
		return
	}
	if slices.ContainsFunc(earlier.children, func(child *storedTable) bool { return isInside(child.path, field) }) {
		const note = "%s now has arrays, and so a table of its own; earlier rows of %s keep it where it was"
		p.note(note, field, t.parent.name)
		return
	}
	p.moving = append(p.moving, t)
	p.note("%s now has arrays, so its columns in %s move to a table of their own", field, t.parent.name)
}

// move makes the table with only the earlier values in it.
func (p *Plan) move(planned *table) error {
	t := &table{name: planned.name, parent: planned.parent, path: planned.path, own: planned.own}
	field, parent := t.path[:len(t.path)-1], p.qualified(t.parent.name)
	var from, to, drops []string
	for _, c := range t.parent.stored.columns {
		if isInside(c.path, field) {
			t.addColumn(c.path[len(field):], typed{sqlType: c.sqlType})
			from = append(from, sqltoken.QuoteName(c.name))
			drops = append(drops, fmt.Sprintf("ALTER TABLE %s DROP COLUMN %s", parent, sqltoken.QuoteName(c.name)))
		}
	}
	t.nameColumns()
	for _, c := range t.columns {
		to = append(to, sqltoken.QuoteName(c.name))
	}
	const insert = `
		INSERT INTO %[1]s (` + parentColumn + `, ` + ordinalColumn + `, %[2]s)
		SELECT ` + idColumn + `, 1, %[3]s FROM %[4]s WHERE (%[3]s) IS NOT (%[5]s)`
	nulls := strings.Join(slices.Repeat([]string{"NULL"}, len(from)), ", ")
	copying := fmt.Sprintf(insert, p.qualified(t.name), strings.Join(to, ", "), strings.Join(from, ", "), parent, nulls)
	statements := slices.Concat(p.additions(t), []string{copying, p.indexStatement(t)}, drops)
	if err := p.db.Exec(strings.Join(statements, ";\n")); err != nil {
		return fmt.Errorf("%s now has arrays, so its columns in %s must move to a table, but cannot: %w", field, t.parent.name, err)
	}
	return nil
}

// moveAll plans again after each round of moves, since the tables have changed.
func (p *Plan) moveAll() error {
	for len(p.moving) > 0 {
		for _, t := range p.moving {
			if err := p.move(t); err != nil {
				return err
			}
		}
		p.moving = nil
		stored, err := p.readStored()
		if err != nil {
			return err
		}
		if err := p.design(stored); err != nil {
			return err
		}
	}
	return nil
}
