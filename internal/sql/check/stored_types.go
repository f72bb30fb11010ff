package check

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// SQLite's schema has no place for some of what postgres18 knows about a column, so that is kept in declared types,
// names of constraints and comments. This file writes and reads those forms. They are stored, and must not change.

// KeepingText returns a declared type that has TEXT affinity, such as numeric TEXT(20,2), so that SQLite does not make a
// number of the text.
func KeepingText(name, limits string) string { return name + " TEXT" + limits }

var keptAsText = regexp.MustCompile(`(?i)^(jsonb?|numeric) TEXT`)

// Spelling returns a column's type with its limits, as a cast would spell it.
func Spelling(t builtin.Type, declared string) string {
	spelling, suffix := keptAsText.ReplaceAllString(syntax.Ident(declared).Name(), "$1"), ""
	if t.IsArray() {
		t, spelling, suffix = t.Element(), strings.TrimSuffix(spelling, "[]"), "[]"
	}
	if builtin.TypeNamed(spelling, sqltype.Postgres) != t {
		spelling = t.String()
	}
	return spelling + suffix
}

// Counter describes a serial or an identity column. SQLite needs that to be declared INTEGER PRIMARY KEY, so its real
// type is kept in the name of a constraint.
type Counter struct {
	Type builtin.Type
	// Always is true for GENERATED ALWAYS, which refuses a value from the user.
	Always bool
}

// Name returns the name of a constraint that marks the column.
func (c Counter) Name() syntax.Ident {
	if c.Always {
		return syntax.Quote("$counter " + c.Type.String() + " always")
	}
	return syntax.Quote("$counter " + c.Type.String())
}

var counterMark = regexp.MustCompile(`CONSTRAINT "\$counter (\w+)( always)?"`)

func (c *checker) typeCounter(t *StoredTable) {
	at := slices.IndexFunc(
		t.Columns,
		func(column TableColumn) bool { return column.InPrimary && column.Type == "INTEGER" },
	)
	if at < 0 {
		return
	}
	definitions := c.catalog.Definitions(t.Table)
	if len(definitions) == 0 {
		return
	}
	if mark := counterMark.FindStringSubmatch(definitions[0]); mark != nil {
		t.Typed[at].Type = builtin.TypeNamed(mark[1], sqltype.Postgres)
		t.Typed[at].Declared = mark[1]
		t.Counter, t.CountsAlways = &t.Typed[at], mark[2] != ""
	}
}

// TypesComment returns the comment in which a view keeps the types of its columns.
func TypesComment(columns []Column) string {
	var names []string
	for _, column := range columns {
		names = append(names, column.Type.String())
	}
	return "/* postgres18: " + strings.Join(names, ", ") + " */"
}

var typesComment = regexp.MustCompile(`/\* postgres18: ([][a-z0-9, ]+) \*/ AS`)

// typeByComment takes the types of a view's columns from its [TypesComment], and reports whether it has one.
func typeByComment(t *StoredTable, definition string) bool {
	comment := typesComment.FindStringSubmatch(definition)
	if comment == nil || strings.Count(comment[1], ",")+1 != len(t.Typed) {
		return false
	}
	for i, name := range strings.Split(comment[1], ", ") {
		column := &t.Typed[i]
		column.TypeInfo = TypeInfo{Type: builtin.TypeNamed(name, sqltype.Postgres)}
		if column.Type.IsJSON() {
			column.Traits = Stored // it may be a blob still
		}
	}
	return true
}

// CatalogName returns the name by which PostgreSQL describes a result's column, such as int4 or _text.
func CatalogName(t builtin.Type) string {
	switch {
	case t.IsArray():
		return "_" + catalogName(t, "")
	case t == builtin.Untyped:
		return "text"
	}
	return catalogName(t, "")
}
