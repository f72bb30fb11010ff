package lower

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// fillInDefaults writes a column's default in the place of the word, and names the columns that a short row is for.
//
//	INSERT INTO t VALUES (DEFAULT, 'a', DEFAULT)
//	INSERT INTO t ("id", "name", "doc") VALUES (NULL, 'a', '{}')
func (l *lowering) fillInDefaults() {
	visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Insert:
			l.fillInsert(b)
		case *syntax.Update:
			l.fillAssignments(l.Relations[b.Table], b.Set)
		}
	})
}

func (l *lowering) fillInsert(b *syntax.Insert) {
	target := l.Relations[b.Table]
	for _, upsert := range b.Upserts {
		l.fillAssignments(target, upsert.Set)
	}
	if b.Source == nil || target.Stored() == nil {
		return
	}
	rows := []*syntax.Row{{Items: make([]syntax.Expr, len(l.Results[b.Source]))}}
	if values, ok := b.Source.Body.(*syntax.Values); ok {
		rows = values.Rows
	}
	leaveOutGenerated(target, b, rows)
	columns := check.InsertedColumns(target, b)
	if width := len(rows[0].Items); l.isExact() && b.Columns == nil && 0 < width && width < len(columns) {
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
				row.Items[i] = l.defaultOf(row.Items[i], target.Stored(), column)
			} else if !overrides {
				l.expectWritable(b, target.Stored(), column)
			}
		}
	}
}

// leaveOutGenerated drops a generated column to which every row gives DEFAULT.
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

func storedColumn(table *check.StoredTable, column *check.Column) (stored check.TableColumn) {
	if at := slices.IndexFunc(table.Columns, func(c check.TableColumn) bool { return c.Name == column.Name }); at >= 0 {
		stored = table.Columns[at]
	}
	return stored
}

func (l *lowering) fillAssignments(target *check.Relation, set []*syntax.Assignment) {
	for _, a := range set {
		values := []*syntax.Expr{&a.Value}
		if row, ok := a.Value.(*syntax.Row); ok {
			values = nil
			for i := range row.Items {
				values = append(values, &row.Items[i])
			}
		}
		for i, value := range values[:min(len(values), len(a.Columns))] {
			table, column := target.Stored(), target.Column(a.Columns[i].Name())
			_, isDefault := (*value).(*syntax.Default)
			switch {
			case table == nil || column == nil:
			case !isDefault:
				l.expectWritable(a, table, column)
			case column != table.Counter:
				*value = l.defaultOf(*value, table, column)
			}
		}
	}
}

func (l *lowering) expectWritable(at syntax.Node, table *check.StoredTable, column *check.Column) {
	if table.CountsAlways && column == table.Counter {
		l.Fail(placeOf(at), sqlstate.GeneratedAlways,
			"the column %q is GENERATED ALWAYS; leave it out, or insert with OVERRIDING SYSTEM VALUE", column.Name)
	}
}

func (l *lowering) defaultOf(word syntax.Expr, table *check.StoredTable, column *check.Column) syntax.Expr {
	stored := storedColumn(table, column)
	if stored.Generated {
		l.refuse(word, "DEFAULT for a generated column here", "leave the column out")
	}
	// A comment may end the text.
	value, err := syntax.ParseDetached(cmp.Or(stored.Default, "NULL") + "\n")
	l.Check(placeOf(word), err)
	if name, isWord := value.(*syntax.Name); isWord {
		return syntax.NewString(name.Column.Name())
	}
	return value
}
