package pgjsonb

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Reorderer copies a document with its members in PostgreSQL's order, for a path to walk.
// The zero Reorderer is ready. It must not be copied once used.
type Reorderer struct {
	printer Printer
	text    []byte
	doc     jsonb.Document
}

// Reorder returns a value equal to v, which lasts until the next call.
func (r *Reorderer) Reorder(v jsonb.Value) (jsonb.Value, error) {
	if !v.IsContainer() {
		return v, nil
	}
	text, err := r.printer.Text(v, &r.text)
	if err != nil {
		return jsonb.Value{}, err
	}
	if err := v.Err(); err != nil {
		return jsonb.Value{}, err
	}
	return r.doc.ParseText(text)
}

// SeesOrder reports whether the order of members may matter to a path, given as it prints itself.
func SeesOrder(path string) bool {
	return strings.Contains(path, ".*") || strings.Contains(path, ".keyvalue(")
}
