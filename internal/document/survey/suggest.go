package survey

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// These stay inside package jsontable's limits.
const maxColumns, maxDefinition = 1000, 512 << 10

// Definition returns a JSON_TABLE's row path and COLUMNS clause, in which every value that was
// seen has a place. What is too mixed for a SQL type, or too much for a table, is a JSON column.
func (s *Survey) Definition() string {
	root := s.Root()
	for depth := maxDepth; ; depth-- {
		w := writer{names: map[string]bool{}, maxDepth: depth, mixedAsText: s.MixedAsText}
		w.clause("'$'", func() { w.columns(root, "$", "", 0) })
		if w.entries <= maxColumns && w.Len() <= maxDefinition {
			return w.String()
		}
	}
}

type writer struct {
	strings.Builder
	names       map[string]bool
	maxDepth    int
	mixedAsText bool
	entries     int
	indent      int
	first       bool // nothing has been written in the current clause
}

func (w *writer) clause(path string, inside func()) {
	w.WriteString(path + " COLUMNS (")
	w.indent, w.first = w.indent+1, true
	inside()
	w.indent--
	w.WriteString("\n" + strings.Repeat("  ", w.indent) + ")")
}

func (w *writer) entry(text string) {
	if !w.first {
		w.WriteString(",")
	}
	w.entries, w.first = w.entries+1, false
	w.WriteString("\n" + strings.Repeat("  ", w.indent) + text)
}

func (w *writer) column(name, sqlType, path string) {
	w.entry(w.uniqueName(cmp.Or(name, "value")) + " " + sqlType + " PATH " + sqltoken.QuoteString(path))
}

// nested uses strict mode, since lax mode would make a row of a null.
func (w *writer) nested(path string, inside func()) {
	w.entry("NESTED PATH ")
	w.clause(sqltoken.QuoteString("strict "+path), inside)
}

func (w *writer) columns(n *Node, path, name string, depth int) {
	switch kind := n.Only(); {
	case n.Opaque || depth >= w.maxDepth && kind >= jsonb.Array:
		w.column(name, "JSON", path)
	case kind == jsonb.Array && n.Element != nil:
		w.nested(path+"[*]", func() {
			w.entry(w.uniqueName(JoinNames(name, "n")) + " FOR ORDINALITY")
			w.columns(n.Element, "$", name, depth+1)
		})
	case kind == jsonb.Object && n.Values != nil:
		w.nested(path+".keyvalue()", func() {
			w.column(JoinNames(name, "key"), "TEXT", "$.key")
			w.columns(n.Values, "$.value", name, depth+1)
		})
	case kind == jsonb.Object && len(n.Fields) > 0:
		for _, field := range n.Fields {
			w.columns(field, path+accessor(field.Key), JoinNames(name, field.Key), depth+1)
		}
	case w.mixedAsText && kind == jsonb.Missing && n.HasScalars() && !n.HasContainers():
		w.column(name, "TEXT", path)
	default:
		w.column(name, n.sqlType(), path)
	}
}

func (n *Node) sqlType() string {
	type candidate struct {
		needs Fit
		name  string
	}
	for _, c := range map[jsonb.Kind][]candidate{
		jsonb.Bool:   {{0, "BOOLEAN"}},
		jsonb.Number: {{Integer, "BIGINT"}, {Real, "DOUBLE PRECISION"}, {decimal, "NUMERIC"}},
		jsonb.String: {{date, "DATE"}, {timestamp, "TIMESTAMP"}, {timestampTZ, "TIMESTAMPTZ"}, {0, "TEXT"}},
	}[n.Only()] {
		if n.Fits(c.needs) {
			return c.name
		}
	}
	return "JSON"
}

var notInNames = regexp.MustCompile(`[^\pL\pM\pN_]+`)

// JoinNames returns the name for a key beneath prefix, which may be "". It has only letters, digits and inner underscores.
func JoinNames(prefix, key string) string {
	key = cmp.Or(strings.Trim(notInNames.ReplaceAllString(key, "_"), "_"), "field")
	return strings.TrimPrefix(prefix+"_"+key, "_")
}

func (w *writer) uniqueName(wanted string) string {
	name := wanted
	for n := 2; w.names[sqltoken.FoldName(name)]; n++ {
		name = wanted + "_" + strconv.Itoa(n)
	}
	w.names[sqltoken.FoldName(name)] = true
	return SQLName(name)
}

// SQLName quotes a name if it must be.
func SQLName(name string) string {
	if !plainWord.MatchString(name) || strings.Contains(keywords, " "+sqltoken.FoldName(name)+" ") {
		return sqltoken.QuoteName(name)
	}
	return name
}

// keywords are those that cannot be a bare column in SQLite, or in a COLUMNS clause.
const keywords = ` add all alter and as autoincrement between case cast check collate commit constraint create cross` +
	` current_date current_time current_timestamp default deferrable delete distinct drop else escape except exists foreign from` +
	` group having in index insert intersect into is isnull join limit nested not nothing notnull null on or order primary raise` +
	` references returning select set table then to transaction union unique update using values when where `
