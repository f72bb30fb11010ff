package dml

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// FillInDefaults writes a column's default in the place of the word, and names the columns that a short row is for.
//
//	INSERT INTO t VALUES (DEFAULT, 'a', DEFAULT)
//	INSERT INTO t ("id", "name", "doc") VALUES (NULL, 'a', '{}')
func FillInDefaults(l *rewrite.Lowering) {
	rewrite.Visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Insert:
			fillInsert(l, b)
		case *syntax.Update:
			fillAssignments(l, l.Relations[b.Table], b.Set)
		}
	})
}

func fillInsert(l *rewrite.Lowering, b *syntax.Insert) {
	target := l.Relations[b.Table]
	for _, upsert := range b.Upserts {
		fillAssignments(l, target, upsert.Set)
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

func fillAssignments(l *rewrite.Lowering, target *check.Relation, set []*syntax.Assignment) {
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
				expectWritable(l, a, table, column)
			case column != table.Counter:
				*value = defaultOf(l, *value, table, column)
			}
		}
	}
}

func expectWritable(l *rewrite.Lowering, at syntax.Node, table *check.StoredTable, column *check.Column) {
	if table.CountsAlways && column == table.Counter {
		l.Fail(rewrite.PlaceOf(at), sqlstate.GeneratedAlways,
			"the column %q is GENERATED ALWAYS; leave it out, or insert with OVERRIDING SYSTEM VALUE", column.Name)
	}
}

func defaultOf(l *rewrite.Lowering, word syntax.Expr, table *check.StoredTable, column *check.Column) syntax.Expr {
	stored := storedColumn(table, column)
	if stored.Generated {
		l.RefuseAt(word, "DEFAULT for a generated column here", "leave the column out")
	}
	// A comment may end the text.
	value, err := syntax.ParseDetached(cmp.Or(stored.Default, "NULL") + "\n")
	l.Check(rewrite.PlaceOf(word), err)
	if name, isWord := value.(*syntax.Name); isWord {
		return syntax.NewString(name.Column.Name())
	}
	return value
}
