package matview

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
)

// firstFormatRenames works out which columns were renamed under a view of format 1, which keeps no list of its columns.
// It finds the rename of a source's time column. It finds one more if exactly one name in
// the definition no longer resolves, and exactly one new name appears in the trigger, which SQLite has edited.
func (b *builder) firstFormatRenames(e entry, d definition, today *check.Table, defined string) (now, before []string) {
	if source, _ := b.find(e.base); source.kind == kindSource {
		now, before = []string{b.sourceOf(source).timeColumn}, []string{b.storedSource(source).timeColumn}
	}
	past := &check.Table{Schema: "main", Name: defined, Columns: today.Columns}
	info, err := check.Statement(d.text, e.syntax(), pastCatalog{Catalog: b.db, today: today, past: past})
	triggers, _ := schema.Select(b.db, "main", "name = ?", e.Prefix()+"expand_body")
	if err != nil || len(triggers) == 0 {
		return now, before
	}
	var gone, come []string
	for _, name := range syntax.Find[*syntax.Name](info.Root) {
		if info.References[name] == (check.Reference{}) && !slices.ContainsFunc(slices.Concat(before, gone), name.Column.Is) {
			gone = append(gone, name.Column.Name())
		}
	}
	for _, name := range namesInExpansion(triggers[0].SQL) {
		isNew := !syntax.HasName(syntax.ColumnsIn(info.Root), name.Name())
		if isNew && slices.ContainsFunc(today.Columns, named(name.Name())) && !slices.ContainsFunc(now, name.Is) {
			come = append(come, name.Name())
		}
	}
	if len(gone) == 1 && len(come) == 1 {
		return append(now, come[0]), append(before, gone[0])
	}
	return now, before
}

// namesInExpansion returns the columns that a trigger of format 1 names in the statement that runs the view's query.
func namesInExpansion(trigger string) []syntax.Ident {
	tree, err := syntax.Parse(trigger, syntax.Options{})
	if err != nil {
		return nil
	}
	for _, statement := range tree.Root.(*syntax.CreateTrigger).Body {
		if strings.Contains(tree.Text(statement), "jsonb_stream_guard") {
			return syntax.ColumnsIn(statement)
		}
	}
	return nil
}
