package track

import (
	"slices"
	"strings"
)

// Script is the statements that make an owner's objects, to be run all or none.
type Script struct {
	Owner
	Statements []string
	objects    int
}

// Add adds statements that create no lasting object of the owner's. For one that does, use [Script.Create].
func (s *Script) Add(statements ...string) { s.Statements = append(s.Statements, statements...) }

// Create adds a TABLE, an INDEX, a VIEW or a TRIGGER. The owner is stale if one goes missing.
func (s *Script) Create(kind, role, definition string) {
	s.objects++
	s.Add("CREATE " + kind + " " + s.Qualified(role) + " " + definition)
}

// Trigger adds a trigger. It leaves out the empty statements of body.
func (s *Script) Trigger(role, event string, body ...string) {
	s.Create("TRIGGER", role, triggerText(event, body))
}

func triggerText(event string, body []string) string {
	body = slices.DeleteFunc(slices.Clone(body), func(statement string) bool { return statement == "" })
	for i, statement := range body {
		body[i] = strings.TrimSpace(statement)
	}
	return event + " BEGIN\n  " + strings.Join(body, ";\n  ") + ";\nEND"
}

// Pin keeps VACUUM from renumbering a table's rows, which it does only to one that has no index.
func (s *Script) Pin(role, table string) {
	s.Create("INDEX", role, "ON "+quote(table)+" (0 + 0) WHERE 0")
}

// ByIndex wraps an equality so that SQLite prefers an index on its column to a scan, whatever sqlite_stat1 says.
// ANALYZE may have seen the table with one row, or with one value in every row.
// INDEXED BY would not do: once a tool had dropped the index, the user's table could not be written.
//
// It has no effect on a rowid. SQLite ignores statistics for "rowid = value" only in a query of one table. So a trigger
// must not reach a table by its rowid in a join, nor by a range or an IN list of rowids.
func ByIndex(equality string) string { return "unlikely(" + equality + ")" }

// SQL fills in a template. Each {name} stands for the value after name in pairs, or else for the
// owner's object of that role. The values are not searched, so they may hold a user's text.
func (o Owner) SQL(template string, pairs ...string) string {
	var text strings.Builder
	for {
		before, rest, found := strings.Cut(template, "{")
		text.WriteString(before)
		if !found {
			return text.String()
		}
		var name string
		name, template, _ = strings.Cut(rest, "}")
		text.WriteString(o.valueOf(name, pairs))
	}
}

func (o Owner) valueOf(name string, pairs []string) string {
	for pair := range slices.Chunk(pairs, 2) {
		if pair[0] == name {
			return pair[1]
		}
	}
	return o.Part(name)
}

// Joined formats each item with its number, counted from 1, and joins the texts with a separator.
func Joined[T any](items []T, between string, format func(n int, item T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(i+1, item)
	}
	return strings.Join(texts, between)
}
