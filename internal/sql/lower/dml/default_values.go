package dml

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// FillInDefaults replaces the keyword DEFAULT with the column's default, since SQLite has no such keyword in VALUES or
// SET. If an INSERT has fewer values than the table has columns, it also lists the columns that they are for.
//
//	INSERT INTO t VALUES (DEFAULT, 'a')      with the columns id, name and doc
//	INSERT INTO t ("id", "name") VALUES (NULL, 'a')
func FillInDefaults(l *rewrite.Lowering, b syntax.Body) {
	switch b := b.(type) {
	case *syntax.Insert:
		fillInsert(l, b)
	case *syntax.Update:
		fillAssignments(l, l.Relations[b.Table], b.Set)
	}
}

func fillInsert(l *rewrite.Lowering, b *syntax.Insert) {
	target := l.Relations[b.Table]
	for _, upsert := range b.Upserts {
		fillAssignments(l, target, upsert.Set)
	}
	if b.Source == nil || target.Stored() == nil {
		return
	}
	// A source that is not VALUES counts as one row of its width, with no DEFAULT in it.
	rows := []*syntax.Row{{Items: make([]syntax.Expr, len(l.Results[b.Source]))}}
	if values, ok := b.Source.Body.(*syntax.Values); ok {
		rows = values.Rows
	}
	leaveOutGenerated(target, b, rows)
	columns := check.InsertedColumns(target, b)
	if width := len(rows[0].Items); l.Rules.PostgresClauses && b.Columns == nil && 0 < width && width < len(columns) {
		b.Columns = namesOf(columns[:width])
		b.Remake()
	}
	overrides := b.Overriding == "OVERRIDING SYSTEM VALUE"
	if overrides {
		b.Overriding = ""
		b.Remake()
	}
	for _, row := range rows {
		for i, column := range columns[:min(len(columns), len(row.Items))] {
			if _, isDefault := row.Items[i].(*syntax.Default); isDefault && column != nil {
				row.Items[i] = defaultOf(l, row.Items[i], target.Stored(), column)
			} else if !overrides {
				expectWritable(l, b, target.Stored(), column)
			}
		}
	}
}

// leaveOutGenerated removes from an INSERT each generated column to which every row gives DEFAULT. SQLite accepts no
// value at all for such a column.
func leaveOutGenerated(target *check.Relation, b *syntax.Insert, rows []*syntax.Row) {
	columns := check.InsertedColumns(target, b)
	columns = columns[:min(len(columns), len(rows[0].Items))]
	for i, column := range slices.Backward(columns) {
		hasValue := func(row *syntax.Row) bool { return !row.HasDefaultAt(i) }
		if slices.ContainsFunc(rows, hasValue) || slices.Contains(columns, nil) || len(rows[0].Items) == 1 ||
			!storedColumn(target.Stored(), column).Generated {
			continue
		}
		if b.Columns == nil {
			b.Columns = namesOf(columns)
		}
		b.Columns = slices.Delete(b.Columns, i, i+1)
		b.Remake()
		for _, row := range rows {
			row.Items = slices.Delete(row.Items, i, i+1)
			row.Remake()
		}
	}
}

func namesOf(columns []*check.Column) (names []syntax.Ident) {
	for _, column := range columns {
		names = append(names, syntax.Quote(column.Name))
	}
	return names
}

// storedColumn returns what the catalog says of a column.
func storedColumn(table *check.StoredTable, column *check.Column) (stored check.TableColumn) {
	if at := slices.IndexFunc(table.Columns, func(c check.TableColumn) bool { return c.Name == column.Name }); at >= 0 {
		stored = table.Columns[at]
	}
	return stored
}

// fillAssignments replaces DEFAULT in SET a = DEFAULT and in SET (a, b) = (DEFAULT, 1).
func fillAssignments(l *rewrite.Lowering, target *check.Relation, set []*syntax.Assignment) {
	for _, a := range set {
		values := []*syntax.Expr{&a.Value}
		if row, ok := a.Value.(*syntax.Row); ok {
			values = rewrite.PointersTo(row.Items)
		}
		for i, value := range values[:min(len(values), len(a.Columns))] {
			table, column := target.Stored(), target.Column(a.Columns[i].Name())
			_, isDefault := (*value).(*syntax.Default)
			switch {
			case table == nil || column == nil:
			case !isDefault:
				expectWritable(l, a, table, column)
			// The next value of a counter cannot be written in SQL, so that DEFAULT stays, and is refused later.
			case column != table.Counter:
				*value = defaultOf(l, *value, table, column)
			}
		}
	}
}

// expectWritable fails if the column is GENERATED ALWAYS AS IDENTITY.
func expectWritable(l *rewrite.Lowering, at syntax.Node, table *check.StoredTable, column *check.Column) {
	if table.CountsAlways && column == table.Counter {
		l.Fail(rewrite.PlaceOf(at), sqlstate.GeneratedAlways,
			"the column %q is GENERATED ALWAYS; leave it out, or insert with OVERRIDING SYSTEM VALUE", column.Name)
	}
}

// defaultOf returns the expression that the keyword DEFAULT stands for in a column.
func defaultOf(l *rewrite.Lowering, keyword syntax.Expr, table *check.StoredTable, column *check.Column) syntax.Expr {
	stored := storedColumn(table, column)
	if stored.Generated {
		l.RefuseAt(keyword, "DEFAULT for a generated column here", "leave the column out")
	}
	// The newline closes any -- comment at the end of the stored text.
	value, err := syntax.ParseDetached(cmp.Or(stored.Default, "NULL") + "\n")
	l.Check(rewrite.PlaceOf(keyword), err)
	// SQLite reads a bare word after DEFAULT as a string.
	if name, isWord := value.(*syntax.Name); isWord {
		return syntax.NewString(name.Column.Name())
	}
	return value
}
