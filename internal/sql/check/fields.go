package check

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// field checks (x).name, where x is a table's whole row or a call of a table function.
func (c *checker) field(e *syntax.Field) TypeInfo {
	columns := c.fields(e)
	at := slices.IndexFunc(columns, func(column Column) bool { return e.Name.Is(column.Name) })
	switch {
	case e.Name == "*":
		c.refuse(e, "(...).* inside an expression", "name one field")
	case at < 0:
		c.fail(e, sqlstate.UndefinedColumn, "the row has no field %s", excerpt.Quoted(e.Name.Name()))
	}
	return columns[at].TypeInfo
}

// fields returns the columns that (x).* stands for.
func (c *checker) fields(e *syntax.Field) (columns []Column) {
	c.markForeign()
	row := syntax.Bare(e.X)
	if c.fieldsTaken == nil {
		c.fieldsTaken = map[syntax.Expr]bool{}
	}
	c.fieldsTaken[row] = true
	c.expr(e.X)
	if callee := c.Callees[row]; callee.Function != nil && len(callee.Columns) > 1 {
		for i, column := range callee.Columns {
			columns = append(columns, Column{Name: column.Name, TypeInfo: TypeInfo{callee.ColumnType(i), MayBeRounded | Foreign}})
		}
		return columns
	}
	if ref := c.References[row]; ref.Relation == nil || ref.Column != nil {
		c.refuse(e, "a field of anything but a table's row or a call such as jsonb_each(x)", "select the column itself")
	}
	c.needRow(row)
	return c.References[row].Relation.Visible()
}

// AllFields returns the item's expression if that is (x).*, and otherwise nil.
func AllFields(item *syntax.Item) *syntax.Field {
	if field, ok := item.X.(*syntax.Field); ok && field.Name == "*" {
		return field
	}
	return nil
}

// row checks (a, b) or ROW(a, b). With strict types that is a record, which can be made into JSON.
func (c *checker) row(e *syntax.Row) TypeInfo {
	c.operands(e.Items...)
	if c.Rules.StrictTypes {
		return rowType
	}
	return TypeInfo{}
}

// isRowOrRows reports whether t is a record or an array of them.
func isRowOrRows(t builtin.Type) bool { return t == builtin.Row || t == builtin.ArrayOf(builtin.Row) }

// refuseRecords refuses a record as a column of the statement's result, since we cannot write one as text.
func (c *checker) refuseRecords(root syntax.Statement) {
	if c.Rules.RefusesDifferences && slices.ContainsFunc(c.Columns, func(column Column) bool { return isRowOrRows(column.Type) }) {
		c.refuse(root, "a whole row in a result", "use to_jsonb(t), or t.*")
	}
}
